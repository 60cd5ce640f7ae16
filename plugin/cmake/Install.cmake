# What `cmake --install` and CPack put in place. The result can be moved to any folder.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Bandlimit)

install(TARGETS blslc bandlimit_shared EXPORT BandlimitTargets)
install(TARGETS bandlimit_static EXPORT BandlimitStaticTargets)
install(EXPORT BandlimitTargets NAMESPACE Bandlimit:: DESTINATION ${package_folder})
install(EXPORT BandlimitStaticTargets NAMESPACE Bandlimit:: DESTINATION ${package_folder})
install(FILES plugin/include/bandlimit.h TYPE INCLUDE)
install(DIRECTORY builtins/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/bandlimit
        FILES_MATCHING PATTERN *.glsl)
install(DIRECTORY docs/ TYPE DOC)
install(FILES LICENSE TYPE DOC)

write_basic_package_version_file(BandlimitConfigVersion.cmake COMPATIBILITY SameMajorVersion)
set(package_files BandlimitConfig.cmake AddShaders.cmake Embed.cmake embedded.c.in embedded.h.in)
list(TRANSFORM package_files PREPEND ${CMAKE_CURRENT_LIST_DIR}/)
install(FILES ${package_files} ${PROJECT_BINARY_DIR}/BandlimitConfigVersion.cmake
        DESTINATION ${package_folder})

# The static library needs the very libraries that it was built on. The package carries them if it
# is self-contained or they were fetched, and otherwise names where they are.
set(libraries "")
foreach(file IN LISTS BANDLIMIT_LIBRARY_FILES)
    cmake_path(IS_PREFIX BANDLIMIT_FETCH_FOLDER "${file}" NORMALIZE was_fetched)
    if(BANDLIMIT_SELF_CONTAINED OR was_fetched)
        cmake_path(GET file FILENAME name)
        file(REAL_PATH "${file}" file)
        install(FILES "${file}" DESTINATION ${CMAKE_INSTALL_LIBDIR}/bandlimit RENAME ${name})
        set(file <libdir>/bandlimit/${name})
    endif()
    list(APPEND libraries "${file}")
endforeach()
string(REPLACE <libdir> [[${_bandlimit_libdir}]] cmake_libraries "${libraries}")
configure_file(${CMAKE_CURRENT_LIST_DIR}/BandlimitDependencies.cmake.in BandlimitDependencies.cmake
               @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/BandlimitDependencies.cmake DESTINATION ${package_folder})
include(${CMAKE_CURRENT_LIST_DIR}/Licences.cmake)

list(TRANSFORM libraries REPLACE " " "\\\\ ")
list(JOIN libraries " " libraries)
string(REPLACE <libdir> [[${libdir}]] private_libraries "${libraries}")
string(APPEND private_libraries " -lstdc++ -lm -pthread")
file(RELATIVE_PATH to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH to_includes ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${CMAKE_CURRENT_LIST_DIR}/bandlimit.pc.in bandlimit.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/bandlimit.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_PACKAGE_NAME bandlimit)
set(CPACK_PACKAGE_VENDOR Bandlimit)
set(CPACK_PACKAGE_CONTACT "The Bandlimit project")
if(WIN32)
    set(CPACK_GENERATOR ZIP)
    set(CPACK_SYSTEM_NAME Windows)
else()
    set(CPACK_GENERATOR TGZ)
endif()
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_SOURCE_IGNORE_FILES "/[.]git/" "/build[^/]*/")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
