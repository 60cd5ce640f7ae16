foreach(part arena arithmetic graph)
    bandlimit_unit_test(ir_${part} SOURCES test_${part}.c LIBRARIES bl_ir)
endforeach()

set(lookups ${CMAKE_CURRENT_BINARY_DIR}/lookups.inc)
add_custom_command(OUTPUT ${lookups}
    COMMAND ${GLSLANG} -V --quiet -x -o ${lookups} ${CMAKE_CURRENT_SOURCE_DIR}/lookups.frag
    DEPENDS lookups.frag)
bandlimit_unit_test(ir_lookup SOURCES test_lookup.c ${lookups} LIBRARIES bl_ir)
target_include_directories(test_ir_lookup PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

bandlimit_command_test(ir_text test_text.py)
bandlimit_command_test(ir_readable test_readable.py)
if(TARGET wb_core)
    bandlimit_command_test(ir_meaning test_meaning.py)
endif()
