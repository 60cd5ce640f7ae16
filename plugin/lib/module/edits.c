#include "module/edits.h"

#include "base/spirv.h"

#include <spirv/unified1/GLSL.std.450.h>
#include <stdlib.h>
#include <string.h>

static bool is_fma(const uint32_t *at, uint32_t glsl) {
    return bl_opcode_of(at) == SpvOpExtInst && at[3] == glsl && at[4] == GLSLstd450Fma;
}

void bl_mark_fma(bl_buffer *module) {
    bl_buffer marks = {0};
    uint32_t glsl = 0;
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) == SpvOpExtInstImport &&
            !strcmp((const char *)(at + 2), "GLSL.std.450"))
            glsl = at[1];
        if (is_fma(at, glsl))
            BL_ADD_INSTRUCTION(&marks, SpvOpDecorate, at[2], SpvDecorationNoContraction);
    }
    if (!marks.size && !marks.failed) return;
    bl_buffer out = bl_spirv_header(module);
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) >= SpvOpTypeVoid && bl_opcode_of(at) <= SpvOpTypeForwardPointer) {
            bl_buffer_add_all(&out, &marks);
            bl_buffer_free(&marks);
        }
        bl_spirv_copy(&out, at);
    }
    bl_buffer_free(&marks);
    bl_spirv_replace(module, &out);
}

/* A phi names its blocks, a sampled image must stay in its own, and the order of a loop's variables
 * is part of a plan's keys. */
static bool is_worth_splitting(const bl_buffer *module) {
    enum { MANY_CALLS = 32 };
    size_t calls = 0;
    BL_EACH_INSTRUCTION (at, module) {
        SpvOp op = bl_opcode_of(at);
        if (op == SpvOpPhi || op == SpvOpLoopMerge || op == SpvOpSampledImage) return false;
        calls += op == SpvOpFunctionCall;
    }
    return calls >= MANY_CALLS;
}

void bl_split_at_calls(bl_buffer *module) {
    if (!is_worth_splitting(module)) return;
    bl_buffer out = bl_spirv_header(module);
    uint32_t label = bl_words_of(module)[BL_WORD_BOUND];
    const uint32_t *line = NULL;
    BL_EACH_INSTRUCTION (at, module) {
        SpvOp op = bl_opcode_of(at);
        bl_spirv_copy(&out, at);
        if (op == SpvOpLine || op == SpvOpNoLine || op == SpvOpLabel)
            line = op == SpvOpLine ? at : NULL;
        if (op != SpvOpFunctionCall) continue;
        BL_ADD_INSTRUCTION(&out, SpvOpBranch, label);
        BL_ADD_INSTRUCTION(&out, SpvOpLabel, label);
        if (line) bl_spirv_copy(&out, line);
        label++;
    }
    if (!out.failed) bl_words_of(&out)[BL_WORD_BOUND] = label;
    bl_spirv_replace(module, &out);
}

void bl_use_scalar_conditions(bl_buffer *module) {
    uint32_t bound = bl_words_of(module)[BL_WORD_BOUND],
             *mentions = calloc(bound, sizeof *mentions);
    if (!mentions) {
        module->failed = true;
        return;
    }
    BL_EACH_INSTRUCTION (at, module)
        for (uint32_t i = 1; bl_opcode_of(at) != SpvOpLine && i < bl_length_of(at); i++)
            if (at[i] < bound) mentions[at[i]]++;
    bl_buffer out = bl_spirv_header(module);
    BL_EACH_INSTRUCTION (at, module) {
        uint32_t *next = at + bl_length_of(at);
        bool is_splat = bl_opcode_of(at) == SpvOpCompositeConstruct && bl_length_of(at) > 4 &&
                        bl_opcode_of(next) == SpvOpSelect && next[3] == at[2] &&
                        mentions[at[2]] == 2;
        for (uint32_t i = 4; is_splat && i < bl_length_of(at); i++) is_splat = at[i] == at[3];
        if (is_splat)
            next[3] = at[3];
        else
            bl_spirv_copy(&out, at);
    }
    free(mentions);
    bl_spirv_replace(module, &out);
}
