/* A pattern that is the same in every pixel is worked out here. A random one is worked out in the
 * shader, from its cells and a hash of the pixel, by the formulas of sampling/formulas.inc. */
#include "rules/samples/offsets.h"

#include "ir/library.h"

#include <math.h>

#define FORMULA(g, ...) BL_BUILTIN(g, __VA_ARGS__).at[0]

enum { HALF_WORD = 16, HALF_MASK = 0xffff };

static bl_ref frame_seed(bl_rewriter *r) {
    bl_graph *g = r->g;
    bl_ref seed = r->s->seed;
    if (!seed) return bl_int(g, 0);
    bl_type type = bl_at(g, seed)->type;
    if (type == BL_BOOL) return bl_select(g, seed, bl_int(g, 1), bl_int(g, 0));
    return FORMULA(g, "bl_scramble", type == BL_FLOAT ? bl_op1(g, BL_TO_BITS, seed) : seed);
}

static bl_ref pixel_number(bl_graph *g, uint32_t axis) {
    return bl_op1(g, BL_F2S, bl_intern(g, BL_COORD, BL_FLOAT, axis, NULL, 0));
}

/* A region that takes derivatives needs neighbours to move alike, so all pixels get one seed. */
static bl_ref pixel_seed(bl_rewriter *r, const bl_region *region) {
    bl_graph *g = r->g;
    bl_ref row = bl_op2(g, BL_SHL, pixel_number(g, 1), bl_int(g, HALF_WORD));
    bl_ref pixel = region->uses_quad ? bl_int(g, 0) : bl_op2(g, BL_IADD, row, pixel_number(g, 0));
    return FORMULA(g, "bl_subseed", frame_seed(r), pixel);
}

bl_offsets bl_offsets_for(bl_rewriter *r, const bl_region *region, unsigned count) {
    const bl_settings *settings = r->s->settings;
    bl_offsets o = {.r = r,
                    .sampling = {settings->pattern, settings->filter, settings->sigma, count},
                    .cells = BL_NEW(r->g->arena, bl_cell, count)};
    bl_pattern_cells(settings->pattern, count, 0, o.cells);
    if (bl_pattern_is_random(settings->pattern)) {
        o.seed = pixel_seed(r, region);
    } else {
        o.fixed = BL_NEW(r->g->arena, bl_pixel_sample, count);
        bl_pixel_samples(&o.sampling, o.cells, 0, o.fixed);
    }
    return o;
}

/* Entry `index` of two lists of numbers, which are stored as the halves of one list of words. */
static void look_up(const bl_offsets *o, bl_ref index, const bl_point *list, bl_ref pair[2]) {
    bl_graph *g = o->r->g;
    unsigned count = o->sampling.count;
    double low = list->x, high = low;
    for (unsigned i = 0; i < count; i++) {
        low = fmin(low, fmin(list[i].x, list[i].y));
        high = fmax(high, fmax(list[i].x, list[i].y));
    }
    double step = high > low ? (high - low) / HALF_MASK : 1;
    bl_ref *words = BL_NEW(g->arena, bl_ref, count);
    bool differ = false;
    for (unsigned i = 0; i < count; i++) {
        words[i] = bl_int(g, (uint32_t)lround((list[i].x - low) / step) |
                                 (uint32_t)lround((list[i].y - low) / step) << HALF_WORD);
        differ |= words[i] != words[0];
    }
    const bl_node *n = bl_at(g, index);
    bl_ref word = n->op == BL_CONST ? words[n->imm]
                  : differ          ? bl_pick(g, index, words, count)
                                    : words[0];
    bl_ref halves[] = {bl_op2(g, BL_IAND, word, bl_int(g, HALF_MASK)),
                       bl_op2(g, BL_SHR, word, bl_int(g, HALF_WORD))};
    for (int i = 0; i < 2; i++)
        pair[i] = bl_offset(g, bl_scale(g, bl_op1(g, BL_S2F, halves[i]), (float)step), (float)low);
}

static bl_ref shutter_time(const bl_offsets *o, bl_ref index, bl_ref phase) {
    bl_graph *g = o->r->g;
    unsigned count = o->sampling.count;
    return FORMULA(g, "bl_shutter_time", index, bl_int(g, count),
                   bl_int(g, bl_scattering_stride(count)), phase);
}

static bl_placed_sample place_fixed(const bl_offsets *o, bl_ref index) {
    bl_graph *g = o->r->g;
    unsigned count = o->sampling.count;
    bl_point *places = BL_NEW(g->arena, bl_point, count);
    bl_ref *weights = BL_NEW(g->arena, bl_ref, count);
    for (unsigned i = 0; i < count; i++) {
        places[i] = (bl_point){o->fixed[i].x, o->fixed[i].y};
        weights[i] = bl_float(g, o->fixed[i].weight * (float)count);
    }
    bl_placed_sample sample = {.offset[2] = shutter_time(o, index, bl_float(g, 0.5f)),
                               .weight = bl_float(g, 1)};
    look_up(o, index, places, sample.offset);
    const bl_node *n = bl_at(g, index);
    if (!bl_sampling_is_even(&o->sampling))
        sample.weight = n->op == BL_CONST ? weights[n->imm] : bl_pick(g, index, weights, count);
    return sample;
}

/* The sample's point in the unit square. */
static void scatter(const bl_offsets *o, bl_ref index, bl_ref point[2]) {
    bl_graph *g = o->r->g;
    unsigned count = o->sampling.count;
    bl_point *centres = BL_NEW(g->arena, bl_point, count),
             *extents = BL_NEW(g->arena, bl_point, count);
    for (unsigned i = 0; i < count; i++) {
        centres[i] = (bl_point){o->cells[i].x, o->cells[i].y};
        extents[i] = (bl_point){o->cells[i].width, o->cells[i].height};
    }
    bl_ref centre[2], extent[2], slide = bl_float(g, bl_pattern_slides(o->sampling.pattern));
    look_up(o, index, centres, centre);
    look_up(o, index, extents, extent);
    for (uint32_t axis = 0; axis < 2; axis++)
        point[axis] = FORMULA(g, "bl_scatter", centre[axis], extent[axis], slide, o->seed, index,
                              bl_int(g, axis));
}

static bl_placed_sample place_random(const bl_offsets *o, bl_ref index) {
    bl_graph *g = o->r->g;
    bl_ref point[2], filter = bl_int(g, o->sampling.filter);
    bl_ref reach = bl_float(g, (float)bl_sampling_reach(&o->sampling));
    scatter(o, index, point);
    bl_ref x = FORMULA(g, "bl_warp_x", filter, reach, point[0]);
    bl_ref y = FORMULA(g, "bl_warp_y", filter, reach, x, point[1]);
    bl_ref time = shutter_time(o, index, FORMULA(g, "bl_shutter_phase", o->seed));
    float scale = (float)(2 * o->sampling.sigma);
    return (bl_placed_sample){{bl_scale(g, x, scale), bl_scale(g, y, scale), time},
                              FORMULA(g, "bl_warp_weight", filter, reach, x, y)};
}

bl_placed_sample bl_place_sample(const bl_offsets *offsets, bl_ref index) {
    return offsets->fixed ? place_fixed(offsets, index) : place_random(offsets, index);
}
