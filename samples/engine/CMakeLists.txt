# A small engine that gets Bandlimit either installed, or by -DBANDLIMIT_GIT=<url> from git.
cmake_minimum_required(VERSION 3.21)
project(SampleEngine C)

if(BANDLIMIT_GIT)
    include(FetchContent)
    FetchContent_Declare(Bandlimit GIT_REPOSITORY ${BANDLIMIT_GIT} GIT_TAG main)
    FetchContent_MakeAvailable(Bandlimit)
else()
    find_package(Bandlimit 0.1 REQUIRED)
endif()

# SPIR-V inside the program, for its Vulkan renderer.
add_executable(engine engine.c)
bandlimit_add_shaders(engine
    SOURCES shaders/mesh.vert shaders/floor.frag
    INCLUDE_DIRECTORIES shaders/include
    DEFINES TILES=24.0
    FLAGS -O
    EMBED engine_shaders)

# The same shaders as files, for its WebGL renderer.
bandlimit_add_shaders(web_shaders
    SOURCES shaders/mesh.vert shaders/floor.frag
    INCLUDE_DIRECTORIES shaders/include
    DEFINES TILES=24.0
    EMIT essl
    OUTPUT_DIRECTORY web)
