if(NOT BANDLIMIT_WORKBENCH)
    return()
endif()

bandlimit_command_test(diffraction .)

foreach(part IN ITEMS table material)
    add_executable(bench_diffraction_${part} bench_${part}.c)
    target_link_libraries(bench_diffraction_${part} PRIVATE wb_core)
endforeach()
