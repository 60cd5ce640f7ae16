# The bandlimit command. All but main.c is the library wb_core, which tests can link. Each folder
# uses only those before it: support, diffraction, scene, vulkan, rewrite, measure, report, then
# apis, review, tune and view, then commands.
find_package(Vulkan QUIET)
if(NOT Vulkan_FOUND)
    bandlimit_lacks(Vulkan libvulkan-dev "install the Vulkan SDK")
endif()

# need_header(<name> <header> <Debian package>): a library that can be used from its headers alone.
function(need_header name header debian)
    find_path(WB_${name}_FOLDER ${header} PATH_SUFFIXES ${name})
    if(NOT WB_${name}_FOLDER)
        bandlimit_lacks(${name} ${debian} "put its headers under CMAKE_PREFIX_PATH")
    endif()
    set(headers ${headers} ${WB_${name}_FOLDER} PARENT_SCOPE)
    set(licences ${licences} ${name}:${debian} PARENT_SCOPE)
endfunction()
set(headers)
set(licences)
need_header(cglm cglm/cglm.h libcglm-dev)
need_header(kissfft kissfft.hh libkissfft-dev)
need_header(stb stb_image.h libstb-dev)
need_header(xxhash xxhash.h libxxhash-dev)
bandlimit_can_build(BANDLIMIT_WORKBENCH "the bandlimit command" ok)
if(NOT ok)
    return()
endif()
set_property(GLOBAL APPEND PROPERTY BANDLIMIT_WORKBENCH_LICENCES ${licences})

file(GLOB sources CONFIGURE_DEPENDS *.c */*.c */*.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.c)
add_library(wb_core STATIC)
target_include_directories(wb_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(wb_core SYSTEM PRIVATE ${headers})
target_link_libraries(wb_core
    PUBLIC Bandlimit::static Bandlimit::jansson Bandlimit::spirv_cross Vulkan::Vulkan
           bl_base bl_sampling command_platform m
    PRIVATE Bandlimit::spirv_tools $<LINK_ONLY:blslc_parts>)

# link_if_found(<name> <pkg-config module>...): sets WB_<name>_FOUND.
macro(link_if_found name)
    set(WB_${name}_FOUND FALSE)
    if(PkgConfig_FOUND AND NOT CMAKE_CROSSCOMPILING
       AND NOT ${name} IN_LIST BANDLIMIT_WORKBENCH_WITHOUT)
        pkg_check_modules(WB_${name}_MODULES QUIET IMPORTED_TARGET GLOBAL ${ARGN})
        if(WB_${name}_MODULES_FOUND)
            set(WB_${name}_FOUND TRUE)
            target_link_libraries(wb_core PRIVATE PkgConfig::WB_${name}_MODULES)
        endif()
    endif()
endmacro()

# go_without(<name> <its sources, as a regular expression>): absent.c then takes their place.
macro(go_without name pattern)
    list(FILTER sources EXCLUDE REGEX "/workbench/${pattern}$")
    set_property(SOURCE absent.c APPEND PROPERTY COMPILE_DEFINITIONS WB_WITHOUT_${name})
endmacro()

# optional_part(<name> <what it gives> <sources> <Debian packages> <pkg-config module>...)
set(BANDLIMIT_WORKBENCH_WITHOUT "" CACHE STRING
    "Parts to leave out: any of MESHES, TIFF, PLOTS, WINDOW and OPENGL")
set(optional AUTO)
macro(optional_part name what pattern debian)
    link_if_found(${name} ${ARGN})
    if(NOT WB_${name}_FOUND)
        go_without(${name} "${pattern}")
        string(REPLACE ";" ", " modules "${ARGN}")
        bandlimit_lacks("${modules}" "${debian}")
        bandlimit_can_build(optional "${what}" ok)
    endif()
endmacro()
optional_part(MESHES "mesh files" "scene/mesh_file.c" libassimp-dev assimp)
optional_part(TIFF "heights from TIFF" "diffraction/field_tiff.c" libtiff-dev libtiff-4)
optional_part(PLOTS "plots" "plot.c" libcairo2-dev cairo fontconfig)
optional_part(WINDOW "bandlimit view" "view/.*" "libglfw3-dev libimgui-dev" glfw3 imgui gl)
optional_part(OPENGL "OpenGL in compare --apis" "apis/gl.*" "libegl-dev libgles-dev" egl glesv2)

if(UNIX AND NOT APPLE)
    target_sources(command_platform PRIVATE ../platform/posix/native_code.c)
    target_link_libraries(wb_core PRIVATE ${CMAKE_DL_LIBS})
else()
    go_without(METAL "apis/metal.*")
endif()

# Where the system has these two as libraries, its fixes to them reach us.
link_if_found(STB stb)
link_if_found(XXHASH libxxhash)
if(NOT WB_STB_FOUND)
    set_property(SOURCE support/image.c PROPERTY COMPILE_DEFINITIONS STB_IMAGE_IMPLEMENTATION
                 STB_IMAGE_WRITE_IMPLEMENTATION)
endif()
if(NOT WB_XXHASH_FOUND)
    set_property(SOURCE support/cache.c PROPERTY COMPILE_DEFINITIONS XXH_INLINE_ALL)
endif()

target_sources(wb_core PRIVATE ${sources})
if(MINGW)
    target_compile_options(wb_core PRIVATE -Wno-float-conversion) # its isnan warns of any double
endif()
if(BANDLIMIT_FUZZ)
    target_compile_definitions(wb_core PRIVATE FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
endif()
file(GLOB assets CONFIGURE_DEPENDS assets/* apis/assets/*)
bandlimit_embed(wb_core wb_assets FILES ${assets})

add_executable(bandlimit main.c)
target_compile_definitions(bandlimit PRIVATE WB_VERSION="${PROJECT_VERSION}")
target_link_libraries(bandlimit PRIVATE wb_core)
bandlimit_link_runtime(bandlimit)
install(TARGETS bandlimit)
