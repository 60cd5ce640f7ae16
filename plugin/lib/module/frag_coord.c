#include "module/frag_coord.h"

#include "base/spirv.h"
#include "module/interface.h"

enum { BITS_OF_A_HALF = 0x3F000000 };

static const uint32_t *find_mode(const bl_buffer *module, SpvExecutionMode mode) {
    BL_EACH_INSTRUCTION (at, module)
        if (bl_opcode_of(at) == SpvOpExecutionMode && at[2] == mode) return at;
    return NULL;
}

const char *bl_frag_coord_layout(const bl_buffer *module) {
    bool has_integer_centres = find_mode(module, SpvExecutionModePixelCenterInteger) != NULL;
    if (!find_mode(module, SpvExecutionModeOriginUpperLeft))
        return has_integer_centres ? "pixel_center_integer" : NULL;
    return has_integer_centres ? "origin_upper_left, pixel_center_integer" : "origin_upper_left";
}

typedef struct shifting {
    bl_index index;
    bl_buffer out;
    uint32_t variable, vector, shift; /* gl_FragCoord, its type, and (0.5, 0.5, 0, 0) */
    uint32_t bound;
} shifting;

static void declare_shift(shifting *s, const uint32_t *variable) {
    s->vector = s->index.definitions[variable[1]][3];
    uint32_t scalar = s->index.definitions[s->vector][2], half = s->bound++, zero = s->bound++;
    s->shift = s->bound++;
    BL_ADD_INSTRUCTION(&s->out, SpvOpConstant, scalar, half, BITS_OF_A_HALF);
    BL_ADD_INSTRUCTION(&s->out, SpvOpConstant, scalar, zero, 0);
    BL_ADD_INSTRUCTION(&s->out, SpvOpConstantComposite, s->vector, s->shift, half, half, zero,
                       zero);
}

/* Returns false if the load is of something else. */
static bool shift_load(shifting *s, const uint32_t *load) {
    const uint32_t *pointer = s->index.definitions[load[3]];
    bool is_lane = pointer && bl_opcode_of(pointer) == SpvOpAccessChain &&
                   pointer[3] == s->variable && bl_length_of(pointer) == 5;
    if (!is_lane && load[3] != s->variable) return false;
    uint32_t loaded = s->bound++, shifted = is_lane ? s->bound++ : load[2];
    BL_ADD_INSTRUCTION(&s->out, SpvOpLoad, s->vector, loaded, s->variable);
    BL_ADD_INSTRUCTION(&s->out, SpvOpFSub, s->vector, shifted, loaded, s->shift);
    if (!is_lane) return true;
    const uint32_t *lane = s->index.definitions[pointer[4]];
    if (lane && bl_opcode_of(lane) == SpvOpConstant)
        BL_ADD_INSTRUCTION(&s->out, SpvOpCompositeExtract, load[1], load[2], shifted, lane[3]);
    else
        BL_ADD_INSTRUCTION(&s->out, SpvOpVectorExtractDynamic, load[1], load[2], shifted,
                           pointer[4]);
    return true;
}

void bl_emulate_integer_centres(bl_buffer *module) {
    const uint32_t *mode = find_mode(module, SpvExecutionModePixelCenterInteger);
    if (!mode) return;
    shifting s = {.index = bl_index_of(module),
                  .out = bl_spirv_header(module),
                  .bound = bl_words_of(module)[BL_WORD_BOUND]};
    s.out.failed |= !s.index.definitions;
    BL_EACH_INSTRUCTION (at, module) {
        SpvOp op = bl_opcode_of(at);
        if (s.out.failed) break;
        if (op == SpvOpDecorate && at[2] == SpvDecorationBuiltIn && at[3] == SpvBuiltInFragCoord)
            s.variable = at[1];
        if (at == mode || (op == SpvOpLoad && shift_load(&s, at))) continue;
        bl_spirv_copy(&s.out, at);
        if (op == SpvOpVariable && at[2] == s.variable) declare_shift(&s, at);
    }
    if (!s.out.failed) bl_words_of(&s.out)[BL_WORD_BOUND] = s.bound;
    bl_index_free(&s.index);
    bl_spirv_replace(module, &s.out);
}
