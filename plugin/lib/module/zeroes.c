/* A variable is surely set while control is in a block that a store to all of it dominates. Blocks
 * stand after those that branch to them, back edges aside, so one pass can tell: a block stops
 * dominating at the first one that is entered from before it. */
#include "module/zeroes.h"

#include "base/spirv.h"
#include "module/interface.h"

#include <stdlib.h>

/* What is known of one id. Blocks are numbered from 1, in the module's order. */
typedef struct entry {
    uint32_t set_in;       /* a variable: the block of a store to all of it; or 0 */
    uint32_t entered_from; /* a label: the first block that branches to it; or 0 */
    uint32_t zero;         /* a type: its null constant; or 0 */
    bool is_used, is_unset, is_built_in;
} entry;

typedef struct scan {
    bl_index index;
    entry *ids;
    uint32_t *dominators, depth; /* of the block being read, which is the last */
    bool *dominates;             /* by block */
    uint32_t blocks, main;
    bool is_in_main;
} scan;

static const uint32_t *own_variable(const scan *s, uint32_t id) {
    const uint32_t *at = s->index.definitions[id];
    if (!at || bl_opcode_of(at) != SpvOpVariable || bl_length_of(at) > 4) return NULL;
    bool is_own = at[3] == SpvStorageClassFunction || at[3] == SpvStorageClassPrivate ||
                  at[3] == SpvStorageClassOutput;
    return is_own ? at : NULL;
}

static uint32_t value_type(const scan *s, const uint32_t *variable) {
    return s->index.definitions[variable[1]][3];
}

static void note_read(scan *s, uint32_t id) {
    if (!own_variable(s, id)) return;
    s->ids[id].is_used = true;
    s->ids[id].is_unset |= !s->dominates[s->ids[id].set_in];
}

static void note_store(scan *s, uint32_t id) {
    const uint32_t *variable = own_variable(s, id);
    if (!variable || s->dominates[s->ids[id].set_in]) return;
    s->ids[id].is_used = true;
    if (variable[3] == SpvStorageClassFunction || s->is_in_main)
        s->ids[id].set_in = s->blocks;
    else
        s->ids[id].is_unset = true;
}

static void note_branch(scan *s, uint32_t label) {
    if (!s->ids[label].entered_from) s->ids[label].entered_from = s->blocks;
}

static void enter_block(scan *s, uint32_t label) {
    while (s->depth && s->dominators[s->depth - 1] > s->ids[label].entered_from)
        s->dominates[s->dominators[--s->depth]] = false;
    s->dominators[s->depth++] = ++s->blocks;
    s->dominates[s->blocks] = true;
}

/* What follows the shader reads its colours. */
static void note_return(scan *s, const uint32_t *entry_point) {
    for (size_t i = bl_spirv_interface_start(entry_point); i < bl_length_of(entry_point); i++)
        s->ids[entry_point[i]].is_unset |= !s->dominates[s->ids[entry_point[i]].set_in];
}

static void note_instruction(scan *s, const uint32_t *at, const uint32_t *entry_point) {
    uint32_t length = bl_length_of(at);
    switch (bl_opcode_of(at)) {
    case SpvOpDecorate: s->ids[at[1]].is_built_in |= at[2] == SpvDecorationBuiltIn; break;
    case SpvOpFunction: s->is_in_main = at[2] == s->main; break;
    case SpvOpLabel: enter_block(s, at[1]); break;
    case SpvOpBranch: note_branch(s, at[1]); break;
    case SpvOpBranchConditional:
        note_branch(s, at[2]);
        note_branch(s, at[3]);
        break;
    case SpvOpSwitch:
        for (uint32_t i = 2; i < length; i += 2) note_branch(s, at[i]);
        break;
    case SpvOpStore: note_store(s, at[1]); break;
    case SpvOpLoad:
    case SpvOpAccessChain: note_read(s, at[3]); break;
    case SpvOpFunctionCall:
        for (uint32_t i = 4; i < length; i++) note_read(s, at[i]);
        break;
    case SpvOpReturn:
        if (s->is_in_main) note_return(s, entry_point);
        break;
    default: break;
    }
}

/* Each colour of an array goes to a target of its own, which a store must not wake. */
static bool needs_zero(const scan *s, const uint32_t *at) {
    if (bl_opcode_of(at) != SpvOpVariable || !own_variable(s, at[2])) return false;
    const entry *e = &s->ids[at[2]];
    bool is_array = bl_opcode_of(s->index.definitions[value_type(s, at)]) == SpvOpTypeArray;
    return e->is_used && e->is_unset && !e->is_built_in &&
           !(is_array && at[3] == SpvStorageClassOutput);
}

static bl_buffer with_zeroes(const scan *s, const bl_buffer *module) {
    bl_buffer out = bl_spirv_header(module), stores = {0};
    uint32_t bound = bl_words_of(module)[BL_WORD_BOUND];
    BL_EACH_INSTRUCTION (at, module)
        if (needs_zero(s, at) && !s->ids[value_type(s, at)].zero)
            s->ids[value_type(s, at)].zero = bound++;
    bool is_in_main = false;
    BL_EACH_INSTRUCTION (at, module) {
        SpvOp op = bl_opcode_of(at);
        if (op == SpvOpFunction) is_in_main = at[2] == s->main;
        if (is_in_main && op != SpvOpFunction && op != SpvOpLabel && op != SpvOpVariable &&
            op != SpvOpLine && op != SpvOpNoLine) {
            bl_buffer_add_all(&out, &stores);
            is_in_main = false;
        }
        uint32_t zero = needs_zero(s, at) ? s->ids[value_type(s, at)].zero : 0;
        if (zero && at[3] == SpvStorageClassOutput)
            BL_ADD_INSTRUCTION(&stores, SpvOpStore, at[2], zero);
        if (zero && at[3] != SpvStorageClassOutput)
            BL_ADD_INSTRUCTION(&out, SpvOpVariable, at[1], at[2], at[3], zero);
        else
            bl_spirv_copy(&out, at);
        if (op >= SpvOpTypeBool && op <= SpvOpTypeStruct && s->ids[at[1]].zero)
            BL_ADD_INSTRUCTION(&out, SpvOpConstantNull, at[1], s->ids[at[1]].zero);
    }
    bl_buffer_free(&stores);
    if (!out.failed) bl_words_of(&out)[BL_WORD_BOUND] = bound;
    return out;
}

void bl_zero_unset_variables(bl_buffer *module) {
    const uint32_t *entry_point = bl_spirv_find(module, SpvOpEntryPoint);
    if (!entry_point || entry_point[1] != SpvExecutionModelFragment) return;
    uint32_t bound = bl_words_of(module)[BL_WORD_BOUND];
    scan s = {.index = bl_index_of(module),
              .ids = calloc(bound, sizeof *s.ids),
              .dominators = calloc(bound, sizeof *s.dominators),
              .dominates = calloc(bound, sizeof *s.dominates),
              .main = entry_point[2]};
    if (s.index.definitions && s.ids && s.dominators && s.dominates) {
        BL_EACH_INSTRUCTION (at, module) note_instruction(&s, at, entry_point);
        bl_buffer out = with_zeroes(&s, module);
        bl_spirv_replace(module, &out);
    } else {
        module->failed = true;
    }
    bl_index_free(&s.index);
    free(s.ids);
    free(s.dominators);
    free(s.dominates);
}
