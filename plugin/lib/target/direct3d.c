#include "target/direct3d.h"

#include "base/spirv.h"
#include "bl_hlsl_sources.h"

#include <stdlib.h>
#include <string.h>

/* As SPIRV-Cross writes them. */
#define POSITION "float4 gl_FragCoord : SV_Position;\n"
#define READ_POSITION "gl_FragCoord = stage_input.gl_FragCoord;\n"
#define INPUTS "struct SPIRV_Cross_Input\n"

bool bl_reads_position(const bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module)
        if (bl_opcode_of(at) == SpvOpDecorate && at[2] == SpvDecorationBuiltIn &&
            at[3] == SpvBuiltInFragCoord)
            return true;
    return false;
}

/* `line` is such as "    centroid float2 uv[3] : TEXCOORD0;". A matrix is an array of rows. */
static void hash_member(const char *line, bl_buffer *code) {
    const char *type = strstr(line, " float"), *name = type ? strchr(type + 1, ' ') : NULL;
    if (!name || !strstr(line, " : TEXCOORD") || strstr(line, "nointerpolation ")) return;
    const char *size = type + strlen(" float");
    bool is_matrix = size + strlen("2x2") == name;
    int components = size == name ? 1 : name[-1] - '0', length = (int)strcspn(++name, " [");
    bool is_array = name[length] == '[';
    if ((is_matrix && is_array) || strstr(name, "][")) return;
    long elements = is_matrix ? *size - '0' : is_array ? strtol(name + length + 1, NULL, 10) : 1;
    for (long i = 0; i < elements * components; i++) {
        bl_buffer_print(code, "    bl_inputs = bl_inputs * 33u + asuint(stage_input.%.*s", length,
                        name);
        if (is_matrix || is_array) bl_buffer_print(code, "[%ld]", i / components);
        bl_buffer_print(code, ".%c);\n", "xyzw"[i % components % 4]);
    }
}

static void derive_position(bl_buffer *text, const char *inputs, bool has_fine_derivatives) {
    bl_buffer code = {0}, helpers = {0};
    bl_buffer_add_text(&code, "uint bl_inputs = 0u;\n");
    for (const char *at = inputs; *at && *at != '}';) {
        size_t length = strcspn(at, "\n");
        bl_buffer member = {0};
        bl_buffer_add(&member, at, length);
        hash_member(bl_buffer_text(&member), &code);
        code.failed |= member.failed;
        bl_buffer_free(&member);
        at += length + (at[length] == '\n');
    }
    bl_buffer_add_text(&code, "    gl_FragCoord = bl_position(bl_inputs);\n");
    bl_buffer_print(&helpers, "%s" INPUTS,
                    (const char *)bl_hlsl_sources_find("position.hlsl")->data);
    /* Such a target shares no samples, and wants only the random number. */
    if (!has_fine_derivatives) bl_buffer_replace(&helpers, "_fine(", "(");
    bl_buffer_replace(text, "    " POSITION, "");
    bl_buffer_replace(text, READ_POSITION, bl_buffer_text(&code));
    bl_buffer_replace(text, INPUTS, bl_buffer_text(&helpers));
    text->failed |= code.failed || helpers.failed;
    bl_buffer_free(&code);
    bl_buffer_free(&helpers);
}

void bl_fit_position(const bl_job *job, bl_buffer *text) {
    const char *code = bl_buffer_text(text), *inputs = strstr(code, INPUTS);
    if (!inputs || !strstr(inputs, "    " POSITION) || !strstr(inputs, READ_POSITION)) return;
    bool has_conservative_depth =
        strstr(code, ": SV_DepthGreaterEqual;") || strstr(code, ": SV_DepthLessEqual;");
    if (job->position_was_added && !job->options->position_as_input)
        derive_position(text, inputs, bl_target_has_fine_derivatives(job->target));
    else if (has_conservative_depth) /* Direct3D compares with the depth at the centroid */
        bl_buffer_replace(text, "    " POSITION, "    noperspective centroid " POSITION);
}
