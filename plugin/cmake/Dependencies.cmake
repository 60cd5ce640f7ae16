# Finds the compiler's libraries under CMAKE_PREFIX_PATH, then VULKAN_SDK, then the system's folders,
# and defines:
#
#   Bandlimit::spirv_tools, ::shaderc, ::spirv_cross, ::jansson, and ::libuv if it is there
#   Bandlimit::dependencies   all that the library needs
#   BANDLIMIT_LIBRARY_FILES   the same as files, in the order of linking
#   GLSLANG                   the program that compiles the builtins
#
# A parent project that has defined one of those targets is believed.
#
# A library is taken only from the prefix in which its header was found. shaderc, glslang and
# SPIRV-Tools call one another in C++, so all three must be in one prefix. The rest have C
# interfaces, and may come from anywhere. CMake packages are of no help: shaderc has none, and the
# others' targets change from release to release.
if(DEFINED ENV{VULKAN_SDK})
    file(TO_CMAKE_PATH "$ENV{VULKAN_SDK}" sdk)
    set(VULKAN_SDK "${sdk}" CACHE PATH "The Vulkan SDK, whose libraries are used")
endif()
find_package(Threads REQUIRED)

function(_bandlimit_find_header header out)
    set(hints "")
    if(VULKAN_SDK)
        set(hints "${VULKAN_SDK}/include")
    endif()
    find_path(_bandlimit_folder ${header} HINTS ${hints} NO_CACHE NO_SYSTEM_ENVIRONMENT_PATH)
    string(REGEX REPLACE "/$" "" folder "${_bandlimit_folder}")
    set(${out} "${folder}" PARENT_SCOPE)
endfunction()

# Appends to <list> the first of the named libraries that the prefix of <headers> has.
function(_bandlimit_find_library list headers)
    set(names ${ARGN})
    if(MSVC AND CMAKE_BUILD_TYPE STREQUAL "Debug")
        list(TRANSFORM names APPEND d)
        list(APPEND names ${ARGN})
    endif()
    if(BANDLIMIT_SELF_CONTAINED)
        set(CMAKE_FIND_LIBRARY_SUFFIXES ${CMAKE_STATIC_LIBRARY_SUFFIX})
    endif()
    cmake_path(GET headers PARENT_PATH prefix)
    find_library(_bandlimit_file NAMES ${names} PATHS "${prefix}"
                 PATH_SUFFIXES lib/${CMAKE_LIBRARY_ARCHITECTURE} lib64 lib
                 NO_CACHE NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
    if(headers AND _bandlimit_file)
        set(${list} ${${list}} "${_bandlimit_file}" PARENT_SCOPE)
    endif()
endfunction()

# The folder of SPIRV-Tools' headers goes first, in case one of the others has another release too.
function(_bandlimit_define name folders files)
    set(rest ${files})
    if(name MATCHES "shaderc|spirv" AND files MATCHES "[.](a|lib)$") # these need C++'s runtime
        list(POP_FRONT rest first)
        add_library(Bandlimit::${name} STATIC IMPORTED)
        set_target_properties(Bandlimit::${name} PROPERTIES
            IMPORTED_LOCATION "${first}" IMPORTED_LINK_INTERFACE_LANGUAGES CXX)
    else()
        add_library(Bandlimit::${name} INTERFACE IMPORTED)
    endif()
    set(folders ${BANDLIMIT_TOOLCHAIN_HEADERS} ${folders})
    target_include_directories(Bandlimit::${name} INTERFACE ${folders})
    target_link_libraries(Bandlimit::${name} INTERFACE ${rest} ${ARGN})
    set_target_properties(Bandlimit::${name} PROPERTIES BANDLIMIT_FILES "${files}")
endfunction()

function(_bandlimit_lacks_part what debian part)
    set(sdk "")
    if(part MATCHES "shaderc|spirv")
        set(sdk "set VULKAN_SDK, or ")
    endif()
    bandlimit_lacks(${what} ${debian} "${sdk}add ${part} to BANDLIMIT_FETCH_DEPENDENCIES")
endfunction()

# Some SDKs for Windows keep these headers in a flat folder.
function(_bandlimit_find_spirv_headers out)
    _bandlimit_find_header(spirv/unified1/spirv.h folder)
    set(flat "${BANDLIMIT_TOOLCHAIN_HEADERS}/spirv-headers")
    if(NOT folder AND EXISTS "${flat}/spirv.h")
        set(folder "${PROJECT_BINARY_DIR}/spirv-headers")
        file(COPY "${flat}/" DESTINATION "${folder}/spirv/unified1")
    endif()
    if(NOT folder)
        _bandlimit_lacks_part(SPIRV-Headers spirv-headers shaderc)
        set(folder "")
    endif()
    set(${out} "${folder}" PARENT_SCOPE)
endfunction()

function(_bandlimit_find_spirv_tools)
    set(files "")
    foreach(name SPIRV-Tools-opt SPIRV-Tools)
        _bandlimit_find_library(files "${BANDLIMIT_TOOLCHAIN_HEADERS}" ${name})
    endforeach()
    if(NOT files MATCHES "-opt.*;")
        _bandlimit_lacks_part(SPIRV-Tools spirv-tools shaderc)
    endif()
    # A prefix that brings its own C++ runtime, as conda's does, needs that one.
    if(NOT files MATCHES "[.](a|lib)$")
        _bandlimit_find_library(files "${BANDLIMIT_TOOLCHAIN_HEADERS}" stdc++)
    endif()
    _bandlimit_find_spirv_headers(headers)
    _bandlimit_define(spirv_tools "${headers}" "${files}")
endfunction()

function(_bandlimit_refuse_mixture name header)
    _bandlimit_find_header(${header} folder)
    if(folder AND BANDLIMIT_TOOLCHAIN_HEADERS AND NOT folder STREQUAL BANDLIMIT_TOOLCHAIN_HEADERS)
        message(SEND_ERROR
            "${name} is in ${folder}, but SPIRV-Tools is in ${BANDLIMIT_TOOLCHAIN_HEADERS}. Two "
            "releases of these crash when linked together. Install shaderc, glslang and "
            "SPIRV-Tools in one prefix, or set BANDLIMIT_FETCH_DEPENDENCIES=shaderc.")
    endif()
endfunction()

function(_bandlimit_find_shaderc)
    _bandlimit_refuse_mixture(shaderc shaderc/shaderc.h)
    _bandlimit_refuse_mixture(glslang glslang/build_info.h)
    _bandlimit_find_header(shaderc/shaderc.h headers)
    set(files "")
    # The archive comes first, since Debian's shared library has undefined symbols.
    _bandlimit_find_library(files "${headers}" shaderc_combined shaderc_shared shaderc)
    if(NOT files)
        _bandlimit_lacks_part(shaderc libshaderc-dev shaderc)
    endif()
    # glslang's archives have been split and merged from release to release.
    foreach(name shaderc_util SPIRV glslang MachineIndependent GenericCodeGen OGLCompiler
                 OSDependent)
        _bandlimit_find_library(files "${BANDLIMIT_TOOLCHAIN_HEADERS}" ${name})
    endforeach()
    if(NOT files MATCHES "glslang[^/]*(;|$)")
        _bandlimit_lacks_part(glslang glslang-dev shaderc)
    endif()
    _bandlimit_define(shaderc "" "${files}" Bandlimit::spirv_tools Threads::Threads)
endfunction()

function(_bandlimit_find_spirv_cross)
    _bandlimit_find_header(spirv_cross/spirv_cross_c.h headers)
    set(files "")
    if(NOT WIN32) # where a DLL would have to be carried along
        _bandlimit_find_library(files "${headers}" spirv-cross-c-shared)
    endif()
    if(NOT files)
        foreach(name c hlsl msl cpp reflect glsl core)
            _bandlimit_find_library(files "${headers}" spirv-cross-${name})
        endforeach()
    endif()
    set(folder "${headers}/spirv_cross")
    if(NOT files)
        _bandlimit_lacks_part(SPIRV-Cross libspirv-cross-c-shared-dev spirv-cross)
        set(folder "")
    endif()
    _bandlimit_define(spirv_cross "${folder}" "${files}")
endfunction()

function(_bandlimit_find_jansson)
    _bandlimit_find_header(jansson.h headers)
    set(files "")
    _bandlimit_find_library(files "${headers}" jansson)
    if(NOT files)
        _bandlimit_lacks_part(jansson libjansson-dev jansson)
        set(headers "")
    endif()
    # Debian's archive cannot go into a shared library.
    if(files MATCHES "[.]a$" AND CMAKE_SYSTEM_NAME STREQUAL "Linux" AND BANDLIMIT_COMPILER)
        set(source ${PROJECT_BINARY_DIR}/jansson_probe.c)
        file(WRITE ${source} "int json_loadf(void);\nint main(void) { return json_loadf(); }\n")
        try_compile(BANDLIMIT_JANSSON_IS_PIC ${PROJECT_BINARY_DIR}/jansson_probe ${source}
                    COMPILE_DEFINITIONS -fPIC LINK_OPTIONS -shared LINK_LIBRARIES ${files})
        if(NOT BANDLIMIT_JANSSON_IS_PIC)
            message(SEND_ERROR "${files} is not position-independent, so the shared library cannot "
                               "hold it. Add jansson to BANDLIMIT_FETCH_DEPENDENCIES.")
        endif()
    endif()
    _bandlimit_define(jansson "${headers}" "${files}")
endfunction()

function(_bandlimit_find_libuv)
    _bandlimit_find_header(uv.h headers)
    set(files "")
    _bandlimit_find_library(files "${headers}" uv uv_a libuv)
    set(system Threads::Threads ${CMAKE_DL_LIBS})
    if(WIN32)
        set(system psapi user32 advapi32 iphlpapi userenv ws2_32 dbghelp ole32 shell32)
    endif()
    if(files)
        _bandlimit_define(libuv "${headers}" "${files}" ${system})
    else()
        _bandlimit_lacks_part(libuv libuv1-dev libuv)
    endif()
endfunction()

# A SPIRV-Tools in the same build serves the optimizer pass, or goes with the parent's shaderc.
set(BANDLIMIT_TOOLCHAIN_HEADERS "")
if(TARGET SPIRV-Tools-static AND NOT TARGET Bandlimit::spirv_tools
   AND (NOT BANDLIMIT_COMPILER OR TARGET Bandlimit::dependencies))
    _bandlimit_define(spirv_tools "" "" $<TARGET_NAME_IF_EXISTS:SPIRV-Tools-opt> SPIRV-Tools-static)
    if(SPIRV-Headers_SOURCE_DIR)
        target_include_directories(Bandlimit::spirv_tools INTERFACE
                                   ${SPIRV-Headers_SOURCE_DIR}/include)
    endif()
elseif(NOT TARGET Bandlimit::spirv_tools)
    _bandlimit_find_header(spirv-tools/libspirv.h headers)
    if(headers)
        set(BANDLIMIT_TOOLCHAIN_HEADERS "${headers}")
        message(STATUS "Taking the shader toolchain from beside ${headers}")
    endif()
    _bandlimit_find_spirv_tools()
endif()
if(NOT TARGET Bandlimit::jansson)
    _bandlimit_find_jansson()
endif()

set(BANDLIMIT_LIBRARY_FILES "")
if(BANDLIMIT_COMPILER AND NOT TARGET Bandlimit::dependencies)
    _bandlimit_find_shaderc()
    _bandlimit_find_spirv_cross()
    add_library(Bandlimit::dependencies INTERFACE IMPORTED)
    foreach(name shaderc spirv_tools spirv_cross jansson)
        target_link_libraries(Bandlimit::dependencies INTERFACE Bandlimit::${name})
        get_property(files TARGET Bandlimit::${name} PROPERTY BANDLIMIT_FILES)
        list(APPEND BANDLIMIT_LIBRARY_FILES ${files})
    endforeach()
    target_link_libraries(Bandlimit::dependencies INTERFACE m)
endif()

set(hints "")
if(BANDLIMIT_TOOLCHAIN_HEADERS AND NOT CMAKE_CROSSCOMPILING)
    set(hints "${BANDLIMIT_TOOLCHAIN_HEADERS}/../bin")
endif()
find_program(GLSLANG NAMES glslangValidator glslang NAMES_PER_DIR
             HINTS ${hints} "${VULKAN_SDK}" PATH_SUFFIXES bin NO_CACHE)
if(NOT GLSLANG)
    _bandlimit_lacks_part(glslangValidator glslang-tools shaderc)
endif()
bandlimit_can_build(BANDLIMIT_COMPILER "the compiler" BANDLIMIT_HAS_DEPENDENCIES)

if(BANDLIMIT_COMPILER AND NOT EMSCRIPTEN AND NOT TARGET Bandlimit::libuv)
    _bandlimit_find_libuv()
    set(optional AUTO)
    bandlimit_can_build(optional "change notifications (--watch will poll)" notifies)
endif()
