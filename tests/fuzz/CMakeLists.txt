# bandlimit_fuzzer(<name> SOURCES ... LIBRARIES ... SEEDS <file>...): a target for libFuzzer.
# With BANDLIMIT_FUZZ it fuzzes; either way, its test replays the seeds.
function(bandlimit_fuzzer name)
    cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES;SEEDS" ${ARGN})
    add_executable(fuzz_${name} ${ARG_SOURCES})
    target_link_libraries(fuzz_${name} PRIVATE ${ARG_LIBRARIES})
    if(BANDLIMIT_FUZZ)
        target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    else()
        target_sources(fuzz_${name} PRIVATE ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/replay.c)
    endif()
    add_test(NAME fuzz_${name} COMMAND fuzz_${name} ${ARG_SEEDS})
endfunction()

file(GLOB sources CONFIGURE_DEPENDS ../blslc/dialects/* ../lib/pragmas/* seeds/source/*)
bandlimit_fuzzer(source SOURCES fuzz_source.c LIBRARIES bl_lib SEEDS ${sources})

file(GLOB commands CONFIGURE_DEPENDS seeds/command/*)
bandlimit_fuzzer(command SOURCES fuzz_command.c LIBRARIES blslc_parts SEEDS ${commands})

file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/samples/bench/everyday/*.frag)
bandlimit_add_shaders(fuzz_modules SOURCES ${shaders} FLAGS -fbandlimit=off -O
                      OUTPUT_DIRECTORY modules OUTPUTS modules)
bandlimit_fuzzer(spirv SOURCES fuzz_spirv.c LIBRARIES bl_lib SEEDS ${modules})

if(BANDLIMIT_WORKBENCH)
    bandlimit_fuzzer(heights SOURCES ../diffraction/fuzz_text.c LIBRARIES wb_core
                     SEEDS ${PROJECT_SOURCE_DIR}/tests/diffraction/sine.txt)
    bandlimit_fuzzer(table SOURCES ../diffraction/fuzz_table.c LIBRARIES wb_core
                     SEEDS ${PROJECT_SOURCE_DIR}/tests/diffraction/version1.ktx2)
endif()
