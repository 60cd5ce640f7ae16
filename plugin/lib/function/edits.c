#include "function/edits.h"

#include "base/spirv.h"
#include "base/text.h"
#include "ir/target.h"
#include "module/interface.h"

#include <spirv/unified1/GLSL.std.450.h>
#include <string.h>

/* x - y * trunc(x / y), which the pass knows for a sawtooth. */
static void add_remainder(const uint32_t *at, uint32_t maths, uint32_t first_id, bl_buffer *out) {
    uint32_t type = at[1], x = at[3], y = at[4];
    BL_ADD_INSTRUCTION(out, SpvOpFDiv, type, first_id, x, y);
    BL_ADD_INSTRUCTION(out, SpvOpExtInst, type, first_id + 1, maths, GLSLstd450Trunc, first_id);
    BL_ADD_INSTRUCTION(out, SpvOpFMul, type, first_id + 2, y, first_id + 1);
    BL_ADD_INSTRUCTION(out, SpvOpFSub, type, at[2], x, first_id + 2);
}

void bl_keep_hlsl_remainders(bl_buffer *module) {
    bl_buffer out = bl_spirv_header(module);
    const uint32_t *maths = bl_spirv_find(module, SpvOpExtInstImport);
    uint32_t bound = bl_words_of(module)[BL_WORD_BOUND];
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) == SpvOpSMod) *at += (uint32_t)(SpvOpSRem - SpvOpSMod);
        if (bl_opcode_of(at) == SpvOpFMod && maths)
            add_remainder(at, maths[1], bound, &out), bound += 3;
        else
            bl_spirv_copy(&out, at);
    }
    if (!out.failed) bl_words_of(&out)[BL_WORD_BOUND] = bound;
    bl_spirv_replace(module, &out);
}

/* Of a variable; else the largest that there is. */
static uint32_t storage_of(const bl_index *index, uint32_t id) {
    const uint32_t *definition = index->definitions ? index->definitions[id] : NULL;
    return definition && bl_opcode_of(definition) == SpvOpVariable ? definition[3]
                                                                   : SpvStorageClassMax;
}

void bl_drop_output_locations(bl_buffer *module) {
    bl_index index = bl_index_of(module);
    bl_buffer out = bl_spirv_header(module);
    out.failed |= !index.definitions;
    BL_EACH_INSTRUCTION (at, module)
        if (bl_opcode_of(at) != SpvOpDecorate || at[2] != SpvDecorationLocation ||
            storage_of(&index, at[1]) != SpvStorageClassOutput)
            bl_spirv_copy(&out, at);
    bl_index_free(&index);
    bl_spirv_replace(module, &out);
}

void bl_make_outputs_private(bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module) {
        uint32_t word = bl_opcode_of(at) == SpvOpTypePointer ? 2
                        : bl_opcode_of(at) == SpvOpVariable  ? 3
                                                             : 0;
        if (word && at[word] == SpvStorageClassOutput) at[word] = SpvStorageClassPrivate;
    }
}

static bool is_hosts(uint32_t storage) {
    return storage != SpvStorageClassMax && storage != SpvStorageClassFunction &&
           storage != SpvStorageClassPrivate;
}

void bl_prefix_host_names(bl_buffer *module) {
    bl_index index = bl_index_of(module);
    bl_buffer out = bl_spirv_header(module), prefixed = {0};
    BL_EACH_INSTRUCTION (at, module) {
        size_t operands = bl_opcode_of(at) == SpvOpMemberName ? 2
                          : bl_opcode_of(at) == SpvOpName && is_hosts(storage_of(&index, at[1]))
                              ? 1
                              : 0;
        const char *name = (const char *)(at + 1 + operands);
        if (!operands || !*name || bl_starts_with(name, "bl_") || bl_starts_with(name, "gl_")) {
            bl_spirv_copy(&out, at);
            continue;
        }
        bl_buffer_truncate(&prefixed, 0);
        bl_buffer_print(&prefixed, BL_NAME_PREFIX "%s%s", *name == '_' ? "0" : "", name);
        bl_spirv_add(&out, bl_opcode_of(at), at + 1, operands, bl_buffer_text(&prefixed));
    }
    out.failed |= !index.definitions || prefixed.failed;
    bl_buffer_free(&prefixed);
    bl_index_free(&index);
    bl_spirv_replace(module, &out);
}

/* glslang names a function as in "hash(vf2;". */
void bl_tell_overloads_apart(bl_buffer *module) {
    bl_buffer out = bl_spirv_header(module), seen = {0}, stem = {0};
    BL_EACH_INSTRUCTION (at, module) {
        const char *name = bl_opcode_of(at) == SpvOpName ? (const char *)(at + 2) : "";
        if (!strchr(name, '(')) {
            bl_spirv_copy(&out, at);
            continue;
        }
        size_t before = seen.size;
        bl_buffer_truncate(&stem, 0);
        bl_buffer_add(&stem, name, strcspn(name, "("));
        bl_strings_intern(&seen, bl_buffer_text(&stem));
        if (seen.size == before) bl_buffer_print(&stem, "_%u", at[1]);
        bl_spirv_add(&out, SpvOpName, at + 1, 1, bl_buffer_text(&stem));
    }
    out.failed |= seen.failed || stem.failed;
    bl_strings_free(&seen);
    bl_buffer_free(&stem);
    bl_spirv_replace(module, &out);
}
