/* Each block of the shader adds its weight to a counter, and the counter is drawn in place of the
 * colour. So loops and branches count as they run. A discard stops the counter and not the pixel,
 * which has to be drawn to be read. The colour is then dead code, which the driver drops. */
#include "measure/wave.h"

#include "measure/weights.h"

#include <math.h>
#include <string.h>

enum { WAVE_WIDTH = 8, WAVE_HEIGHT = 4, WAVE_OVERHEAD = 8 };

typedef struct counter {
    wb_module module;
    uint32_t *weights;
    uint32_t real, entry;
    uint32_t total, live; /* private floats. The total starts at 1, so 0 is "not covered". */
    uint32_t colour, colour_type;
    const uint32_t *function; /* the one being copied */
} counter;

static void add_weight(counter *c, uint32_t weight) {
    uint32_t constant = wb_put_float(&c->module, (float)weight);
    uint32_t before = WB_VALUE(c, SpvOpLoad, c->real, c->total);
    uint32_t live = WB_VALUE(c, SpvOpLoad, c->real, c->live);
    uint32_t more = WB_VALUE(c, SpvOpFMul, c->real, live, constant);
    uint32_t after = WB_VALUE(c, SpvOpFAdd, c->real, before, more);
    wb_put(&c->module.code, SpvOpStore, WB_WORDS(c->total, after));
}

/* The value of `type`, which is a float or a vector or array, with `first` as its first float. */
static uint32_t starting_with(counter *c, uint32_t type, uint32_t first) {
    const uint32_t *definition = wb_definition(&c->module, type);
    if (wb_opcode(definition) == SpvOpTypeFloat) return first;
    uint32_t part = starting_with(c, definition[2], first), zero = wb_put_zero(&c->module, type);
    return WB_VALUE(c, SpvOpCompositeInsert, type, part, zero, 0);
}

static void stop_counting(counter *c) {
    uint32_t zero = wb_put_float(&c->module, 0);
    wb_put(&c->module.code, SpvOpStore, WB_WORDS(c->live, zero));
}

static void leave_function(counter *c) {
    if (c->function[2] == c->entry) {
        uint32_t colour =
            starting_with(c, c->colour_type, WB_VALUE(c, SpvOpLoad, c->real, c->total));
        wb_put(&c->module.code, SpvOpStore, WB_WORDS(c->colour, colour));
    }
    wb_put_return(&c->module, &c->module.code, c->function);
}

static bool opens_block(SpvOp op) {
    return op == SpvOpPhi || op == SpvOpVariable || op == SpvOpLine || op == SpvOpNoLine;
}

static void count_functions(counter *c) {
    uint32_t owed = 0;
    WB_EACH_INSTRUCTION(at, &c->module) {
        SpvOp op = wb_opcode(at);
        if (op == SpvOpFunction) c->function = at;
        if (!c->function) continue;
        if (owed && !opens_block(op)) {
            add_weight(c, owed);
            owed = 0;
        }
        if (op == SpvOpLabel) owed = c->weights[at[1]];
        if (wb_discards(op)) stop_counting(c);
        if (op == SpvOpReturn || op == SpvOpKill || op == SpvOpTerminateInvocation)
            leave_function(c);
        else if (!wb_discards(op))
            wb_copy(&c->module.code, at);
    }
}

static wb_bytes assemble(counter *c) {
    wb_bytes out = wb_module_header(&c->module);
    WB_EACH_INSTRUCTION(at, &c->module) {
        SpvOp op = wb_opcode(at);
        if (op == SpvOpFunction) break;
        /* 16 bits could not hold the count. */
        if (op == SpvOpDecorate && at[1] == c->colour && at[2] == SpvDecorationRelaxedPrecision)
            continue;
        wb_copy(&out, at);
        if (op == SpvOpEntryPoint && wb_lists_all_globals(&c->module))
            wb_extend(&out, at, WB_WORDS(c->total, c->live));
    }
    wb_bytes_append(&out, c->module.globals.data, c->module.globals.size);
    wb_bytes_append(&out, c->module.code.data, c->module.code.size);
    return out;
}

static wb_bytes instrument(const wb_bytes *spirv) {
    counter c = {.module = wb_module_open(spirv)};
    c.weights = wb_weigh_blocks(&c.module);
    WB_EACH_INSTRUCTION(at, &c.module) {
        if (wb_opcode(at) == SpvOpEntryPoint) c.entry = at[2];
        if (!wb_is_colour_output(&c.module, at)) continue;
        c.colour = at[2];
        c.colour_type = wb_definition(&c.module, at[1])[3];
    }
    c.real = wb_put_type(&c.module, SpvOpTypeFloat, WB_WORDS(32));
    uint32_t one = wb_put_float(&c.module, 1);
    uint32_t pointer =
        wb_put_type(&c.module, SpvOpTypePointer, WB_WORDS(SpvStorageClassPrivate, c.real));
    c.total = WB_GLOBAL(&c, SpvOpVariable, pointer, SpvStorageClassPrivate, one);
    c.live = WB_GLOBAL(&c, SpvOpVariable, pointer, SpvStorageClassPrivate, one);
    wb_bytes counting = {0};
    if (c.colour) {
        count_functions(&c);
        counting = assemble(&c);
    }
    free(c.weights);
    wb_module_close(&c.module);
    return counting;
}

static double mean_of_waves(const wb_image *counts) {
    double sum = 0, waves = 0;
    for (uint32_t top = 0; top < counts->height; top += WAVE_HEIGHT)
        for (uint32_t left = 0; left < counts->width; left += WAVE_WIDTH) {
            float dearest = 0;
            for (uint32_t y = top; y < top + WAVE_HEIGHT && y < counts->height; y++)
                for (uint32_t x = left; x < left + WAVE_WIDTH && x < counts->width; x++)
                    dearest = fmaxf(dearest, *wb_pixel(counts, x, y));
            if (dearest < 1) continue;
            sum += dearest - 1 + WAVE_OVERHEAD;
            waves++;
        }
    return waves > 0 ? sum / waves : NAN;
}

bool wb_measure_waves(wb_renderer *renderer, wb_key scene, const wb_bytes *spirv,
                      double *operations, wb_error *error) {
    wb_bytes counting = instrument(spirv);
    if (!counting.size) return wb_fail(error, "the shader writes no colour at location 0");
    wb_key_add_text(&scene, "waves 1");
    wb_key_add(&scene, counting.data, counting.size);
    bool measured = wb_cache_load_exactly(scene, operations, sizeof *operations);
    if (!measured) {
        wb_program *program = wb_program_create(renderer, &counting);
        wb_image counts;
        measured = wb_render(program, WB_TARGET_RAW, &counts, error);
        *operations = mean_of_waves(&counts);
        if (measured) wb_cache_store(scene, operations, sizeof *operations);
        wb_image_free(&counts);
        wb_program_destroy(program);
    }
    wb_bytes_free(&counting);
    return measured;
}
