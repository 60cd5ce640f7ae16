# One target a folder, each linking only those before it.
add_subdirectory(sampling)

file(GLOB builtins CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/builtins/*.glsl)
set(library ${CMAKE_CURRENT_BINARY_DIR}/library.inc)
add_custom_command(OUTPUT ${library}
    COMMAND ${GLSLANG} -V --quiet --keep-uncalled -x -o ${library} ir/library.frag
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    DEPENDS ir/library.frag sampling/formulas.glsl sampling/formulas.inc ${builtins})

function(add_layer name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.c)
    add_library(bl_${name} STATIC ${sources})
    target_include_directories(bl_${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
    target_link_libraries(bl_${name} PUBLIC ${ARGN})
endfunction()

add_layer(ir Bandlimit::spirv_tools m)
target_sources(bl_ir PRIVATE ${library})
target_include_directories(bl_ir PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
# Lets the evaluator's loops vectorize; results do not change.
if(NOT MSVC)
    target_compile_options(bl_ir PRIVATE -fno-math-errno -fno-trapping-math)
endif()
add_layer(analysis bl_ir)
add_layer(scene bl_analysis bl_sampling)
add_layer(intent bl_scene)
add_layer(rules bl_intent)
add_layer(plan bl_rules Bandlimit::jansson)

add_library(bl_passes STATIC pass.c)
target_link_libraries(bl_passes PUBLIC bl_plan)
