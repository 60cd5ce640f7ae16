# The bandlimit command. All but main.c is the library wb_core, which tests can link. Each folder
# uses only those before it: support, scene, vulkan, measure, report, tune, commands.
find_package(Vulkan REQUIRED)
find_package(SPIRV-Tools REQUIRED)
find_package(SPIRV-Tools-opt REQUIRED)
pkg_check_modules(WB_LIBRARIES REQUIRED IMPORTED_TARGET
    assimp cglm jansson libxxhash spirv-cross-c-shared stb)

file(GLOB sources CONFIGURE_DEPENDS
    support/*.c scene/*.c vulkan/*.c measure/*.c measure/*.cpp report/*.c tune/*.c commands/*.c)
add_library(wb_core STATIC ${sources})
target_include_directories(wb_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wb_core PUBLIC Bandlimit::static Vulkan::Vulkan PkgConfig::WB_LIBRARIES m
                              PRIVATE SPIRV-Tools-opt)

file(GLOB assets CONFIGURE_DEPENDS assets/* apis/assets/*)
bandlimit_embed(wb_core wb_assets FILES ${assets})
add_subdirectory(diffraction)
add_subdirectory(apis)
add_subdirectory(view)

pkg_check_modules(WB_PLOTTING REQUIRED IMPORTED_TARGET cairo fontconfig zlib)
target_sources(wb_core PRIVATE plot.c)
target_link_libraries(wb_core PUBLIC bl_sampling PkgConfig::WB_PLOTTING)

add_executable(bandlimit main.c)
target_compile_definitions(bandlimit PRIVATE WB_VERSION="${PROJECT_VERSION}")
target_link_libraries(bandlimit PRIVATE wb_core)
install(TARGETS bandlimit)
