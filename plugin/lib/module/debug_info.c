#include "module/debug_info.h"

#include "base/spirv.h"
#include "base/text.h"

#include <spirv/unified1/NonSemanticShaderDebugInfo100.h>
#include <stdlib.h>

/* The words of an OpExtInst. */
enum { RESULT = 2, SET = 3, NUMBER = 4, OPERANDS = 5 };

enum { OP_EXT_INST_WITH_FORWARD_REFS = 4433 };

/* Its later versions only add to the first. */
static uint32_t find_set(const bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module)
        if (bl_opcode_of(at) == SpvOpExtInstImport &&
            bl_starts_with((const char *)(at + 2), "NonSemantic.Shader.DebugInfo."))
            return at[1];
    return 0;
}

/* `meanings` holds, by id, a constant's value or the string that names a source's file. */
static void lower(const uint32_t *at, uint32_t *meanings, bl_buffer *out) {
    const uint32_t *operands = at + OPERANDS;
    /* A validator that does not know the version checks only that the operands are ids. */
    uint32_t count = bl_length_of(at) - OPERANDS;
    if (at[NUMBER] == NonSemanticShaderDebugInfo100DebugSource && count)
        meanings[at[RESULT]] = operands[0];
    if (at[NUMBER] == NonSemanticShaderDebugInfo100DebugLine && count > 1 && meanings[operands[0]])
        BL_ADD_INSTRUCTION(out, SpvOpLine, meanings[operands[0]], meanings[operands[1]], 0);
}

bool bl_lower_debug_info(bl_buffer *module) {
    uint32_t set = find_set(module);
    if (!set) return false;
    uint32_t *meanings = calloc(bl_words_of(module)[BL_WORD_BOUND], sizeof *meanings);
    module->failed |= !meanings;
    if (!meanings) return true;
    bl_buffer out = bl_spirv_header(module);
    BL_EACH_INSTRUCTION (at, module) {
        SpvOp opcode = bl_opcode_of(at);
        if (opcode == SpvOpConstant) meanings[at[2]] = at[3];
        if ((opcode == SpvOpExtInst || (int)opcode == OP_EXT_INST_WITH_FORWARD_REFS) &&
            at[SET] == set)
            lower(at, meanings, &out);
        else if (opcode != SpvOpExtInstImport || at[1] != set)
            bl_spirv_copy(&out, at);
    }
    free(meanings);
    bl_spirv_replace(module, &out);
    return true;
}
