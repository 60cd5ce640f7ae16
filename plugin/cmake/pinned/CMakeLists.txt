# A project of its own that builds pinned releases of the dependencies as static libraries, and
# installs them in the layout of an SDK. FetchDependencies.cmake runs it. PARTS names what to build.
#
# FETCHCONTENT_SOURCE_DIR_<NAME> gives a local folder in place of a download.
cmake_minimum_required(VERSION 3.21)
project(BandlimitPinned C CXX)
include(FetchContent)

set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_POLICY_DEFAULT_CMP0077 NEW) # so that plain variables set the projects' options
set(CMAKE_POLICY_DEFAULT_CMP0091 NEW)
set(CMAKE_POLICY_VERSION_MINIMUM 3.5)
set(BUILD_SHARED_LIBS OFF)
add_custom_target(pinned)

# Sets <name>_SOURCE_DIR, in lower case. The subfolder does not exist, so nothing is added yet.
macro(fetch name repository tag licence)
    FetchContent_Declare(${name} GIT_REPOSITORY https://github.com/${repository}.git
                         GIT_TAG ${tag} GIT_SHALLOW ON GIT_SUBMODULES "" SOURCE_SUBDIR none)
    FetchContent_MakeAvailable(${name})
    install(FILES ${${name}_SOURCE_DIR}/${licence} DESTINATION share/licenses/${name}
            COMPONENT pinned)
endmacro()

function(add name)
    add_subdirectory(${${name}_SOURCE_DIR} ${name} EXCLUDE_FROM_ALL)
endfunction()

function(keep_libraries)
    add_dependencies(pinned ${ARGN})
    foreach(target IN LISTS ARGN)
        install(FILES $<TARGET_FILE:${target}> DESTINATION lib COMPONENT pinned)
    endforeach()
endfunction()

function(keep_headers folder)
    install(FILES ${ARGN} DESTINATION include/${folder} COMPONENT pinned)
endfunction()

function(keep_header_folders)
    install(DIRECTORY ${ARGN} DESTINATION include COMPONENT pinned)
endfunction()

# These four are one release, and are never taken apart.
if(shaderc IN_LIST PARTS)
    fetch(spirv-headers KhronosGroup/SPIRV-Headers sdk-1.3.239.0 LICENSE)
    fetch(spirv-tools KhronosGroup/SPIRV-Tools v2023.1 LICENSE)
    fetch(glslang KhronosGroup/glslang 12.0.0 LICENSE.txt)
    fetch(shaderc google/shaderc v2023.2 LICENSE)
    set(SPIRV-Headers_SOURCE_DIR ${spirv-headers_SOURCE_DIR})
    foreach(switch SPIRV_SKIP_TESTS SPIRV_SKIP_EXECUTABLES SHADERC_SKIP_TESTS SHADERC_SKIP_EXAMPLES
                   SHADERC_SKIP_COPYRIGHT_CHECK SHADERC_ENABLE_SHARED_CRT)
        set(${switch} ON)
    endforeach()
    foreach(switch SPIRV_WERROR SHADERC_ENABLE_WERROR_COMPILE ENABLE_CTEST ENABLE_SPVREMAPPER
                   OVERRIDE_MSVCCRT)
        set(${switch} OFF)
    endforeach()
    # The builtins are compiled by a glslang that runs on the machine that builds.
    string(COMPARE NOTEQUAL "${CMAKE_CROSSCOMPILING}" TRUE ENABLE_GLSLANG_BINARIES)
    if(NOT MSVC) # newer standard libraries no longer include it in passing
        add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:SHELL:-include cstdint>")
    endif()
    add(spirv-tools)
    add(glslang)
    add(shaderc)
    target_precompile_headers(SPIRV-Tools-opt PRIVATE ${spirv-tools_SOURCE_DIR}/source/opt/pass.h)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU") # which drops a precompiled header that comes second
        foreach(target SPIRV-Tools-opt MachineIndependent)
            get_property(options TARGET ${target} PROPERTY COMPILE_OPTIONS)
            get_property(headers TARGET ${target} PROPERTY PRECOMPILE_HEADERS)
            list(FILTER options EXCLUDE REGEX cstdint)
            set_property(TARGET ${target} PROPERTY COMPILE_OPTIONS ${options})
            set_property(TARGET ${target} PROPERTY PRECOMPILE_HEADERS <cstdint> ${headers})
        endforeach()
    endif()
    keep_libraries(shaderc shaderc_util SPIRV glslang MachineIndependent GenericCodeGen OSDependent
                   OGLCompiler SPIRV-Tools-opt SPIRV-Tools-static)
    keep_header_folders(${shaderc_SOURCE_DIR}/libshaderc/include/ ${spirv-tools_SOURCE_DIR}/include/
                        ${spirv-headers_SOURCE_DIR}/include/)
    keep_headers(glslang ${PROJECT_BINARY_DIR}/include/glslang/build_info.h)
    keep_headers(glslang/Include ${glslang_SOURCE_DIR}/glslang/Include/glslang_c_interface.h
                 ${glslang_SOURCE_DIR}/glslang/Include/glslang_c_shader_types.h)
    if(ENABLE_GLSLANG_BINARIES)
        add_dependencies(pinned glslangValidator)
        install(PROGRAMS $<TARGET_FILE:glslangValidator> DESTINATION bin COMPONENT pinned)
    endif()
endif()

if(spirv-cross IN_LIST PARTS)
    fetch(spirv-cross KhronosGroup/SPIRV-Cross sdk-1.3.239.0 LICENSE)
    foreach(switch CLI ENABLE_TESTS ENABLE_CPP ENABLE_REFLECT ENABLE_UTIL)
        set(SPIRV_CROSS_${switch} OFF)
    endforeach()
    add(spirv-cross)
    keep_libraries(spirv-cross-c spirv-cross-glsl spirv-cross-hlsl spirv-cross-msl spirv-cross-core)
    keep_headers(spirv_cross ${spirv-cross_SOURCE_DIR}/spirv_cross_c.h
                 ${spirv-cross_SOURCE_DIR}/spirv.h)
endif()

if(jansson IN_LIST PARTS)
    fetch(jansson akheron/jansson v2.14 LICENSE)
    set(JANSSON_BUILD_DOCS OFF)
    set(JANSSON_EXAMPLES OFF)
    set(JANSSON_WITHOUT_TESTS ON)
    add(jansson)
    set_target_properties(jansson PROPERTIES DEBUG_POSTFIX "")
    keep_libraries(jansson)
    keep_headers(. ${PROJECT_BINARY_DIR}/jansson/include/jansson.h
                 ${PROJECT_BINARY_DIR}/jansson/include/jansson_config.h)
endif()

if(libuv IN_LIST PARTS)
    fetch(libuv libuv/libuv v1.44.2 LICENSE)
    add(libuv)
    keep_libraries(uv_a)
    keep_header_folders(${libuv_SOURCE_DIR}/include/)
endif()
