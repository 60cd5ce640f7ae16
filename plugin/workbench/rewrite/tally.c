/* Each block of the shader adds to a private float, and those are drawn in place of the colour. A
 * discard stops the counting and not the pixel, which has to be drawn to be read. The colour is
 * then dead code, which the driver drops. */
#include "rewrite/tally.h"

#include "rewrite/weights.h"

enum { MOST_CHANNELS = 3 };

/* The blocks of a function, a loop or one side of a branch, without those nested in it. Pixels
 * differ only in how far through them they get, so one sum does for them all. */
typedef struct region {
    bool repeats;
    size_t tally; /* its index + 1 */
} region;

typedef struct block {
    size_t region, tally; /* each an index + 1 */
    uint32_t amount;      /* to add to the tally */
} block;

typedef struct counter {
    wb_module module;
    wb_tallied result;
    uint32_t *weights; /* by label */
    block *blocks;     /* by label */
    region *regions;
    size_t region_count, flags; /* the second is the tally that gives out bits now */
    uint32_t real, entry, colour, colour_type;
    wb_shift_block shift;      /* if there are several frames */
    uint32_t live, *variables; /* private floats: 1 until a discard, and one for each tally */
    const uint32_t *function;  /* the one being copied */
} counter;

/* ---- Which block adds what to which tally ---- */

static size_t new_region(counter *c, bool repeats) {
    *WB_APPEND(c->regions, c->region_count) = (region){.repeats = repeats};
    return c->region_count;
}

static size_t new_tally(counter *c) {
    *WB_APPEND(c->result.tallies, c->result.count) = (wb_tally){0};
    return c->result.count;
}

static void give_bit(counter *c, block *b, uint32_t weight) {
    if (!c->flags || c->result.tallies[c->flags - 1].bit_count == WB_TALLY_BITS)
        c->flags = new_tally(c);
    wb_tally *flags = &c->result.tallies[c->flags - 1];
    b->tally = c->flags;
    b->amount = 1u << flags->bit_count;
    flags->weights[flags->bit_count++] = weight;
}

static void give_tally(counter *c, uint32_t label) {
    block *b = &c->blocks[label];
    region *r = &c->regions[b->region - 1];
    if (!r->repeats) {
        give_bit(c, b, c->weights[label]);
        return;
    }
    if (!r->tally) r->tally = new_tally(c);
    b->tally = r->tally;
    b->amount = c->weights[label];
}

/* A block comes after those that dominate it, so the first to name it knows its region. */
static void reach(counter *c, uint32_t label, size_t from, bool is_side) {
    block *b = &c->blocks[label];
    if (!b->region) b->region = is_side ? new_region(c, c->regions[from - 1].repeats) : from;
}

typedef struct walk {
    counter *counter;
    uint32_t function, label;
    bool selects;
} walk;

static void follow(void *user, const wb_parsed *parsed) {
    walk *w = user;
    counter *c = w->counter;
    const uint32_t *at = parsed->words;
    SpvOp op = wb_opcode(at);
    if (op == SpvOpFunction) *w = (walk){.counter = c, .function = parsed->result};
    if (op == SpvOpLabel) {
        *w = (walk){.counter = c, .function = w->function, .label = parsed->result};
        if (!c->blocks[w->label].region)
            c->blocks[w->label].region = new_region(c, w->function != c->entry);
    }
    block *b = &c->blocks[w->label];
    if (op == SpvOpSelectionMerge || op == SpvOpLoopMerge) reach(c, at[1], b->region, false);
    if (op == SpvOpSelectionMerge) w->selects = true;
    if (op == SpvOpLoopMerge) {
        b->region = new_region(c, true);
        reach(c, at[2], b->region, false);
    }
    if (op != SpvOpBranch && op != SpvOpBranchConditional && op != SpvOpSwitch) return;
    size_t first = op != SpvOpBranch;
    for (size_t i = first; i < parsed->id_count; i++)
        reach(c, parsed->ids[i], b->region, w->selects && parsed->id_count > 2);
}

static void plan_tallies(counter *c) {
    block everywhere;
    give_bit(c, &everywhere, 0);
    walk w = {.counter = c};
    wb_parse(&c->module, follow, &w);
    WB_EACH_INSTRUCTION(at, &c->module) {
        if (wb_opcode(at) == SpvOpLabel && c->weights[at[1]]) give_tally(c, at[1]);
    }
}

/* ---- The code ---- */

static void count_block(counter *c, const block *b) {
    uint32_t variable = c->variables[b->tally - 1];
    uint32_t amount = wb_put_float(&c->module, (float)b->amount);
    uint32_t before = WB_VALUE(c, SpvOpLoad, c->real, variable);
    uint32_t live = WB_VALUE(c, SpvOpLoad, c->real, c->live);
    uint32_t more = WB_VALUE(c, SpvOpFMul, c->real, live, amount);
    uint32_t after = WB_VALUE(c, SpvOpFAdd, c->real, before, more);
    wb_put(&c->module.code, SpvOpStore, WB_WORDS(variable, after));
}

/* The tally that this frame draws in a channel. */
static uint32_t choose_tally(counter *c, uint32_t frame, size_t channel) {
    uint32_t chosen = wb_put_float(&c->module, 0);
    for (size_t i = channel, f = 0; i < c->result.count; i += c->result.channels, f++) {
        uint32_t tally = WB_VALUE(c, SpvOpLoad, c->real, c->variables[i]);
        if (f > 0) {
            uint32_t boolean = wb_put_type(&c->module, SpvOpTypeBool, (const uint32_t[]){0}, 0);
            uint32_t number = wb_put_float(&c->module, (float)f);
            uint32_t is_due = WB_VALUE(c, SpvOpFOrdEqual, boolean, frame, number);
            tally = WB_VALUE(c, SpvOpSelect, c->real, is_due, tally, chosen);
        }
        chosen = tally;
    }
    return chosen;
}

/* A value of `type`, which is a float or a vector or array, that starts with the frame's tallies.
 */
static uint32_t as_colour(counter *c, uint32_t type, uint32_t frame) {
    const uint32_t *definition = wb_definition(&c->module, type);
    if (wb_opcode(definition) == SpvOpTypeFloat) return choose_tally(c, frame, 0);
    bool is_vector = wb_opcode(definition) == SpvOpTypeVector;
    uint32_t whole = wb_put_zero(&c->module, type);
    for (uint32_t i = 0; i < (is_vector ? c->result.channels : 1); i++) {
        uint32_t part = is_vector ? choose_tally(c, frame, i) : as_colour(c, definition[2], frame);
        whole = WB_VALUE(c, SpvOpCompositeInsert, type, part, whole, i);
    }
    return whole;
}

static size_t count_channels(const wb_module *module, uint32_t type) {
    const uint32_t *definition = wb_definition(module, type);
    if (wb_opcode(definition) == SpvOpTypeArray) return count_channels(module, definition[2]);
    if (wb_opcode(definition) != SpvOpTypeVector) return 1;
    return definition[3] < MOST_CHANNELS ? definition[3] : MOST_CHANNELS;
}

static void stop_counting(counter *c) {
    uint32_t zero = wb_put_float(&c->module, 0);
    wb_put(&c->module.code, SpvOpStore, WB_WORDS(c->live, zero));
}

static void leave_function(counter *c) {
    if (c->function[2] == c->entry) {
        uint32_t frame =
            c->shift.variable ? wb_load_shift(&c->module, c->shift, WB_SHIFT_WEIGHT) : 0;
        uint32_t colour = as_colour(c, c->colour_type, frame);
        wb_put(&c->module.code, SpvOpStore, WB_WORDS(c->colour, colour));
    }
    wb_put_return(&c->module, &c->module.code, c->function);
}

static bool opens_block(SpvOp op) {
    return op == SpvOpPhi || op == SpvOpVariable || op == SpvOpLine || op == SpvOpNoLine;
}

static void count_functions(counter *c) {
    const block *owed = NULL;
    WB_EACH_INSTRUCTION(at, &c->module) {
        SpvOp op = wb_opcode(at);
        if (op == SpvOpFunction) c->function = at;
        if (!c->function) continue;
        if (owed && !opens_block(op)) {
            count_block(c, owed);
            owed = NULL;
        }
        if (op == SpvOpLabel && c->blocks[at[1]].tally) owed = &c->blocks[at[1]];
        if (wb_discards(op)) stop_counting(c);
        if (op == SpvOpReturn || op == SpvOpKill || op == SpvOpTerminateInvocation)
            leave_function(c);
        else if (!wb_discards(op))
            wb_copy(&c->module.code, at);
    }
}

static void declare_variables(counter *c, uint32_t binding) {
    c->real = wb_put_type(&c->module, SpvOpTypeFloat, WB_WORDS(32));
    uint32_t zero = wb_put_float(&c->module, 0), one = wb_put_float(&c->module, 1);
    uint32_t pointer =
        wb_put_type(&c->module, SpvOpTypePointer, WB_WORDS(SpvStorageClassPrivate, c->real));
    c->variables = wb_alloc(c->result.count + 2, sizeof *c->variables);
    for (size_t i = 0; i < c->result.count; i++)
        c->variables[i] =
            WB_GLOBAL(c, SpvOpVariable, pointer, SpvStorageClassPrivate, i ? zero : one);
    c->live = WB_GLOBAL(c, SpvOpVariable, pointer, SpvStorageClassPrivate, one);
    if (c->result.count > c->result.channels) c->shift = wb_declare_shift(&c->module, binding);
    c->variables[c->result.count] = c->live;
    c->variables[c->result.count + 1] = c->shift.variable;
}

static wb_bytes assemble(counter *c) {
    wb_bytes out = wb_module_header(&c->module);
    WB_EACH_INSTRUCTION(at, &c->module) {
        SpvOp op = wb_opcode(at);
        if (op == SpvOpFunction) break;
        if (op == SpvOpDecorate) wb_flush(&out, &c->module.decorations);
        /* 16 bits could not hold a tally. */
        if (op == SpvOpDecorate && at[1] == c->colour && at[2] == SpvDecorationRelaxedPrecision)
            continue;
        wb_copy(&out, at);
        if (op == SpvOpEntryPoint && wb_lists_all_globals(&c->module))
            wb_extend(&out, at, c->variables, c->result.count + (c->shift.variable ? 2 : 1));
    }
    wb_flush(&out, &c->module.globals);
    wb_flush(&out, &c->module.code);
    return out;
}

wb_tallied wb_tally_blocks(const wb_bytes *spirv, uint32_t binding) {
    counter c = {.module = wb_module_open(spirv)};
    WB_EACH_INSTRUCTION(at, &c.module) {
        if (wb_opcode(at) == SpvOpEntryPoint) c.entry = at[2];
        if (!wb_is_colour_output(&c.module, at)) continue;
        c.colour = at[2];
        c.colour_type = wb_definition(&c.module, at[1])[3];
    }
    if (!c.colour) return c.result;
    c.result.channels = count_channels(&c.module, c.colour_type);
    c.weights = wb_weigh_blocks(&c.module);
    c.blocks = wb_alloc(c.module.bound, sizeof *c.blocks);
    plan_tallies(&c);
    declare_variables(&c, binding);
    count_functions(&c);
    c.result.spirv = assemble(&c);
    free(c.variables);
    free(c.regions);
    free(c.blocks);
    free(c.weights);
    wb_module_close(&c.module);
    return c.result;
}

void wb_tallied_free(wb_tallied *tallied) {
    wb_bytes_free(&tallied->spirv);
    free(tallied->tallies);
}
