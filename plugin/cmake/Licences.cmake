# Installs the licence of each library that is linked in, as licences/NAME.txt beside the manual.
# It looks where the pinned build, Debian and vcpkg put them. A self-contained package is meant to be
# passed on, so there a licence that cannot be found is a warning.
set(BANDLIMIT_LICENCES "" CACHE PATH "A folder of NAME.txt for licences that are not found")
set(licence_folder ${CMAKE_INSTALL_DOCDIR}/licences)

# bandlimit_install_licence(<name> <Debian package> [<target>]): <target> says in which prefix.
function(bandlimit_install_licence name debian)
    set(prefix /usr)
    if(ARGN AND TARGET ${ARGN})
        get_property(files TARGET ${ARGN} PROPERTY BANDLIMIT_FILES)
        list(POP_FRONT files file)
        string(REGEX REPLACE "/[Ll]ib(64)?/([^/]*/)?[^/]*$" "" prefix "${file}")
    endif()
    foreach(file "${BANDLIMIT_LICENCES}/${name}.txt" "${prefix}/share/licenses/${name}/LICENSE"
                 "${prefix}/share/licenses/${name}/LICENSE.txt" "${prefix}/share/${name}/copyright"
                 "${prefix}/share/doc/${debian}/copyright")
        if(EXISTS "${file}")
            file(REAL_PATH "${file}" file)
            install(FILES "${file}" DESTINATION ${licence_folder} RENAME ${name}.txt)
            # Debian's files point to the common licences instead of quoting them.
            file(READ "${file}" text)
            string(REGEX MATCHALL "/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]" cited "${text}")
            list(REMOVE_DUPLICATES cited)
            foreach(common IN LISTS cited)
                cmake_path(GET common FILENAME title)
                file(REAL_PATH ${common} common)
                install(FILES ${common} DESTINATION ${licence_folder}/common RENAME ${title} OPTIONAL)
            endforeach()
            return()
        endif()
    endforeach()
    if(BANDLIMIT_SELF_CONTAINED)
        message(WARNING "The package lacks the licence of ${name}. Put ${name}.txt in a folder, and "
                        "name that in BANDLIMIT_LICENCES.")
    endif()
endfunction()

bandlimit_install_licence(shaderc libshaderc-dev Bandlimit::shaderc)
bandlimit_install_licence(glslang glslang-dev Bandlimit::shaderc)
bandlimit_install_licence(spirv-tools spirv-tools Bandlimit::spirv_tools)
bandlimit_install_licence(spirv-headers spirv-headers Bandlimit::spirv_tools)
bandlimit_install_licence(spirv-cross libspirv-cross-c-shared-dev Bandlimit::spirv_cross)
bandlimit_install_licence(jansson libjansson-dev Bandlimit::jansson)
if(TARGET Bandlimit::libuv)
    bandlimit_install_licence(libuv libuv1-dev Bandlimit::libuv)
endif()
get_property(compiled_in GLOBAL PROPERTY BANDLIMIT_WORKBENCH_LICENCES) # of NAME:DEBIAN-PACKAGE
foreach(library IN LISTS compiled_in)
    string(REPLACE ":" ";" library ${library})
    bandlimit_install_licence(${library})
endforeach()
# GCC's runtime asks for no notice, and MinGW's does.
if(BANDLIMIT_SELF_CONTAINED AND MINGW)
    bandlimit_install_licence(mingw-w64 mingw-w64-common)
endif()
