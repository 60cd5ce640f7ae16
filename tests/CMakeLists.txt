set(BANDLIMIT_TEST_SUITES "" CACHE STRING "The folders of tests to build; empty for all")
if(NOT BANDLIMIT_TEST_SUITES)
    file(GLOB BANDLIMIT_TEST_SUITES CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
         */CMakeLists.txt)
    list(TRANSFORM BANDLIMIT_TEST_SUITES REPLACE /CMakeLists.txt "")
endif()

find_path(CMOCKA_HEADERS cmocka.h)
find_library(CMOCKA_LIBRARY NAMES cmocka cmocka-static)
find_program(PYTEST NAMES pytest-3 pytest)
if(NOT CMOCKA_HEADERS OR NOT CMOCKA_LIBRARY)
    bandlimit_lacks(cmocka libcmocka-dev)
endif()
if(NOT PYTEST)
    bandlimit_lacks(pytest python3-pytest)
endif()
if(builtins IN_LIST BANDLIMIT_TEST_SUITES)
    find_package(Vulkan QUIET)
    if(NOT Vulkan_FOUND)
        bandlimit_lacks(Vulkan libvulkan-dev "set VULKAN_SDK")
    endif()
endif()
bandlimit_can_build(BANDLIMIT_TESTS "the tests" possible)
if(NOT possible)
    return()
endif()

# The tests start a program that was built for another system through a script of its name.
function(bandlimit_launcher target)
    if(CMAKE_CROSSCOMPILING_EMULATOR)
        list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
        file(GENERATE OUTPUT ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${target}
             CONTENT "#!/bin/sh\nLC_ALL=C.UTF-8 exec ${emulator} '$<TARGET_FILE:${target}>' \"$@\"\n"
             FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
    endif()
endfunction()
bandlimit_launcher(blslc)
if(BANDLIMIT_WORKBENCH)
    bandlimit_launcher(bandlimit)
endif()

# bandlimit_test_program(<name> <source>...): one that the tests start.
function(bandlimit_test_program name)
    add_executable(${name} ${ARGN})
    bandlimit_link_runtime(${name})
    bandlimit_launcher(${name})
endfunction()

# bandlimit_unit_test(<name> SOURCES ... LIBRARIES ...): a cmocka program.
function(bandlimit_unit_test name)
    cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
    add_executable(test_${name} ${ARG_SOURCES})
    target_link_libraries(test_${name} PRIVATE ${CMOCKA_LIBRARY} ${ARG_LIBRARIES} m)
    target_include_directories(test_${name} SYSTEM PRIVATE ${CMOCKA_HEADERS})
    bandlimit_link_runtime(test_${name})
    target_compile_definitions(test_${name} PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    add_test(NAME ${name} COMMAND test_${name})
endfunction()

# bandlimit_command_test(<name> <file or folder>): pytest, driving the built commands.
function(bandlimit_command_test name path)
    add_test(NAME ${name}
             COMMAND ${PYTEST} -q -ra -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${path})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT
        "BANDLIMIT_BUILD=${PROJECT_BINARY_DIR};BANDLIMIT_SYSTEM=${CMAKE_SYSTEM_NAME}")
endfunction()

foreach(suite IN LISTS BANDLIMIT_TEST_SUITES)
    add_subdirectory(${suite})
endforeach()
