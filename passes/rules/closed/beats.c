/* The product of two things that repeat, such as stripes under a ring of shade. Where their
 * frequencies come close they beat, and the beat outlasts both. So the product of their means gets
 * the covariance of their first harmonics:
 *
 *   cos(a) * cos(b)  ->  cos(a - b) / 2 + cos(a + b) / 2, each faded by its own variance
 */
#include "analysis/causes.h"
#include "analysis/switches.h"
#include "ir/arithmetic.h"
#include "ir/library.h"
#include "rules/footprint/blend.h"
#include "rules/footprint/phase.h"

#include <math.h>

enum { MAX_DEPTH = 5 };

#define PI 3.14159265f
/* Of the widest pulse's: lines with a weaker first harmonic make no beat that shows. */
#define LEAST_AMPLITUDE 0.6f
/* Squared periods: the footprint at which the beat starts to count, and how fast it then does. */
#define ONSET 0.003f
#define RISE 100.0f

/* A value that is linear in one wave or pulse train, whose first harmonic is
 * amplitude * cos(2 pi (phase - peak)). */
typedef struct tone {
    bl_ref axis;
    float amplitude, peak;
    bl_ref path[MAX_DEPTH]; /* the operations above it, each with the operand that leads down */
    uint32_t operands[MAX_DEPTH], depth;
} tone;

static float peak_of_wave(const bl_graph *g, bl_ref wave) {
    return bl_at(g, wave)->op == BL_SIN ? 0.25f : 0;
}

/* The constant at which an edge cuts the value under it. */
static bool find_level(const bl_facts *f, bl_ref edge, bl_ref value, float *level) {
    float gaps[2];
    for (int i = 0; i < 2; i++) {
        const bl_node *n = bl_at(f->g, edge);
        bl_ref setting = bl_float(f->g, (float)i);
        bl_ref gap = bl_given(f, n->args[0], &value, &setting, 1);
        if (n->count > 1) gap = bl_sub(f->g, gap, bl_given(f, n->args[1], &value, &setting, 1));
        if (!bl_is_float(f->g, gap, &gaps[i])) return false;
    }
    *level = gaps[0] / (gaps[0] - gaps[1]);
    return isfinite(*level);
}

static bool find_pulses(const bl_facts *f, bl_ref edge, tone *t) {
    bl_threshold cut = bl_threshold_of(f, edge);
    bool is_wave = bl_kind_of(f, cut.value) == BL_KIND_WAVE;
    float level, period;
    if ((!is_wave && bl_kind_of(f, cut.value) != BL_KIND_WRAP) ||
        !bl_is_float(f->g, bl_period_of(f->g, cut.value), &period) ||
        !find_level(f, edge, cut.value, &level))
        return false;
    if (!is_wave) level /= period;
    if (!(level < 1 && level > (is_wave ? -1.0f : 0.0f))) return false;
    float strength = is_wave ? sqrtf(1 - level * level) : bl_sinf(PI * level);
    float height = bl_at(f->g, edge)->op == BL_SIGN ? 2.0f : 1.0f;
    if (cut.is_on_below == is_wave) height = -height;
    t->axis = cut.value;
    t->amplitude = 2 / PI * strength * height;
    t->peak = is_wave ? peak_of_wave(f->g, cut.value) : level / 2;
    return strength >= LEAST_AMPLITUDE;
}

static bool is_linear_in(const bl_node *n, uint32_t operand) {
    if (n->op == BL_SELECT) return !operand && n->type == BL_FLOAT;
    if (n->op == BL_DIV) return !operand;
    return n->op == BL_ADD || n->op == BL_SUB || n->op == BL_NEG || n->op == BL_NOT ||
           n->op == BL_MIX || (n->op == BL_MUL && n->args[0] != n->args[1]);
}

static bool find_tone(const bl_facts *f, bl_ref ref, tone *t) {
    const bl_node *n = bl_at(f->g, ref);
    if (!bl_is(f, ref, BL_ROUGH) || n->loops) return false;
    if (bl_kind_of(f, ref) == BL_KIND_EDGE) return find_pulses(f, ref, t);
    if (bl_kind_of(f, ref) == BL_KIND_WAVE) {
        t->axis = ref, t->amplitude = 1, t->peak = peak_of_wave(f->g, ref);
        return true;
    }
    for (uint32_t i = 0; t->depth < MAX_DEPTH && i < n->count; i++) {
        t->path[t->depth] = ref, t->operands[t->depth++] = i;
        if (is_linear_in(n, i) && find_tone(f, n->args[i], t)) return true;
        t->depth--;
    }
    return false;
}

/* The first tone is in a factor, a condition or a mix's weight. The second is in operand `*other`.
 */
static bool find_tones(const bl_facts *f, bl_ref ref, tone tones[2], uint32_t *other) {
    const bl_node *n = bl_at(f->g, ref);
    bool blends = (n->op == BL_SELECT && n->type == BL_FLOAT) || n->op == BL_MIX;
    bool multiplies = n->op == BL_MUL || n->op == BL_AND || n->op == BL_OR;
    if ((!blends && !multiplies) || bl_rough_operands(f, ref) < 2) return false;
    uint32_t weight = n->op == BL_MIX ? 2 : 0;
    tones[0] = (tone){0};
    if (!find_tone(f, n->args[weight], &tones[0])) return false;
    for (*other = 0; *other < n->count; ++*other) {
        tones[1] = (tone){0};
        if (*other != weight && find_tone(f, n->args[*other], &tones[1]) &&
            tones[0].axis != tones[1].axis)
            return true;
    }
    return false;
}

static bool matches(const bl_subject *s, bl_ref ref) {
    return find_tones(&s->facts, ref, (tone[2]){{0}}, &(uint32_t){0});
}

static bl_refs reads(bl_rewriter *r, bl_ref ref) {
    tone tones[2];
    bl_refs values = {0};
    const bl_node *n = bl_at(r->g, ref);
    for (uint32_t i = 0; i < n->count; i++) BL_PUSH(r->g->arena, values, n->args[i]);
    if (!find_tones(r->f, ref, tones, &(uint32_t){0})) return values;
    for (const tone *t = tones; t < tones + 2; t++)
        for (uint32_t step = 0; step < t->depth; step++) {
            n = bl_at(r->g, t->path[step]);
            for (uint32_t i = 0; i < n->count; i++)
                if (i != t->operands[step]) BL_PUSH(r->g->arena, values, n->args[i]);
        }
    return values;
}

/* How much of one operand an operation passes on, at the means of the others. */
static bl_ref weight_of(bl_rewriter *r, const bl_node *n, uint32_t operand) {
    bl_graph *g = r->g;
    bl_ref x[3] = {0};
    for (uint32_t i = 0; i < n->count; i++)
        if (i != operand) x[i] = bl_coverage_of(r, n->args[i]);
    switch (n->op) {
    case BL_SELECT: return bl_sub(g, x[1], x[2]);
    case BL_MIX:
        return operand == 2 ? bl_sub(g, x[1], x[0]) : operand ? x[2] : bl_complement(g, x[2]);
    case BL_MUL: return x[!operand];
    case BL_DIV: return bl_div(g, bl_float(g, 1), x[1]);
    case BL_NOT: return bl_float(g, -1);
    default: return bl_float(g, n->op == BL_NEG || (n->op == BL_SUB && operand) ? -1 : 1);
    }
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    bl_moments apart = bl_on_means(r, ref), phases[2];
    tone tones[2];
    uint32_t other;
    if (!find_tones(r->f, ref, tones, &other)) return apart;
    bool is_opposed =
        n->op == BL_OR || (n->op == BL_SELECT && other == 2) || (n->op == BL_MIX && other == 0);
    bl_ref weight =
        bl_float(g, (is_opposed ? -1.0f : 1.0f) * tones[0].amplitude * tones[1].amplitude);
    for (int i = 0; i < 2; i++) {
        phases[i] = bl_phase_of(r, tones[i].axis);
        phases[i].mean = bl_offset(g, phases[i].mean, -tones[i].peak);
        for (uint32_t step = 0; step < tones[i].depth; step++)
            weight = bl_mul(g, weight,
                            weight_of(r, bl_at(g, tones[i].path[step]), tones[i].operands[step]));
    }
    bl_ref footprint = bl_add(g, phases[0].variance, phases[1].variance);
    bl_ref beat = BL_BUILTIN(g, "bl_beat", phases[0].mean, phases[1].mean, footprint,
                             bl_phase_covariance(r, tones[0].axis, tones[1].axis))
                      .at[0];
    bl_ref share = bl_clamp(g, bl_offset(g, bl_scale(g, footprint, RISE), -ONSET * RISE), 0, 1);
    apart.mean = bl_as_number(g, apart.mean);
    bl_ref mean = bl_mad(g, bl_mul(g, beat, share), weight, apart.mean);
    return bl_mean(bl_beyond(g, footprint, ONSET, bl_within_range(r, ref, mean), apart.mean));
}

const bl_rule bl_beats_rule = {
    .name = "beats",
    .finding = "product of two patterns",
    .effect = "filtered with the beat between them",
    .refines_means = true,
    .share = 0.15f,
    .matches = matches,
    .reads = reads,
    .emit = emit,
};
