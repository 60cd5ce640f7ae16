find_package(Vulkan REQUIRED)
add_executable(run_compute run_compute.c)
target_link_libraries(run_compute PRIVATE Vulkan::Vulkan)
bandlimit_command_test(builtins test_builtins.py)
