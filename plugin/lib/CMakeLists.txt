# The pipeline is compile.c. Each folder uses only those before it: base, options, source, module,
# target, function. base knows nothing of compiling, and the commands use it too. options needs none of the
# tools, so the optimizer pass can have it without the rest.
file(GLOB sources CONFIGURE_DEPENDS base/*.c)
add_library(bl_base STATIC ${sources})
target_include_directories(bl_base PUBLIC .)
target_link_libraries(bl_base PUBLIC bl_ir bl_platform Bandlimit::jansson)

file(GLOB sources CONFIGURE_DEPENDS options/*.c)
add_library(bl_options STATIC ${sources})
target_include_directories(bl_options PUBLIC ../include)
target_link_libraries(bl_options PUBLIC bl_base bl_platform bl_passes m)

include(../cmake/OptimizerPass.cmake)
if(NOT BANDLIMIT_COMPILER)
    return()
endif()

# shaderc has no version macro, so its headers are asked for each thing that later releases added.
function(shaderc_feature header name macro)
    set(path "${BANDLIMIT_TOOLCHAIN_HEADERS}/shaderc/${header}")
    if(EXISTS "${path}")
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${path}")
        file(STRINGS "${path}" found REGEX ${name})
        if(found)
            target_compile_definitions(bl_options PUBLIC BL_SHADERC_HAS_${macro})
        endif()
    endif()
endfunction()
shaderc_feature(env.h shaderc_env_version_vulkan_1_4 VULKAN_1_4)
shaderc_feature(shaderc.h options_set_preserve_bindings PRESERVE_BINDINGS)
shaderc_feature(shaderc.h options_set_max_id_bound MAX_ID_BOUND)
shaderc_feature(shaderc.h shaderc_limit_max_mesh_view_count_ext MESH_LIMITS)

file(GLOB sources CONFIGURE_DEPENDS *.c source/*.c module/*.c module/*.cpp target/*.c
     function/*.c)
add_library(bl_lib STATIC ${sources})
target_compile_definitions(bl_lib PRIVATE BL_VERSION="${PROJECT_VERSION}")
target_link_libraries(bl_lib PUBLIC bl_options Bandlimit::dependencies)

file(GLOB dialects CONFIGURE_DEPENDS source/dialects/*.glsl)
bandlimit_embed(bl_lib bl_dialect_sources FILES ${dialects})
file(GLOB engines CONFIGURE_DEPENDS function/engines/*.glsl)
bandlimit_embed(bl_lib bl_engine_sources FILES ${engines})
bandlimit_embed(bl_lib bl_hlsl_sources FILES target/position.hlsl)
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
foreach(library IN LISTS cxx_runtime)
    target_link_libraries(bandlimit_static INTERFACE $<$<LINK_LANGUAGE:C>:${library}>)
endforeach()
set_target_properties(bandlimit_shared PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
bandlimit_link_runtime(bandlimit_shared)
if(MSVC) # where the DLL's import library would have the same name
    set_target_properties(bandlimit_static PROPERTIES OUTPUT_NAME bandlimit_static)
endif()

# The shared library exports the public header's functions, and nothing of its dependencies.
set(header ${PROJECT_SOURCE_DIR}/plugin/include/bandlimit.h)
if(WIN32)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
    file(READ ${header} text)
    string(REGEX MATCHALL "\nBL_API [^(]+" exports "${text}")
    list(TRANSFORM exports REPLACE "^.*[ *]" "")
    list(JOIN exports "\n" exports)
    file(CONFIGURE OUTPUT exports.def CONTENT "EXPORTS\n${exports}\n")
    target_sources(bandlimit_shared PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/exports.def)
    set_target_properties(bandlimit_shared PROPERTIES PREFIX "" PDB_NAME bandlimit_shared)
elseif(APPLE)
    target_link_options(bandlimit_shared PRIVATE LINKER:-exported_symbol,_bl_*)
else()
    target_link_options(bandlimit_shared PRIVATE
        LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
