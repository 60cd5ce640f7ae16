pkg_check_modules(GLES REQUIRED IMPORTED_TARGET egl glesv2)
add_executable(draw_gl draw_gl.c)
target_link_libraries(draw_gl PRIVATE PkgConfig::GLES)

add_subdirectory(${PROJECT_SOURCE_DIR}/samples/hot_reload hot_reload)

add_executable(compile_benchmark compile_benchmark.c)
target_link_libraries(compile_benchmark PRIVATE blslc_parts bl_lib)
target_compile_definitions(compile_benchmark PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")

foreach(name command_line dialects filtering odd_input watch)
    bandlimit_command_test(blslc_${name} test_${name}.py)
endforeach()
