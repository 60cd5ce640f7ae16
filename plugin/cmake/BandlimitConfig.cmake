# Defines Bandlimit::blslc, Bandlimit::shared and bandlimit_add_shaders().
#
# find_package(Bandlimit COMPONENTS static) also defines Bandlimit::static, which needs C++ enabled
# and the development files of the libraries that Bandlimit is built on.
include("${CMAKE_CURRENT_LIST_DIR}/BandlimitTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/AddShaders.cmake")

if("static" IN_LIST Bandlimit_FIND_COMPONENTS)
    include("${CMAKE_CURRENT_LIST_DIR}/BandlimitDependencies.cmake")
    if(NOT BANDLIMIT_MISSING)
        include("${CMAKE_CURRENT_LIST_DIR}/BandlimitStaticTargets.cmake")
        set(Bandlimit_static_FOUND TRUE)
    elseif(Bandlimit_FIND_REQUIRED_static)
        set(Bandlimit_FOUND FALSE)
        set(Bandlimit_NOT_FOUND_MESSAGE "The static library needs ${BANDLIMIT_MISSING}")
    endif()
endif()
