add_library(blslc_parts STATIC arguments.c build.c command.c help.c io.c names.c report.c watch.c)
target_include_directories(blslc_parts PUBLIC .)
target_link_libraries(blslc_parts PUBLIC Bandlimit::static bl_base command_platform)

add_executable(blslc main.c)
add_executable(Bandlimit::blslc ALIAS blslc)
target_link_libraries(blslc PRIVATE blslc_parts)
bandlimit_link_runtime(blslc)
