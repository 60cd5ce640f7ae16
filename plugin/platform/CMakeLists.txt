# The only code that knows the operating system. Paths and all other text are UTF-8.
# bl_platform is files and paths, and is part of the library. command_platform is for programs.
if(WIN32)
    set(system windows)
else()
    set(system posix)
endif()

add_library(bl_platform STATIC paths.c relative.c ${system}/files.c ${system}/replace.c)
target_include_directories(bl_platform PUBLIC ..)
add_library(command_platform STATIC ${system}/process.c)
target_link_libraries(command_platform PUBLIC bl_platform)

if(WIN32)
    target_sources(bl_platform PRIVATE windows/wide.c)
    target_link_libraries(command_platform PRIVATE shell32)
endif()
if(TARGET Bandlimit::libuv)
    target_sources(command_platform PRIVATE batch_libuv.c copies_libuv.c notifier_libuv.c)
    target_link_libraries(command_platform PRIVATE Bandlimit::libuv)
else()
    target_sources(command_platform PRIVATE batch_none.c copies_none.c notifier_none.c)
endif()
