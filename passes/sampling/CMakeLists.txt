# Sample patterns and pixel filters. Knows nothing of SPIR-V: the workbench links it too.
add_library(bl_sampling STATIC filter.c kinds.c pattern.c quad.c samples.c)
target_include_directories(bl_sampling PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(bl_sampling PUBLIC m)
