/* Takes the place of the viewer in a build without its libraries. */
#include "commands/commands.h"

bool wb_view_command(int argc, char **argv, wb_error *error) {
    (void)argc, (void)argv;
    return wb_fail(error, "this bandlimit was built without GLFW and Dear ImGui, so it has no "
                          "window; 'bandlimit compare SHADER --html FILE' needs none");
}
