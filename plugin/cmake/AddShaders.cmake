# bandlimit_add_shaders(<target> SOURCES <file>...
#                       [EMIT spv|glsl|essl|hlsl|msl] [FUNCTIONS <name>...] [FLAGS <flag>...]
#                       [DEFINES <name[=value]>...] [INCLUDE_DIRECTORIES <folder>...]
#                       [OUTPUT_DIRECTORY <folder>] [OUTPUTS <variable>] [EMBED <symbol>])
#
# Compiles each source with blslc whenever it, or a file that it read, has changed. docs/builds.md
# has the details.
cmake_policy(VERSION 3.21)
include("${CMAKE_CURRENT_LIST_DIR}/Embed.cmake")

# A source keeps its path below the current folder, so that equal names do not collide.
function(_bandlimit_output_name source emit out)
    cmake_path(IS_PREFIX CMAKE_CURRENT_SOURCE_DIR "${source}" NORMALIZE is_below)
    if(is_below)
        cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE name)
    else()
        cmake_path(GET source FILENAME name)
    endif()
    if(emit)
        string(REPLACE msl metal extension ${emit})
        string(APPEND name .${extension})
    endif()
    set(${out} "${name}" PARENT_SCOPE)
endfunction()

function(_bandlimit_compile source output flags)
    set(compiler Bandlimit::blslc)
    if(BANDLIMIT_BLSLC)
        set(compiler "${BANDLIMIT_BLSLC}")
    endif()
    cmake_path(GET output PARENT_PATH folder)
    cmake_path(GET source FILENAME name)
    add_custom_command(
        OUTPUT "${output}"
        COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}"
        COMMAND "${compiler}" ${flags} -MD -MF "${output}.d" "${source}" -o "${output}"
        DEPENDS "${source}" "${compiler}"
        DEPFILE "${output}.d"
        COMMENT "Compiling shader ${name}"
        VERBATIM COMMAND_EXPAND_LISTS)
endfunction()

function(bandlimit_add_shaders target)
    cmake_parse_arguments(PARSE_ARGV 1 ARG "" "EMIT;OUTPUT_DIRECTORY;OUTPUTS;EMBED"
                          "SOURCES;FUNCTIONS;FLAGS;DEFINES;INCLUDE_DIRECTORIES")
    if(ARG_UNPARSED_ARGUMENTS OR NOT ARG_SOURCES)
        message(FATAL_ERROR "bandlimit_add_shaders(${target}) takes its files after SOURCES")
    elseif(ARG_EMBED AND NOT TARGET ${target})
        message(FATAL_ERROR "bandlimit_add_shaders: EMBED needs ${target} to be a library or program")
    endif()
    set(output_folder "${ARG_OUTPUT_DIRECTORY}")
    cmake_path(ABSOLUTE_PATH output_folder BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

    list(TRANSFORM ARG_DEFINES PREPEND -D)
    list(TRANSFORM ARG_FUNCTIONS PREPEND --function=)
    set(flags ${ARG_FUNCTIONS} ${ARG_DEFINES} ${ARG_FLAGS})
    foreach(folder IN LISTS ARG_INCLUDE_DIRECTORIES)
        cmake_path(ABSOLUTE_PATH folder NORMALIZE)
        list(APPEND flags "-I${folder}")
    endforeach()

    set(outputs "")
    foreach(source IN LISTS ARG_SOURCES)
        cmake_path(ABSOLUTE_PATH source NORMALIZE)
        # Functions, and Godot's shaders, keep their language and their name.
        set(emit ${ARG_EMIT})
        if(NOT emit AND NOT ARG_FUNCTIONS AND NOT source MATCHES "\\.(gdshader|gdshaderinc|shader)$")
            set(emit spv)
        endif()
        set(language "")
        if(emit)
            set(language --emit=${emit})
        endif()
        _bandlimit_output_name("${source}" "${emit}" name)
        cmake_path(APPEND output_folder "${name}" OUTPUT_VARIABLE output)
        _bandlimit_compile("${source}" "${output}" "${language};${flags}")
        list(APPEND outputs "${output}")
    endforeach()

    if(NOT TARGET ${target})
        add_custom_target(${target} ALL DEPENDS ${outputs})
    else()
        set_source_files_properties(${outputs} PROPERTIES HEADER_FILE_ONLY ON)
        target_sources(${target} PRIVATE ${outputs})
    endif()
    if(ARG_EMBED)
        bandlimit_embed(${target} ${ARG_EMBED} FILES ${outputs})
    endif()
    if(ARG_OUTPUTS)
        set(${ARG_OUTPUTS} "${outputs}" PARENT_SCOPE)
    endif()
endfunction()
