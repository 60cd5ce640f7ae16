# Defines Bandlimit::dependencies, the libraries that the static library needs, if all are found.
# Otherwise BANDLIMIT_MISSING names those that are not. The installed package uses this file too.
set(BANDLIMIT_MISSING "")
if(TARGET Bandlimit::dependencies)
    return()
endif()

# glslang's package expects these to have been found first.
find_package(Threads QUIET)
foreach(package SPIRV-Tools SPIRV-Tools-opt SPIRV-Tools-link glslang spirv_cross_c_shared)
    find_package(${package} QUIET HINTS $ENV{VULKAN_SDK})
    if(NOT ${package}_FOUND)
        list(APPEND BANDLIMIT_MISSING ${package})
        return()
    endif()
endforeach()

# Neither has a CMake package on Debian, whose shared shaderc has undefined symbols.
find_library(BANDLIMIT_SHADERC shaderc_combined HINTS $ENV{VULKAN_SDK}/lib)
find_library(BANDLIMIT_JANSSON jansson)
foreach(library SHADERC JANSSON)
    if(NOT BANDLIMIT_${library})
        string(TOLOWER ${library} name)
        list(APPEND BANDLIMIT_MISSING ${name})
        return()
    endif()
endforeach()

add_library(Bandlimit::dependencies INTERFACE IMPORTED)
target_link_libraries(Bandlimit::dependencies INTERFACE
    ${BANDLIMIT_SHADERC} glslang::SPIRV glslang::glslang SPIRV-Tools-opt spirv-cross-c-shared
    ${BANDLIMIT_JANSSON} Threads::Threads m)
