bandlimit_unit_test(library SOURCES test_library.c LIBRARIES Bandlimit::shared pthread)
bandlimit_unit_test(pragmas SOURCES test_pragmas.c LIBRARIES bl_lib)
bandlimit_unit_test(flags SOURCES test_flags.c LIBRARIES bl_options)
bandlimit_unit_test(flag_syntax SOURCES test_flag_syntax.c LIBRARIES bl_base)
bandlimit_unit_test(literals SOURCES test_literals.c LIBRARIES bl_lib)

add_test(NAME exports
         COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DOBJDUMP=${CMAKE_OBJDUMP}
                 -DLIBRARY=$<TARGET_FILE:bandlimit_shared>
                 -DHEADER=${PROJECT_SOURCE_DIR}/plugin/include/bandlimit.h
                 -P ${CMAKE_CURRENT_SOURCE_DIR}/exports.cmake)

if(TARGET Bandlimit::opt)
    bandlimit_unit_test(opt_pass SOURCES test_opt_pass.cpp
                        LIBRARIES Bandlimit::opt Bandlimit::shared)
endif()
