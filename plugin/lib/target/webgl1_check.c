/* glslang knows Appendix A, but shaderc will not parse a version that cannot become SPIR-V. */
#include "target/webgl1.h"

#include <glslang/Include/glslang_c_interface.h>
#include <string.h>

/* Its `limits` are all false, which asks for Appendix A. Resources are for the browser to count,
 * but these two size built-in arrays. */
static const glslang_resource_t resources = {.max_draw_buffers = 16,
                                             .max_dual_source_draw_buffers_ext = 1};

/* The log starts "ERROR: 0:12: ", with a line of text that the user never sees. */
static void add_first_error(const char *log, bl_buffer *why) {
    const char *error = strstr(log, "ERROR: ");
    error = error ? error + strlen("ERROR: ") : log;
    error += strspn(error, "0123456789: ");
    size_t length = strcspn(error, "\n");
    while (length && error[length - 1] == ' ') length--;
    bl_buffer_add(why, error, length);
}

bool bl_webgl1_accepts(const char *text, bl_buffer *why) {
    const glslang_input_t input = {.language = GLSLANG_SOURCE_GLSL,
                                   .stage = GLSLANG_STAGE_FRAGMENT,
                                   .code = text,
                                   .default_version = 100,
                                   .default_profile = GLSLANG_ES_PROFILE,
                                   .resource = &resources};
    /* Counted, and needed where shaderc has a glslang of its own. */
    glslang_initialize_process();
    glslang_shader_t *shader = glslang_shader_create(&input);
    bool accepted =
        glslang_shader_preprocess(shader, &input) && glslang_shader_parse(shader, &input);
    if (!accepted) add_first_error(glslang_shader_get_info_log(shader), why);
    glslang_shader_delete(shader);
    glslang_finalize_process();
    return accepted;
}
