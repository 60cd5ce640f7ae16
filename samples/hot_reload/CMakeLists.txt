cmake_minimum_required(VERSION 3.21)
project(HotReload C)

if(NOT TARGET Bandlimit::shared)
    find_package(Bandlimit 0.1 REQUIRED)
endif()

add_executable(hot_reload hot_reload.c)
target_link_libraries(hot_reload PRIVATE Bandlimit::shared)
