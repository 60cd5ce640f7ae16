# Telling the user what is missing. Each part of the project looks for all that it needs, calls
# bandlimit_lacks for each thing that it did not find, and then asks bandlimit_can_build. No error
# stops the configure at once, so one run names every missing package.

# bandlimit_lacks(<what> <Debian package> [<another way to get it>])
function(bandlimit_lacks what debian)
    list(JOIN ARGN "" other_way)
    if(other_way)
        set(other_way ", or ${other_way}")
    endif()
    set_property(GLOBAL APPEND_STRING PROPERTY BANDLIMIT_LACKING
                 "\n  ${what}: apt install ${debian}${other_way}")
endfunction()

# bandlimit_can_build(<option> <what it builds> <result>): sets the result to whether nothing was
# lacking since the last call. Otherwise the part is skipped if the option is AUTO, and an error if
# it is ON.
function(bandlimit_can_build option what result)
    get_property(lacking GLOBAL PROPERTY BANDLIMIT_LACKING)
    set_property(GLOBAL PROPERTY BANDLIMIT_LACKING "")
    string(COMPARE EQUAL "${lacking}" "" complete)
    set(${result} ${complete} PARENT_SCOPE)
    if(complete)
        return()
    elseif("${${option}}" STREQUAL "AUTO")
        message(NOTICE "-- Skipping ${what}, for lack of:${lacking}")
    else()
        message(SEND_ERROR "Cannot build ${what} without:${lacking}")
    endif()
endfunction()
