# Every CMake function, argument, target and variable that release 0.1.0 offered.
cmake_minimum_required(VERSION 3.21)
project(ReleaseEngine C)
find_package(Bandlimit 0.1 REQUIRED)

file(WRITE ${PROJECT_BINARY_DIR}/include/pragma.glsl "#ifndef WANTED\n#error\n#endif\n")
set(common SOURCES ../stripes.frag DEFINES WANTED=1 FLAGS -O
           INCLUDE_DIRECTORIES ${PROJECT_BINARY_DIR}/include)
add_executable(engine engine.c)
target_link_libraries(engine PRIVATE Bandlimit::shared)
bandlimit_add_shaders(engine ${common} EMBED modules)

get_target_property(BANDLIMIT_BLSLC Bandlimit::blslc LOCATION)
set(texts "")
foreach(language glsl essl hlsl msl)
    bandlimit_add_shaders(engine ${common} EMIT ${language} OUTPUT_DIRECTORY text OUTPUTS output)
    list(APPEND texts ${output})
endforeach()
bandlimit_embed(engine texts FILES ${texts})
