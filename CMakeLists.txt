cmake_minimum_required(VERSION 3.21)
project(Bandlimit VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A shader compiler that removes aliasing")

option(BANDLIMIT_WORKBENCH "Build the bandlimit command (needs Vulkan)" ${PROJECT_IS_TOP_LEVEL})
option(BANDLIMIT_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BANDLIMIT_WERROR "Treat warnings as errors" OFF)
option(BANDLIMIT_SANITIZE "Build with ASan and UBSan" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Fused multiply-adds would make constants folded at compile time differ between machines.
add_compile_options(-Wall -Wextra -Wconversion -ffp-contract=off)
add_compile_definitions(_XOPEN_SOURCE=700)
if(BANDLIMIT_WERROR)
    add_compile_options(-Werror)
endif()
if(BANDLIMIT_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
    add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
include(plugin/cmake/Embed.cmake)

add_subdirectory(passes)
add_subdirectory(plugin/lib)
add_subdirectory(plugin/blslc)

if(BANDLIMIT_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
