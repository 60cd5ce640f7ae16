add_library(bl_passes STATIC pass.c plan/settings.c)
target_include_directories(bl_passes PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
