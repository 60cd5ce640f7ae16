/* Loops. One whose length is known and modest is unrolled by running it. Any other is run once on
 * fresh variables, and becomes a BL_LOOP. */
#include "ir/cost.h"
#include "ir/lift/lifter.h"
#include "ir/lookup.h"

enum {
    MAX_UNROLLED_TURNS = 64,
    MAX_UNROLLED_NODES = 1500,
    MAX_TURNS_OF_DRIVERS = 256, /* the most that a driver may unroll */
    MAX_TURNS_WITH_EXITS = 8,
    MAX_NODES_WITH_EXITS = 400,
    MAX_DISCARDED_TURNS =
        256 /* a discard may have been all that kept a loop from running forever */
};

/* The flows that were waiting beyond the loop before it ran. */
typedef struct exits {
    bl_block *head, *after;
    uint32_t broken, returned;
} exits;

static bool has_left(const bl_lifter *l, const exits *e) {
    return e->after->arriving.count > e->broken || l->function->returning.count > e->returned;
}

/* Unrolled, a loop runs the turns that an exit would have skipped, so they must be few and cheap.
 * `first` is the first node that it made. */
static bool may_pass_exits(const bl_lifter *l, uint32_t turn, bl_ref first) {
    const bl_graph *g = l->g;
    if (!l->options.unrolls_exits || turn >= MAX_TURNS_WITH_EXITS ||
        g->nodes.count - first > MAX_NODES_WITH_EXITS)
        return false;
    for (bl_ref ref = first; ref < g->nodes.count; ref++)
        if (bl_at(g, ref)->op == BL_LOOP || bl_lookup_of(g, ref, NULL)) return false;
    return true;
}

/* A hash of the counter must stay in its loop. Unrolled, it would fold with another sine than the
 * GPU's, and give another picture. */
static bool unroll(bl_lifter *l, uint32_t header, bl_flow flow, const exits *e) {
    uint32_t nodes = l->g->nodes.count, hashes = l->folded_hashes;
    bl_ref discarded = l->discarded;
    for (uint32_t turn = 0; turn <= MAX_UNROLLED_TURNS; turn++) {
        flow.memory = bl_fork_memory(l, &flow.memory);
        bl_run_blocks(l, header, flow, e->head->merge);
        flow = bl_join_flows(l, &e->head->arriving, 0);
        if (!flow.path) return true;
        if ((has_left(l, e) && !may_pass_exits(l, turn, nodes)) || l->folded_hashes != hashes ||
            l->g->nodes.count - nodes > MAX_UNROLLED_NODES)
            break;
    }
    e->after->arriving.count = e->broken;
    l->function->returning.count = e->returned;
    l->discarded = discarded;
    e->head->hashes_counter = l->folded_hashes != hashes;
    l->folded_hashes = hashes;
    return false;
}

static void mark_slots(bl_lifter *l, const bl_instruction *root, bool *written) {
    const bl_pointer *pointer = l->values[root - l->m->code.at].pointer;
    for (uint32_t i = 0; pointer && i < pointer->offsets.count; i++)
        for (uint32_t k = 0; k < bl_scalar_count(l->m, pointer->type); k++)
            if (pointer->offsets.at[i] + k < l->slot_count)
                written[pointer->offsets.at[i] + k] = true;
}

static bool *find_written_slots(bl_lifter *l, const bl_block *head) {
    bool *written = BL_NEW(l->arena, bool, l->slot_count);
    for (const bl_block *block = head; block < &l->function->blocks.at[head->merge]; block++) {
        for (const bl_instruction *in = &l->m->code.at[block->first];
             in < &l->m->code.at[block->last]; in++) {
            if (in->op == SpvOpLoad || in->op == SpvOpAccessChain || in->op == SpvOpPhi) continue;
            for (uint32_t i = 0; in->op == SpvOpFunctionCall && i < l->global_slots; i++)
                written[i] = true;
            for (uint32_t i = 1; i < (in->op == SpvOpStore ? 2 : in->count); i++)
                if (in->is_id[i]) mark_slots(l, bl_root_of(l->m, in->words[i]), written);
        }
    }
    return written;
}

typedef struct rolled {
    bl_refs vars, first, next, results;
    bl_map result_of; /* node -> index + 1 */
    uint32_t depth;
    bl_ref loop;
} rolled;

static bl_ref carry(bl_lifter *l, rolled *r, bl_ref first) {
    bl_type type = bl_at(l->g, first)->type;
    bl_ref var = bl_loop_var(l->g, type == BL_HANDLE ? BL_INT : type, r->depth);
    BL_PUSH(l->arena, r->vars, var);
    BL_PUSH(l->arena, r->first, type == BL_HANDLE ? bl_int(l->g, 0) : first);
    return type == BL_HANDLE ? bl_intern(l->g, BL_UNKNOWN, type, 0, NULL, 0) : var;
}

static void carry_back(bl_lifter *l, rolled *r, bl_ref next) {
    if (r->next.count == r->vars.count) bl_malformed(l->m, "a loop's phis disagree");
    bl_ref var = r->vars.at[r->next.count];
    BL_PUSH(l->arena, r->next,
            next && bl_at(l->g, next)->type == bl_at(l->g, var)->type ? next : var);
}

/* Before the loop is made, notes what must come out of it; afterwards, gives what came out. */
static bl_ref export(bl_lifter *l, rolled *r, bl_ref value) {
    const bl_node *n = bl_at(l->g, value);
    if (!(n->loops >> r->depth)) return value;
    if (n->type == BL_HANDLE) return bl_intern(l->g, BL_UNKNOWN, BL_HANDLE, 0, NULL, 0);
    if (r->loop) return bl_loop_result(l->g, r->loop, bl_map_get(&r->result_of, value) - 1);
    if (!bl_map_get(&r->result_of, value)) {
        BL_PUSH(l->arena, r->results, value);
        bl_map_set(l->arena, &r->result_of, value, r->results.count);
    }
    return value;
}

static void export_flow(bl_lifter *l, rolled *r, bl_flow *flow, const bl_memory *before) {
    if (!flow->path) return;
    bl_words slots = bl_differing_slots(l, &flow->memory, before);
    for (uint32_t i = 0; i < slots.count; i++)
        bl_write_slot(l, &flow->memory, slots.at[i],
                      export(l, r, bl_read_slot(&flow->memory, slots.at[i])));
    for (uint32_t i = 0; i < flow->values.count; i++)
        flow->values.at[i] = export(l, r, flow->values.at[i]);
}

/* Runs one turn on fresh variables, and gives the condition for another. */
static bl_ref run_turn(bl_lifter *l, uint32_t header, const bl_flow *entering, rolled *r) {
    bl_block *head = &l->function->blocks.at[header];
    bl_flow flow = {.path = entering->path, .memory = bl_fork_memory(l, &entering->memory)};
    for (uint32_t i = 0; i < entering->values.count; i++)
        BL_PUSH(l->arena, flow.values, carry(l, r, entering->values.at[i]));
    uint32_t slots = l->slot_count;
    const bool *written = find_written_slots(l, head);
    for (uint32_t s = 0; s < slots; s++)
        if (written[s])
            bl_write_slot(l, &flow.memory, s, carry(l, r, bl_read_slot(&flow.memory, s)));
    bl_run_blocks(l, header, flow, head->merge);
    bl_flow back = bl_join_flows(l, &head->arriving, 0);
    for (uint32_t i = 0; i < back.values.count; i++) carry_back(l, r, back.values.at[i]);
    for (uint32_t s = 0; back.path && s < slots; s++)
        if (written[s]) carry_back(l, r, bl_read_slot(&back.memory, s));
    while (r->next.count < r->vars.count) carry_back(l, r, 0);
    return back.path ? back.path->whole : bl_bool(l->g, false);
}

static bl_ref bound_if_discarded(bl_lifter *l, rolled *r, bl_ref discarded) {
    bl_graph *g = l->g;
    if (bl_equals(g, discarded, 0)) return bl_bool(g, true);
    bl_ref turn = carry(l, r, bl_int(g, 0));
    carry_back(l, r, bl_op2(g, BL_IADD, turn, bl_int(g, 1)));
    return bl_or(g, bl_op2(g, BL_SLT, turn, bl_int(g, MAX_DISCARDED_TURNS)), bl_not(g, discarded));
}

static void roll(bl_lifter *l, uint32_t header, bl_flow entering, const exits *e) {
    bl_graph *g = l->g;
    rolled r = {.depth = ++l->loop_depth};
    if (r.depth > BL_MAX_LOOP_DEPTH)
        bl_fail(l->arena, BL_FAIL_UNSUPPORTED, "loops nest past the limit of %d",
                BL_MAX_LOOP_DEPTH);
    bl_ref earlier = l->discarded;
    bl_ref again = run_turn(l, header, &entering, &r), discarded = l->discarded;
    if (discarded != earlier) again = bl_and(g, again, bl_or(g, earlier, bl_not(g, discarded)));
    again = bl_and(g, again, bound_if_discarded(l, &r, earlier));
    bl_flow broken = bl_join_flows(l, &e->after->arriving, e->broken);
    bl_flow returned = bl_join_flows(l, &l->function->returning, e->returned);
    bool both = broken.path && returned.path;
    bl_ref returns = both ? bl_path_tell_apart(g, returned.path, broken.path) : 0;
    for (int pass = 0; pass < 2; pass++) {
        if (pass)
            r.loop =
                bl_make_loop(g, &(bl_loop){again, r.vars.at, r.first.at, r.next.at, r.results.at,
                                           r.vars.count, r.results.count, r.depth});
        export_flow(l, &r, &broken, &entering.memory);
        export_flow(l, &r, &returned, &entering.memory);
        returns = export(l, &r, returns);
        l->discarded = export(l, &r, discarded);
    }
    l->loop_depth--;
    float turns = e->head->hashes_counter ? bl_counted_turns(g, r.loop) : 0;
    g->nodes.at[r.loop]->hashes_counter |= turns > 0 && turns <= MAX_TURNS_OF_DRIVERS;
    const bl_path *path = both ? bl_path_branch(g, entering.path, returns) : entering.path;
    if (returned.path) {
        returned.path = path;
        BL_PUSH(l->arena, l->function->returning, returned);
    }
    if (broken.path) {
        broken.path = both ? path->sibling : path;
        BL_PUSH(l->arena, e->after->arriving, broken);
    }
}

void bl_run_loop(bl_lifter *l, uint32_t header, bl_flow entering) {
    bl_block *head = &l->function->blocks.at[header], *after = &l->function->blocks.at[head->merge];
    exits e = {head, after, after->arriving.count, l->function->returning.count};
    bl_enter_nesting(l);
    if (head->stays_rolled || !unroll(l, header, entering, &e)) {
        head->stays_rolled = true;
        roll(l, header, entering, &e);
    }
    l->nesting--;
}
