/* Puts a function's blocks in the order in which the lifter runs them. */
#include "ir/lift/lifter.h"

typedef BL_LIST(bl_block) block_list;

static block_list find_blocks(bl_lifter *l, uint32_t function, bl_map *by_label) {
    block_list blocks = {0};
    for (uint32_t at = function + 1; at < l->m->code.count; at++) {
        const bl_instruction *in = &l->m->code.at[at];
        if (in->op == SpvOpFunctionEnd && blocks.count) return blocks;
        if (in->op == SpvOpFunctionEnd || in->op == SpvOpFunction) break;
        if (in->op == SpvOpLabel) {
            BL_PUSH(l->arena, blocks, (bl_block){.first = at});
            bl_map_set(l->arena, by_label, in->result, blocks.count);
        }
        if (blocks.count && in->op != SpvOpLine && in->op != SpvOpNoLine)
            blocks.at[blocks.count - 1].last = at;
    }
    bl_fail(l->arena, BL_FAIL_UNSUPPORTED, "a function has no body");
}

static const bl_instruction *merge_of(const bl_module *m, const bl_block *block) {
    for (uint32_t at = block->last; at > block->first; at--)
        if (m->code.at[at].op == SpvOpLoopMerge || m->code.at[at].op == SpvOpSelectionMerge)
            return &m->code.at[at];
    return NULL;
}

/* A depth-first walk that goes to a construct's merge first leaves it last in reverse postorder. */
static bl_words successors(bl_lifter *l, const bl_block *block) {
    bl_words labels = {0};
    const bl_instruction *merge = merge_of(l->m, block), *end = &l->m->code.at[block->last];
    if (merge) BL_PUSH(l->arena, labels, bl_word(l->m, merge, 1));
    if (merge && merge->op == SpvOpLoopMerge) BL_PUSH(l->arena, labels, bl_word(l->m, merge, 2));
    if (end->op != SpvOpBranch && end->op != SpvOpBranchConditional && end->op != SpvOpSwitch)
        return labels;
    for (uint32_t i = end->count; i-- > (end->op == SpvOpBranch ? 1u : 2u);)
        if (end->is_id[i]) BL_PUSH(l->arena, labels, end->words[i]);
    return labels;
}

static bl_words postorder(bl_lifter *l, block_list blocks, const bl_map *by_label) {
    typedef struct visit {
        uint32_t block, done;
        bl_words labels;
    } visit;
    BL_LIST(visit) stack = {0};
    bool *seen = BL_NEW(l->arena, bool, blocks.count);
    bl_words order = {0};
    seen[0] = true;
    BL_PUSH(l->arena, stack, (visit){0, 0, successors(l, &blocks.at[0])});
    while (stack.count) {
        visit *top = &stack.at[stack.count - 1];
        if (top->done == top->labels.count) {
            BL_PUSH(l->arena, order, top->block);
            stack.count--;
            continue;
        }
        uint32_t next = bl_map_get(by_label, top->labels.at[top->done++]);
        if (!next--) bl_malformed(l->m, "a branch leads out of its function");
        if (seen[next]) continue;
        seen[next] = true;
        BL_PUSH(l->arena, stack, (visit){next, 0, successors(l, &blocks.at[next])});
    }
    return order;
}

/* Such a value depends on which turn left the loop, so the lifter keeps it as a variable. */
static void find_escaping(bl_lifter *l, bl_function *f) {
    bl_map loop_end = {0};
    bl_words open = {0};
    for (uint32_t b = 0; b < f->blocks.count; b++) {
        const bl_block *block = &f->blocks.at[b];
        while (open.count && open.at[open.count - 1] <= b) open.count--;
        if (block->merge) BL_PUSH(l->arena, open, block->merge);
        for (uint32_t at = block->first + 1; at <= block->last; at++) {
            const bl_instruction *in = &l->m->code.at[at];
            for (uint32_t i = 1; i < in->count; i++) {
                uint32_t end = in->is_id[i] ? bl_map_get(&loop_end, in->words[i]) : 0;
                if (!end) continue;
                bool is_phi = in->op == SpvOpPhi;
                uint32_t user =
                    is_phi ? bl_map_get(&f->block_of_label, bl_word(l->m, in, i + 1)) : b + 1;
                if (user <= end) continue;
                BL_PUSH(l->arena, f->escaping, in->words[i]);
                bl_map_set(l->arena, &loop_end, in->words[i], 0);
            }
            if (open.count && in->type && bl_type_of_scalar(l, in->type, 0) != BL_HANDLE)
                bl_map_set(l->arena, &loop_end, in->result, open.at[open.count - 1]);
        }
    }
}

/* The walk above meets a header's phis before the values that come round to them. */
static void find_escaping_to_headers(bl_lifter *l, bl_function *f) {
    for (uint32_t b = 0; b < f->blocks.count; b++) {
        const bl_block *block = &f->blocks.at[b];
        bool has_inner_loop = false;
        for (uint32_t k = b + 1; k < block->merge; k++)
            has_inner_loop |= f->blocks.at[k].merge != 0;
        for (uint32_t at = block->first + 1; has_inner_loop && at <= block->last; at++) {
            const bl_instruction *in = &l->m->code.at[at];
            for (uint32_t i = 3; in->op == SpvOpPhi && i + 1 < in->count; i += 2) {
                const bl_instruction *source = bl_definition(l->m, in->words[i]);
                if (bl_map_get(&f->block_of_label, in->words[i + 1]) > b &&
                    source > &l->m->code.at[block->last] && source->type &&
                    bl_type_of_scalar(l, source->type, 0) != BL_HANDLE)
                    BL_PUSH(l->arena, f->escaping, source->result);
            }
        }
    }
}

bl_function *bl_function_of(bl_lifter *l, uint32_t id) {
    const bl_instruction *definition = bl_definition(l->m, id);
    if (definition->op != SpvOpFunction) bl_malformed(l->m, "a call is not to a function");
    uint32_t first = (uint32_t)(definition - l->m->code.at);
    if (l->functions[first]) return l->functions[first];
    bl_function *f = l->functions[first] = BL_NEW(l->arena, bl_function, 1);
    f->first = first;
    bl_map by_label = {0};
    block_list blocks = find_blocks(l, first, &by_label);
    bl_words order = postorder(l, blocks, &by_label);
    while (order.count) {
        bl_block block = blocks.at[order.at[--order.count]];
        BL_PUSH(l->arena, f->blocks, block);
        bl_map_set(l->arena, &f->block_of_label, l->m->code.at[block.first].result,
                   f->blocks.count);
    }
    for (uint32_t b = 0; b < f->blocks.count; b++) {
        const bl_instruction *merge = merge_of(l->m, &f->blocks.at[b]);
        if (!merge || merge->op != SpvOpLoopMerge) continue;
        f->blocks.at[b].merge = bl_map_get(&f->block_of_label, merge->words[1]) - 1;
        if (f->blocks.at[b].merge <= b) bl_malformed(l->m, "a loop ends before it starts");
    }
    find_escaping(l, f);
    find_escaping_to_headers(l, f);
    return f;
}
