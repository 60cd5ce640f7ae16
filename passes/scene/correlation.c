#include "scene/correlation.h"

#include "ir/evaluate.h"

#include <math.h>

/* Sampling visits so many imaginary pixels, takes so many samples in each, and looks so many nodes
 * back from the operands. What lies further back counts as an input. */
enum { PIXELS = 16, SAMPLES = 16, LANES = PIXELS * SAMPLES, HORIZON = 192 };
#define INPUT_RANGE 8.0f /* a float input lies between 0 and this */
#define PIXEL_SIZE 0.1f  /* and varies by this much within a pixel */
#define NEGLIGIBLE 0.2   /* about three standard errors */

typedef struct horizon {
    uint32_t *seen;
} horizon;

static bool is_past_horizon(const void *context, bl_ref ref) {
    (void)ref;
    return ++*((const horizon *)context)->seen > HORIZON;
}

static void fill_leaf(const bl_facts *f, const bl_evaluator *e, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bl_scalar *lanes = bl_lanes(e, ref);
    float size = bl_is(f, ref, BL_VARIES) ? PIXEL_SIZE : 0;
    for (uint32_t i = 0; i < LANES; i++) {
        float centre = bl_random(n->hash, LANES + i / SAMPLES);
        if (n->type == BL_FLOAT)
            lanes[i].f = INPUT_RANGE * centre + size * bl_random(n->hash, i);
        else
            lanes[i].u = centre < 0.5f;
    }
}

/* NaN where either is constant or not finite. */
static double correlation_in_pixel(const bl_scalar *a, const bl_scalar *b) {
    double mean_a = 0, mean_b = 0, aa = 0, ab = 0, bb = 0;
    for (int i = 0; i < SAMPLES; i++) mean_a += a[i].f, mean_b += b[i].f;
    for (int i = 0; i < SAMPLES; i++) {
        double x = a[i].f - mean_a / SAMPLES, y = b[i].f - mean_b / SAMPLES;
        aa += x * x, ab += x * y, bb += y * y;
    }
    return aa * bb > 0 ? ab / sqrt(aa * bb) : NAN;
}

float bl_sampled_correlation(const bl_facts *f, bl_ref a, bl_ref b) {
    uint32_t seen = 0, count = 0;
    bl_evaluator e = bl_evaluator_create(
        f->g, (bl_ref[]){a, b}, 2,
        (bl_evaluation){LANES, .cut = is_past_horizon, .context = &(horizon){&seen}});
    for (uint32_t i = 0; i < e.leaves.count; i++) fill_leaf(f, &e, e.leaves.at[i]);
    bl_evaluate(&e, BL_HOLD_NOTHING);
    double sum = 0;
    for (size_t first = 0; first < LANES; first += SAMPLES) {
        double rho = correlation_in_pixel(bl_lanes(&e, a) + first, bl_lanes(&e, b) + first);
        if (isfinite(rho)) sum += rho, count++;
    }
    return fabs(sum) > NEGLIGIBLE * count ? (float)(sum / count) : 0;
}
