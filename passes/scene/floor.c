#include "scene/floor.h"

enum { PERIODS = 16 };

/* Footprints run evenly over this many octaves. */
#define NEAREST 0.04f
#define OCTAVES 7.0f

static bool is_axis(const void *context, bl_ref ref) {
    const bl_floor *floor = context;
    for (uint32_t axis = 0; axis < floor->axes; axis++)
        if (floor->coordinates[axis] == ref) return true;
    return false;
}

static void fill(const bl_evaluator *e) {
    for (uint32_t i = 0; i < e->leaves.count; i++) {
        bl_scalar *lanes = bl_lanes(e, e->leaves.at[i]);
        for (uint32_t k = 0; k < BL_FLOOR_LANES; k++)
            lanes[k].f = bl_exp2f(1 - 5 * bl_random(8 + i, k / 4));
    }
}

void bl_lay_floor(bl_graph *g, bl_floor *floor) {
    for (uint32_t q = 0; q < BL_FLOOR_QUADS; q++) {
        float size = NEAREST * bl_exp2f(OCTAVES * (float)q / BL_FLOOR_QUADS);
        float slant = 0.2f + 0.8f * bl_random(1, q);
        for (uint32_t axis = 0; axis < floor->axes; axis++) {
            float heading = 6.2831853f * bl_random(2, q) + 1.5707963f * (float)axis;
            float x = size * slant * bl_cosf(heading), y = size * bl_sinf(heading);
            floor->slopes[q][axis][0] = x, floor->slopes[q][axis][1] = y;
            floor->footprint[q] += x * x + y * y;
        }
    }
    bl_ref roots[2 + BL_FLOOR_AXES] = {floor->root, floor->setting};
    for (uint32_t axis = 0; axis < floor->axes; axis++) roots[2 + axis] = floor->periods[axis];
    floor->e = bl_evaluator_create(
        g, roots, 2 + floor->axes,
        (bl_evaluation){.lanes = BL_FLOOR_LANES, .cut = is_axis, .context = floor});
    fill(&floor->e);
    bl_evaluate(&floor->e, BL_HOLD_NOTHING);
}

/* Far quads lie further out as well, which shows up a pattern that grows. */
static void place(const bl_floor *floor, uint32_t axis, bl_pixel_sample at) {
    bl_scalar *lanes = bl_lanes(&floor->e, floor->coordinates[axis]);
    const bl_scalar *period = bl_lanes(&floor->e, floor->periods[axis]);
    for (uint32_t k = 0; k < BL_FLOOR_LANES; k++) {
        const float *slope = floor->slopes[k / 4][axis];
        float reach = floor->footprint[k / 4] < BL_FAR_FOOTPRINT ? PERIODS : 4 * PERIODS;
        lanes[k].f =
            period[k].f * (reach * bl_random(3 + axis, k / 4) + slope[0] * ((float)(k & 1) + at.x) +
                           slope[1] * ((float)(k >> 1 & 1) + at.y));
    }
}

void bl_run_floor(const bl_floor *floor, float setting, const bl_pixel_sample *samples,
                  unsigned count, float out[BL_FLOOR_LANES]) {
    bl_scalar *settings = bl_lanes(&floor->e, floor->setting);
    for (uint32_t k = 0; k < BL_FLOOR_LANES; k++) out[k] = 0, settings[k].f = setting;
    for (unsigned i = 0; i < count; i++) {
        for (uint32_t axis = 0; axis < floor->axes; axis++) place(floor, axis, samples[i]);
        bl_evaluate(&floor->e, BL_HOLD_NOTHING);
        const bl_scalar *values = bl_lanes(&floor->e, floor->root);
        for (uint32_t k = 0; k < BL_FLOOR_LANES; k++) out[k] += values[k].f / (float)count;
    }
}
