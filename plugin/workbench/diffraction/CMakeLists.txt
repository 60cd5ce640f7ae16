# The diffraction material's half on the CPU. It uses only support/.
pkg_check_modules(DIFFRACTION_LIBRARIES REQUIRED IMPORTED_TARGET libtiff-4 zlib)
find_path(KISSFFT_TEMPLATE_DIR kissfft.hh PATH_SUFFIXES kissfft REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.c *.cpp)
add_library(wb_diffraction OBJECT ${sources})
target_include_directories(wb_diffraction PRIVATE ..)
target_include_directories(wb_diffraction SYSTEM PRIVATE ${KISSFFT_TEMPLATE_DIR})
target_link_libraries(wb_diffraction PRIVATE PkgConfig::DIFFRACTION_LIBRARIES)

target_sources(wb_core PRIVATE $<TARGET_OBJECTS:wb_diffraction>)
target_link_libraries(wb_core PUBLIC ${DIFFRACTION_LIBRARIES_LINK_LIBRARIES})

if(BANDLIMIT_FUZZ)
    target_compile_definitions(wb_diffraction PRIVATE FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
endif()
