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
set(package_files BandlimitConfig.cmake BandlimitDependencies.cmake AddShaders.cmake Embed.cmake
                  embedded.c.in embedded.h.in)
list(TRANSFORM package_files PREPEND ${CMAKE_CURRENT_LIST_DIR}/)
install(FILES ${package_files} ${PROJECT_BINARY_DIR}/BandlimitConfigVersion.cmake
        DESTINATION ${package_folder})

# glslang's archives have been split and merged from release to release.
set(private_libraries "")
foreach(library shaderc_combined SPIRV glslang MachineIndependent GenericCodeGen OSDependent
                OGLCompiler SPIRV-Tools-opt SPIRV-Tools spirv-cross-c-shared jansson)
    find_library(BANDLIMIT_PRIVATE_${library} ${library} HINTS $ENV{VULKAN_SDK}/lib)
    mark_as_advanced(BANDLIMIT_PRIVATE_${library})
    if(BANDLIMIT_PRIVATE_${library})
        string(APPEND private_libraries "-l${library} ")
    endif()
endforeach()
string(APPEND private_libraries "-lstdc++ -lm -pthread")
file(RELATIVE_PATH to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH to_includes ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${CMAKE_CURRENT_LIST_DIR}/bandlimit.pc.in bandlimit.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/bandlimit.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_PACKAGE_NAME bandlimit)
set(CPACK_PACKAGE_VENDOR Bandlimit)
set(CPACK_PACKAGE_CONTACT "The Bandlimit project")
set(CPACK_GENERATOR TGZ)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_SOURCE_IGNORE_FILES "/[.]git/" "/build[^/]*/")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
