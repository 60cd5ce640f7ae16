#include "plan/probe.h"

#include "ir/build.h"
#include "sampling/samples.h"

#include <math.h>

enum { PIXELS = BL_PROBE_PIXELS, SAMPLES = 24, FEW_EVERY = 4 };

#define FINEST_FOOTPRINT (-10.0f) /* log2 of an input's change per pixel, at the first level */
#define LEVEL_STEP 1.4f
#define SCREEN 300.0f /* pixels from an input's zero to a quad, at most */
#define LARGEST_PHASE 30000.0f
#define NEAR_FIELD 0.3     /* of the worst level's squared error, at most */
#define NOISE_FLOOR 0.025f /* the squared share that the probe's own few samples account for */

/* A leaf over one quad: a value, and its change per pixel and per shutter. */
typedef struct plane {
    float value, x, y, t;
} plane;

static bool is_held(const void *facts, bl_ref ref) {
    return bl_is_exempt(facts, ref);
}

/* The loads by which gl_FragCoord is divided, or multiplied inversely, hold the picture's size. */
static bl_map find_sizes(const bl_facts *f) {
    bl_map sizes = {0};
    for (uint32_t i = 0; i < f->order.count; i++) {
        const bl_node *n = bl_at(f->g, f->order.at[i]);
        if (n->op != BL_DIV || bl_at(f->g, n->args[1])->varies) continue;
        bl_affine form = bl_affine_of(f, n->args[0]);
        if (bl_at(f->g, form.base)->op != BL_COORD || !bl_is_float(f->g, form.scale, NULL))
            continue;
        bl_refs cone = bl_cone(f->g, &n->args[1], 1, NULL, NULL);
        for (uint32_t k = 0; k < cone.count; k++) bl_map_set(f->g->arena, &sizes, cone.at[k], 1);
    }
    return sizes;
}

static plane draw(const bl_subject *s, const bl_map *sizes, bl_ref leaf, uint32_t index,
                  uint32_t quad) {
    const bl_node *n = bl_at(s->g, leaf);
    uint32_t level = 4 * quad / BL_PROBE_LEVEL_PIXELS;
    float u = bl_random(index, 4 * quad), v = bl_random(index, 4 * quad + 1) - 0.5f;
    float w = bl_random(index, 4 * quad + 2) - 0.5f, size = bl_exp2f(9.5f - 0.45f * (float)level);
    if (n->op == BL_COORD)
        return (plane){floorf(u * size), n->imm ? 0.0f : 1.0f, n->imm ? 1.0f : 0.0f, 0};
    if (n->op == BL_PART && bl_map_get(sizes, n->args[0])) return (plane){size, 0, 0, 0};
    if (n->op != BL_INPUT)
        return (plane){0.05f + 2 * u * u, 0, 0, leaf == s->time ? s->settings->shutter : 0};
    float slope =
        bl_exp2f(FINEST_FOOTPRINT + LEVEL_STEP * ((float)level + bl_random(0, 4 * quad + 3)));
    float stretch = 1 + 3 * bl_random(1, 4 * quad + 3);
    return (plane){slope * SCREEN * (3 * u - 1), slope * 2 * v, slope * 2 * w * stretch, 0};
}

static plane *draw_scene(const bl_subject *s, bl_refs leaves) {
    bl_map sizes = find_sizes(&s->facts);
    plane *planes = BL_NEW(s->g->arena, plane, (size_t)leaves.count * PIXELS / 4);
    for (uint32_t i = 0; i < leaves.count * PIXELS / 4; i++)
        planes[i] =
            draw(s, &sizes, leaves.at[i / (PIXELS / 4)], i / (PIXELS / 4), i % (PIXELS / 4));
    return planes;
}

static void run_at(const bl_evaluator *e, const plane *planes, bl_pixel_sample at) {
    for (uint32_t i = 0; i < e->leaves.count; i++) {
        bl_scalar *lanes = bl_lanes(e, e->leaves.at[i]);
        bool is_float = bl_at(e->g, e->leaves.at[i])->type == BL_FLOAT;
        for (uint32_t k = 0; k < PIXELS; k++) {
            const plane *p = &planes[(i * PIXELS + k) / 4];
            float x = at.x + 0.5f + (float)(k & 1), y = at.y + 0.5f + (float)(k >> 1 & 1);
            float value = p->value + p->x * x + p->y * y + p->t * at.time;
            if (is_float)
                lanes[k].f = value;
            else
                lanes[k].u = value > 0.5f;
        }
    }
    bl_evaluate(e);
}

static void accumulate(float *restrict sums, const bl_scalar *lanes, bl_type type, float weight) {
    if (type == BL_FLOAT)
        for (uint32_t k = 0; k < PIXELS; k++) sums[k] += weight * lanes[k].f;
    else
        for (uint32_t k = 0; k < PIXELS; k++) sums[k] += weight * (float)lanes[k].i;
}

/* A made-up scene can take a phase to where a float has no fraction left. Such pixels, and those
 * where the shader gives no number, say nothing about a rule: their truth is NaN. */
static void drop_imprecise(bl_probe *p) {
    const bl_facts *f = &p->s->facts;
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        bool repeats = bl_kind_of(f, ref) == BL_KIND_WRAP || bl_kind_of(f, ref) == BL_KIND_WAVE;
        for (uint32_t a = 0; p->truth[ref] && a < n->count; a++) {
            const float *inherited = p->truth[n->args[a]];
            const bl_scalar *phase = repeats && !a ? bl_lanes(&p->centre, n->args[a]) : NULL;
            bool is_side = n->op == BL_SELECT && a;
            for (uint32_t k = 0; k < PIXELS; k++)
                if ((phase && fabsf(phase[k].f) > LARGEST_PHASE) ||
                    (inherited && !is_side && isnan(inherited[k])))
                    p->truth[ref][k] = NAN;
        }
    }
}

bl_probe bl_probe_create(const bl_subject *s) {
    bl_arena *arena = s->g->arena;
    const bl_facts *f = &s->facts;
    bl_probe p = {s, bl_evaluator_create(s->g, s->roots.at, s->roots.count, PIXELS, is_held, f),
                  BL_NEW(arena, float *, f->count), BL_NEW(arena, float *, f->count)};
    const plane *planes = draw_scene(s, p.centre.leaves);
    bl_pixel_sample samples[SAMPLES];
    bl_unshared_lattice(SAMPLES, s->sigma, samples);
    for (uint32_t j = 0; j < SAMPLES; j++) {
        run_at(&p.centre, planes, samples[j]);
        for (uint32_t i = 0; i < p.centre.order.count; i++) {
            bl_ref ref = p.centre.order.at[i];
            bl_type type = bl_at(s->g, ref)->type;
            if (!bl_is(f, ref, BL_ROUGH) || (type != BL_FLOAT && type != BL_BOOL)) continue;
            if (!j)
                p.truth[ref] = BL_NEW(arena, float, PIXELS),
                p.few[ref] = BL_NEW(arena, float, PIXELS);
            accumulate(p.truth[ref], bl_lanes(&p.centre, ref), type, 1.0f / SAMPLES);
            if (j % FEW_EVERY == 1)
                accumulate(p.few[ref], bl_lanes(&p.centre, ref), type, (float)FEW_EVERY / SAMPLES);
        }
    }
    run_at(&p.centre, planes, (bl_pixel_sample){0});
    drop_imprecise(&p);
    return p;
}

const float *bl_probe_values(bl_probe *p, bl_ref ref) {
    bl_graph *g = p->s->g;
    return &bl_evaluate_also(&p->centre, bl_as_number(g, ref))->f;
}

/* Mean squares over one level's pixels. */
typedef struct level {
    double plain, error, spread;
} level;

static level measure_level(const float *truth, const float *plain, const float *values) {
    double sum = 0, squares = 0, count = 1e-9;
    level l = {0};
    for (uint32_t k = 0; k < BL_PROBE_LEVEL_PIXELS; k++) {
        if (!isfinite(truth[k]) || !isfinite(plain[k])) continue;
        double miss = isfinite(values[k]) ? (double)values[k] - truth[k] : 1e18,
               own = (double)plain[k] - truth[k];
        l.plain += own * own, l.error += miss * miss;
        sum += plain[k], squares += (double)plain[k] * plain[k], count++;
    }
    l.spread = fmax(squares - sum * sum / count, l.plain) + 1e-3 * squares + 1e-3 * count;
    return l;
}

/* Every level that aliases counts alike, so that a sure far field cannot hide bad edges. */
bl_score bl_probe_score(bl_probe *p, bl_ref ref, const float *values) {
    const float *truth = p->truth[ref], *plain = bl_probe_values(p, ref);
    if (!truth) return (bl_score){0};
    level levels[BL_PROBE_LEVELS];
    double worst = 0, errors = 0, plains = 0, excess = 0, near_errors = 0, near_plains = 1e-30;
    for (size_t i = 0; i < BL_PROBE_LEVELS; i++) {
        size_t first = i * BL_PROBE_LEVEL_PIXELS;
        levels[i] = measure_level(truth + first, plain + first, values + first);
        worst = fmax(worst, levels[i].plain / levels[i].spread);
    }
    for (const level *l = levels; l < levels + BL_PROBE_LEVELS; l++) {
        double weight = 1 / (l->plain + (0.15 * worst + 1e-4) * l->spread);
        errors += weight * l->error, plains += weight * l->plain;
        if (l->plain < NEAR_FIELD * worst * l->spread)
            near_errors += l->error / l->spread, near_plains += l->plain / l->spread;
        excess = fmax(excess, l->error / (1.2 * l->plain + (0.03 * worst + 2e-4) * l->spread));
    }
    double share =
        plains > 0 ? sqrt(fmax(errors / plains - NOISE_FLOOR, 0.1 * errors / plains)) : 0;
    return (bl_score){worst > 2e-4, excess <= 1, (float)fmin(share, 1e6),
                      (float)fmin(sqrt(near_errors / near_plains), 1e6)};
}

bl_score bl_probe_transparency(bl_probe *p, bl_ref ref) {
    const bl_node *n = bl_at(p->s->g, ref);
    const bl_scalar *in[8] = {0};
    bl_scalar out[PIXELS];
    for (uint32_t i = 0; i < 3 || i < n->count; i++) {
        bl_ref arg = n->args[i < n->count ? i : 0];
        in[i] = (const bl_scalar *)(p->truth[arg] ? p->truth[arg] : bl_probe_values(p, arg));
    }
    bool is_logic = n->op == BL_SELECT || n->op == BL_AND || n->op == BL_OR;
    if (!is_logic) bl_compute(n->op, in, n->count, out, PIXELS);
    for (uint32_t k = 0; is_logic && k < PIXELS; k++) {
        float c = in[0][k].f, yes = n->op == BL_OR ? 1 : in[1][k].f;
        float no = n->op == BL_AND ? 0 : in[n->op == BL_OR ? 1 : 2][k].f;
        out[k].f = !isfinite(yes) ? no : !isfinite(no) ? yes : no + c * (yes - no);
    }
    return bl_probe_score(p, ref, &out->f);
}
