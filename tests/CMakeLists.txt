pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# bandlimit_unit_test(<name> SOURCES ... LIBRARIES ...): a cmocka program.
function(bandlimit_unit_test name)
    cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
    add_executable(test_${name} ${ARG_SOURCES})
    target_link_libraries(test_${name} PRIVATE PkgConfig::CMOCKA ${ARG_LIBRARIES} m)
    target_compile_definitions(test_${name} PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    add_test(NAME ${name} COMMAND test_${name})
endfunction()

find_program(PYTEST NAMES pytest-3 pytest REQUIRED)

# bandlimit_command_test(<name> <file or folder>): pytest, driving the built commands.
function(bandlimit_command_test name path)
    add_test(NAME ${name}
             COMMAND ${PYTEST} -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${path})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "BANDLIMIT_BUILD=${PROJECT_BINARY_DIR}")
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite IN LISTS suites)
    get_filename_component(folder ${suite} DIRECTORY)
    add_subdirectory(${folder})
endforeach()
