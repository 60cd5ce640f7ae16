add_subdirectory(sampling)

add_library(bl_passes STATIC pass.c plan/settings.c)
target_include_directories(bl_passes PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(bl_passes PUBLIC bl_sampling)
