/* Branches and calls. Both sides of a branch are run, each with its own view of memory, and where
 * they meet again whatever differs becomes a select. */
#include "ir/lift/lifter.h"

enum { MAX_STEPS = 2000000, MAX_NESTING = 200 };

void bl_enter_nesting(bl_lifter *l) {
    if (++l->nesting > MAX_NESTING)
        bl_fail(l->arena, BL_FAIL_UNSUPPORTED, "calls and loops nest past the limit of %d",
                MAX_NESTING);
}

static bl_ref choose(bl_lifter *l, bl_ref condition, bl_ref a, bl_ref b) {
    if (a == b || !a || !b) return a ? a : b;
    bl_type type = bl_at(l->g, a)->type;
    if (type == BL_HANDLE || type != bl_at(l->g, b)->type)
        return bl_intern(l->g, BL_UNKNOWN, type, 0, NULL, 0);
    return bl_select(l->g, condition, a, b);
}

static bl_flow join_two(bl_lifter *l, const bl_flow *a, const bl_flow *b) {
    if (a->values.count != b->values.count) bl_malformed(l->m, "results differ in size");
    bl_ref is_a = bl_path_tell_apart(l->g, a->path, b->path);
    bl_flow both = {.path = bl_path_join(l->g, a->path, b->path)};
    both.memory = bl_fork_memory(l, &a->memory);
    bl_words slots = bl_differing_slots(l, &a->memory, &b->memory);
    for (uint32_t i = 0; i < slots.count; i++) {
        uint32_t slot = slots.at[i];
        bl_write_slot(
            l, &both.memory, slot,
            choose(l, is_a, bl_read_slot(&a->memory, slot), bl_read_slot(&b->memory, slot)));
    }
    for (uint32_t i = 0; i < a->values.count; i++)
        BL_PUSH(l->arena, both.values, choose(l, is_a, a->values.at[i], b->values.at[i]));
    return both;
}

/* Joining first those that parted last turns a chain of early returns into a chain of selects. */
bl_flow bl_join_flows(bl_lifter *l, bl_flows *flows, uint32_t first) {
    if (flows->count <= first) return (bl_flow){0};
    for (bl_flow *at = flows->at; flows->count > first + 1; flows->count--) {
        uint32_t best = flows->count - 2, deepest = 0;
        for (uint32_t i = flows->count - 1; i-- > first;) {
            uint32_t depth = bl_path_common(at[i].path, at[i + 1].path)->depth;
            if (depth > deepest) best = i, deepest = depth;
            l->steps++;
            if (at[i].path->sibling != at[i + 1].path) continue;
            best = i;
            break;
        }
        at[best] = join_two(l, &at[best], &at[best + 1]);
        for (uint32_t i = best + 1; i + 1 < flows->count; i++) at[i] = at[i + 1];
    }
    bl_flow joined = flows->at[--flows->count];
    joined.path = bl_path_finish(l->g, joined.path);
    return joined;
}

static void append_value(bl_lifter *l, bl_refs *refs, bl_value value) {
    if (value.pointer) bl_fail(l->arena, BL_FAIL_UNSUPPORTED, "it chooses between pointers");
    for (uint32_t i = 0; i < value.count; i++) BL_PUSH(l->arena, *refs, value.at[i]);
}

static void send(bl_lifter *l, const bl_block *from, uint32_t label, const bl_path *path) {
    uint32_t index = bl_map_get(&l->function->block_of_label, label);
    if (!index) bl_malformed(l->m, "a branch leads nowhere");
    bl_block *to = &l->function->blocks.at[index - 1];
    if (to <= from && !to->merge) bl_malformed(l->m, "a branch leads back to what is not a loop");
    bl_flow flow = {.path = path, .memory = bl_fork_memory(l, &l->now.memory)};
    for (uint32_t at = to->first + 1; at < to->last; at++) {
        const bl_instruction *in = &l->m->code.at[at];
        if (in->op != SpvOpPhi) continue;
        uint32_t i = 3;
        while (bl_word(l->m, in, i + 1) != l->m->code.at[from->first].result) i += 2;
        append_value(l, &flow.values, bl_operand_value(l, in, i));
    }
    BL_PUSH(l->arena, to->arriving, flow);
}

/* Sends control to `label` where the condition holds, and returns the path of what remains. */
static const bl_path *send_if(bl_lifter *l, const bl_block *from, uint32_t label,
                              const bl_path *path, bl_ref condition) {
    if (bl_equals(l->g, condition, 0)) return path;
    bool always = bl_equals(l->g, condition, 1);
    const bl_path *taken = always ? path : bl_path_branch(l->g, path, condition);
    send(l, from, label, taken);
    return always ? NULL : taken->sibling;
}

static void run_switch(bl_lifter *l, const bl_block *block, const bl_instruction *in) {
    if (bl_type_of_scalar(l, bl_definition(l->m, in->words[1])->type, 0) != BL_INT)
        bl_fail(l->arena, BL_FAIL_UNSUPPORTED, "it switches on an integer that is not 32 bits");
    bl_ref selector = bl_operand_scalar(l, in, 1, BL_INT);
    const bl_path *rest = l->now.path;
    for (uint32_t i = 3; rest && i + 1 < in->count; i += 2)
        rest = send_if(l, block, in->words[i + 1], rest,
                       bl_op2(l->g, BL_IEQ, selector, bl_int(l->g, in->words[i])));
    if (rest) send(l, block, bl_word(l->m, in, 2), rest);
}

/* A discarded pixel's colour does not matter, so its flow simply ends. The colour then runs on
 * smoothly under the discard, which is what a kept neighbour's samples need. */
static void run_terminator(bl_lifter *l, const bl_block *block, const bl_instruction *in) {
    switch (in->op) {
    case SpvOpBranch: send(l, block, bl_word(l->m, in, 1), l->now.path); break;
    case SpvOpBranchConditional: {
        bl_ref condition = bl_operand_scalar(l, in, 1, BL_BOOL);
        const bl_path *rest = send_if(l, block, bl_word(l->m, in, 2), l->now.path, condition);
        if (rest) send(l, block, bl_word(l->m, in, 3), rest);
        break;
    }
    case SpvOpSwitch: run_switch(l, block, in); break;
    case SpvOpReturn:
    case SpvOpReturnValue:
        l->now.values = (bl_refs){0};
        if (in->op == SpvOpReturnValue) append_value(l, &l->now.values, bl_operand_value(l, in, 1));
        BL_PUSH(l->arena, l->function->returning, l->now);
        break;
    case SpvOpKill:
    case SpvOpTerminateInvocation:
        l->kills = true;
        l->discarded = bl_or(l->g, l->discarded, l->now.path->whole);
        break;
    case SpvOpUnreachable: break;
    default: bl_fail(l->arena, BL_FAIL_UNSUPPORTED, "a block ends in opcode %u", in->op);
    }
}

static void move_to(bl_lifter *l, const bl_instruction *in) {
    if (++l->steps > MAX_STEPS)
        bl_fail(l->arena, BL_FAIL_UNSUPPORTED,
                "inlining and unrolling go past the limit of %d instructions", MAX_STEPS);
    bl_place *place = &l->g->place;
    if (!in->file || in->op == SpvOpLine) return;
    const char *file = bl_literal_text(l->m, bl_definition(l->m, in->file), 2);
    if (file == place->file && in->line == place->line) return;
    uint8_t scope =
        l->options.scope_of ? l->options.scope_of(l->options.context, file, in->line) : 0;
    *place = (bl_place){file, in->line, scope ? scope : l->caller_scope};
    l->arena->file = file;
    l->arena->line = in->line;
}

static void run_block(bl_lifter *l, const bl_block *block, bl_flow entering) {
    l->now = entering;
    uint32_t taken = 0;
    for (uint32_t at = block->first + 1; l->now.path && at <= block->last; at++) {
        const bl_instruction *in = &l->m->code.at[at];
        move_to(l, in);
        if (at == block->last) {
            run_terminator(l, block, in);
        } else if (in->op == SpvOpPhi) {
            uint32_t count = bl_scalar_count(l->m, in->type);
            if (!count || count > entering.values.count - taken)
                bl_malformed(l->m, "a phi has no value");
            bl_define(l, in, (bl_value){entering.values.at + taken, count, NULL});
            taken += count;
        } else {
            bl_lift_instruction(l, in);
        }
    }
}

void bl_run_blocks(bl_lifter *l, uint32_t header, bl_flow entering, uint32_t end) {
    bl_block *blocks = l->function->blocks.at;
    run_block(l, &blocks[header], entering);
    for (uint32_t b = header + 1; b < end; b++) {
        l->steps++;
        bl_flow flow = bl_join_flows(l, &blocks[b].arriving, 0);
        if (!flow.path) continue;
        if (!blocks[b].merge) {
            run_block(l, &blocks[b], flow);
            continue;
        }
        if (blocks[b].merge > end) bl_malformed(l->m, "loops overlap");
        bl_run_loop(l, b, flow);
        b = blocks[b].merge - 1;
    }
}

static void bind(bl_lifter *l, const bl_function *f, const bl_value *args, uint32_t count) {
    uint32_t bound = 0;
    for (const bl_instruction *in = &l->m->code.at[f->first]; in->op != SpvOpLabel; in++) {
        if (in->op != SpvOpFunctionParameter) continue;
        if (bound == count) bl_malformed(l->m, "a call lacks an argument");
        bl_define(l, in, args[bound++]);
    }
    for (uint32_t i = 0; i < f->escaping.count; i++) {
        uint32_t id = f->escaping.at[i];
        bl_value home = bl_allocate(l, bl_definition(l->m, id)->type);
        bl_map_set(l->arena, &l->escape_slots, id, home.pointer->offsets.at[0] + 1);
    }
}

bl_value bl_run_function(bl_lifter *l, uint32_t id, const bl_value *args, uint32_t count) {
    bl_function *f = bl_function_of(l, id), *caller = l->function;
    if (f->is_running) bl_malformed(l->m, "a function calls itself");
    bl_enter_nesting(l);
    uint32_t slots = l->slot_count;
    uint8_t scope = l->caller_scope;
    bl_place place = l->g->place;
    l->caller_scope = place.scope;
    l->function = f;
    f->is_running = true;
    bind(l, f, args, count);
    l->now.values = (bl_refs){0};
    bl_run_blocks(l, 0, l->now, f->blocks.count);
    l->slot_count = slots;
    l->now = bl_join_flows(l, &f->returning, 0);
    f->is_running = false;
    l->function = caller;
    l->caller_scope = scope;
    l->g->place = place;
    l->nesting--;
    return (bl_value){l->now.values.at, l->now.values.count, NULL};
}
