# The shared library exports the functions of its header, and nothing else.
if(LIBRARY MATCHES "\\.dll$")
    execute_process(COMMAND ${OBJDUMP} -p ${LIBRARY} OUTPUT_VARIABLE table
                    COMMAND_ERROR_IS_FATAL ANY)
    # A bracket would keep CMake from splitting a list.
    string(REGEX REPLACE "[][]" "" table "${table}")
    string(REGEX MATCH "Ordinal/Name Pointer Table[^\n]*(\n\t[^\n]+)+" table "${table}")
    string(REGEX MATCHALL "\n\t[^\n]+" exported "${table}")
    list(TRANSFORM exported REPLACE "^.* " "")
else()
    execute_process(COMMAND ${NM} -D --defined-only ${LIBRARY} OUTPUT_VARIABLE table
                    COMMAND_ERROR_IS_FATAL ANY)
    string(REGEX MATCHALL " [^A ] [^@\n]+" exported "${table}")
    list(TRANSFORM exported REPLACE "^ . " "")
endif()

file(READ ${HEADER} header)
string(REGEX MATCHALL "\nBL_API [^(]+" declared "${header}")
list(TRANSFORM declared REPLACE "^.*[ *]" "")

list(SORT exported)
list(SORT declared)
if(NOT declared OR NOT exported STREQUAL declared)
    message(FATAL_ERROR "exported: ${exported}\ndeclared: ${declared}")
endif()
