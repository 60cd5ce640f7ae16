/* HLSL runs by going back through glslang to SPIR-V. Registers become bindings by themselves; the
 * rest of the interface needs the attributes that any HLSL shader for Vulkan would have. */
#include "apis/targets.h"

#include <string.h>

static void adapt_line(const char *line, wb_bytes *text) {
    const char *semantic = strstr(line, " : TEXCOORD");
    if (semantic)
        wb_bytes_print(text, "[[vk::location(%lu)]]",
                       strtoul(semantic + strlen(" : TEXCOORD"), NULL, 10));
    if (bl_after(line, "cbuffer ") && !strstr(line, "register("))
        wb_bytes_print(text, "[[vk::push_constant]] ");
    /* Direct3D gives w where Vulkan gives 1 / w, and glslang does not imitate that. */
    bool inverts_w = strstr(line, "gl_FragCoord.w = 1.0 / gl_FragCoord.w;");
    wb_bytes_print(text, "%s\n", inverts_w ? "" : line);
}

bool wb_draw_hlsl(wb_renderer *renderer, const wb_emitted *shader, wb_drawing *drawing,
                  wb_error *error) {
    const char *const flags[] = {"-xhlsl", "-fshader-stage=fragment", "-fbandlimit=off", NULL};
    wb_strings lines = wb_split(shader->code.data, "\n");
    wb_bytes text = {0}, spirv;
    wb_bytes_print(&text, "\n");
    for (size_t i = 0; i < lines.count; i++) adapt_line(lines.items[i], &text);
    bl_compiler *compiler = wb_renderer_setup(renderer)->compiler;
    bool drawn =
        wb_take_code(wb_compile(compiler, "emitted.hlsl", &text, NULL, flags, error), &spirv) &&
        wb_draw_spirv(renderer, &spirv, "not Direct3D: glslang's HLSL front end, then ", drawing,
                      error);
    wb_bytes_free(&spirv);
    wb_bytes_free(&text);
    wb_strings_free(&lines);
    return drawn;
}
