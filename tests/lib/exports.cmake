# The shared library exports the functions of its header, and nothing else.
if(LIBRARY MATCHES "\\.dll$")
    execute_process(COMMAND ${OBJDUMP} -p ${LIBRARY} OUTPUT_VARIABLE table
                    COMMAND_ERROR_IS_FATAL ANY)
    string(REGEX MATCH "Name Pointer. Table[^\n]*(\n\t[^\n]+)+" table "${table}")
    string(REGEX REPLACE "\n\t[^\n]*[]0-9] " ";" exported "${table}")
    list(POP_FRONT exported)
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
