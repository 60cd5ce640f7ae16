# Defines Bandlimit::blslc, Bandlimit::shared and bandlimit_add_shaders().
#
# find_package(Bandlimit COMPONENTS static) also defines Bandlimit::static, which needs C++ enabled
# and the very libraries that Bandlimit was built on. A self-contained package holds those.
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
