/* What stands in for each part that the build went without. CMakeLists.txt defines the macros. */
#include "apis/targets.h"
#include "commands/commands.h"
#include "diffraction/field.h"
#include "plot.h"

#define WITHOUT "this bandlimit was built without "

#ifdef WB_WITHOUT_MESHES
bool wb_mesh_load(const char *path, wb_mesh *mesh, wb_error *error) {
    (void)mesh;
    return wb_fail(error, "cannot use the mesh '%s': " WITHOUT "Assimp", path);
}
#endif

#ifdef WB_WITHOUT_TIFF
bool field_read_tiff(const char *path, height_field *field, wb_error *error) {
    (void)field;
    return wb_fail(error, "%s: " WITHOUT "libtiff; export a PNG or a text matrix", path);
}
#endif

#ifdef WB_WITHOUT_PLOTS
bool plot_write(const char *path, const plot *plots, size_t count, wb_error *error) {
    (void)plots, (void)count;
    return wb_fail(error, "cannot plot '%s': " WITHOUT "Cairo", path);
}
#endif

#ifdef WB_WITHOUT_WINDOW
bool wb_view_command(int argc, char **argv, wb_error *error) {
    (void)argc, (void)argv;
    return wb_fail(error, WITHOUT "GLFW and Dear ImGui, so it has no window; 'bandlimit compare "
                                  "SHADER --html FILE' needs none");
}
#endif

#ifdef WB_WITHOUT_OPENGL
bool wb_draw_gl(wb_renderer *renderer, const wb_emitted *shader, wb_drawing *drawing,
                wb_error *error) {
    (void)renderer, (void)shader, (void)drawing;
    return wb_fail(error, WITHOUT "EGL and OpenGL ES");
}
#endif

#ifdef WB_WITHOUT_METAL
bool wb_draw_metal(wb_renderer *renderer, const wb_emitted *shader, wb_drawing *drawing,
                   wb_error *error) {
    (void)renderer, (void)shader, (void)drawing;
    return wb_fail(error, "the stand-in for Metal does not run on this system");
}
#endif
