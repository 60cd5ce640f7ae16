# bandlimit_embed(<target> <symbol> FILES <file>...)
#
# Compiles files into <target>, which can then #include "<symbol>.h" for
#
#     extern const bl_embedded_file <symbol>[];   /* in order; ends with a NULL name */
#     extern const size_t <symbol>_count;
#     const bl_embedded_file *<symbol>_find(const char *name);   /* NULL if absent */
#
# An entry has a `name` (without its folder), `data` and a `size` in bytes. The data is aligned for
# SPIR-V, and a zero byte that `size` does not count follows it, so text is a C string. Files may
# be the outputs of custom commands.

# Names reach C as hex escapes, so no name can end its string.
function(_bandlimit_c_string text out)
    string(HEX "${text}" hex)
    string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
    if(text MATCHES "^[A-Za-z0-9_. -]*$")
        set(escaped "${text}")
    endif()
    set(${out} "\"${escaped}\"" PARENT_SCOPE)
endfunction()

function(_bandlimit_write_arrays symbol list_file output)
    file(READ "${list_file}" files)
    set(arrays "")
    set(entries "")
    set(count 0)
    string(REPEAT "0x..," 16 row)
    foreach(file IN LISTS files)
        file(READ "${file}" hex HEX)
        file(SIZE "${file}" size)
        string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
        string(REGEX REPLACE "(${row})" "\\1\n" bytes "${bytes}")
        get_filename_component(name "${file}" NAME)
        _bandlimit_c_string("${name}" name)
        string(APPEND arrays "static _Alignas(4) const unsigned char file${count}[] = {\n${bytes}0};\n")
        string(APPEND entries "    {${name}, file${count}, ${size}},\n")
        math(EXPR count "${count} + 1")
    endforeach()
    configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embedded.c.in" "${output}" @ONLY)
    file(TOUCH "${output}")
endfunction()

function(bandlimit_embed target symbol)
    cmake_parse_arguments(PARSE_ARGV 2 ARG "" "" "FILES")
    set(files "")
    set(names "")
    foreach(file IN LISTS ARG_FILES)
        get_filename_component(name "${file}" NAME)
        if(name IN_LIST names)
            message(FATAL_ERROR "Cannot embed two files named ${name} in ${symbol}")
        endif()
        list(APPEND names "${name}")
        get_filename_component(file "${file}" ABSOLUTE)
        list(APPEND files "${file}")
    endforeach()
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}.embedded")
    set(stem "${folder}/${symbol}")
    configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embedded.h.in" "${stem}.h" @ONLY)
    file(GENERATE OUTPUT "${stem}.list" CONTENT "${files}")
    add_custom_command(
        OUTPUT "${stem}.c"
        COMMAND "${CMAKE_COMMAND}" "-DSYMBOL=${symbol}" "-DSTEM=${stem}"
                -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
        DEPENDS ${files} "${stem}.list" "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
        COMMENT "Embedding ${symbol}"
        VERBATIM)
    target_sources(${target} PRIVATE "${stem}.c")
    target_include_directories(${target} PRIVATE "${folder}")
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
    _bandlimit_write_arrays("${SYMBOL}" "${STEM}.list" "${STEM}.c")
endif()
