# A project that knows only glslc. .ci/check-install gives it blslc without editing it.
cmake_minimum_required(VERSION 3.21)
project(VulkanProject C)
find_package(Vulkan REQUIRED)

set(shader ${PROJECT_SOURCE_DIR}/../by_location.frag)
add_custom_command(OUTPUT shader.spv COMMAND Vulkan::glslc -O ${shader} -o shader.spv
                   DEPENDS ${shader} VERBATIM)
add_custom_target(shaders ALL DEPENDS shader.spv)
