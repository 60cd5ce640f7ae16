# The pipeline is compile.c. Each folder uses only those before it: base, options, source, module,
# target. The first two need none of the tools, so the optimizer pass can have them alone.
file(GLOB sources CONFIGURE_DEPENDS base/*.c options/*.c)
add_library(bl_options STATIC ${sources})
target_include_directories(bl_options PUBLIC . ../include)
target_link_libraries(bl_options PUBLIC bl_passes PkgConfig::BANDLIMIT_JSON m)

include(../cmake/OptimizerPass.cmake)
if(NOT BANDLIMIT_COMPILER)
    return()
endif()

include(../cmake/BandlimitDependencies.cmake)
if(BANDLIMIT_MISSING)
    message(FATAL_ERROR "Bandlimit needs ${BANDLIMIT_MISSING}: see .ci/packages.txt")
endif()
find_path(BANDLIMIT_SHADERC_HEADERS shaderc/shaderc.h HINTS $ENV{VULKAN_SDK}/include REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.c source/*.c module/*.c module/*.cpp target/*.c)
add_library(bl_lib STATIC ${sources})
target_include_directories(bl_lib SYSTEM PUBLIC ${BANDLIMIT_SHADERC_HEADERS})
target_compile_definitions(bl_lib PRIVATE BL_VERSION="${PROJECT_VERSION}")
target_link_libraries(bl_lib PUBLIC bl_options Bandlimit::dependencies)

file(GLOB dialects CONFIGURE_DEPENDS source/dialects/*.glsl)
bandlimit_embed(bl_lib bl_dialect_sources FILES ${dialects})
file(GLOB builtins CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/builtins/*.glsl)
bandlimit_embed(bl_lib bl_builtin_sources FILES ${builtins})

# Adds to the list <out> the objects of <target> and of our own libraries that it links, so that
# each installed library is one file.
function(collect_objects target out)
    set(objects ${${out}})
    get_target_property(type ${target} TYPE)
    if(NOT type STREQUAL "INTERFACE_LIBRARY")
        list(APPEND objects $<TARGET_OBJECTS:${target}>)
    endif()
    get_target_property(links ${target} LINK_LIBRARIES)
    get_target_property(interface ${target} INTERFACE_LINK_LIBRARIES)
    foreach(link IN LISTS links interface)
        if(link MATCHES "^bl_" AND NOT $<TARGET_OBJECTS:${link}> IN_LIST objects)
            collect_objects(${link} objects)
        endif()
    endforeach()
    set(${out} ${objects} PARENT_SCOPE)
endfunction()
collect_objects(bl_lib library_objects)

foreach(kind static shared)
    string(TOUPPER ${kind} type)
    add_library(bandlimit_${kind} ${type} ${library_objects})
    add_library(Bandlimit::${kind} ALIAS bandlimit_${kind})
    add_dependencies(bandlimit_${kind} bl_lib)
    set_target_properties(bandlimit_${kind} PROPERTIES
        OUTPUT_NAME bandlimit EXPORT_NAME ${kind} LINKER_LANGUAGE CXX)
    target_include_directories(bandlimit_${kind} INTERFACE
        $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/plugin/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    target_link_libraries(bandlimit_${kind} PRIVATE Bandlimit::dependencies)
endforeach()
# A C program that links the archive still needs the C++ runtime.
set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM cxx_runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
target_link_libraries(bandlimit_static PRIVATE ${cxx_runtime})
set_target_properties(bandlimit_shared PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(NOT APPLE)
    target_link_options(bandlimit_shared PRIVATE
        LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
