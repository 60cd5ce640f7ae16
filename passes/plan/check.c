#include "plan/check.h"

#include "ir/build.h"
#include "ir/lookup.h"
#include "plan/constants.h"

#include <math.h>

/* Sums over one level's pixels. */
typedef struct level {
    double plain, error, spread;
    double quantum; /* the error of one pixel beside an edge of the value's whole contrast */
} level;

/* Past what a screen shows, a value counts by its logarithm: a made-up uniform may put it there. */
static float shown(float x) {
    return x > 1 ? 1 + 0.1f * bl_log2f(x) : x < 0 ? -0.1f * bl_log2f(1 - x) : x;
}

/* Sums over one quad's pixels that have a truth. */
typedef struct tally {
    float plain, error, sum, squares, count, low, high;
    float expected; /* of `plain`, for a value of flat pieces: few pixels' centres fall in a small
                       dot */
} tally;

static tally tally_quad(const float *truth, const float *plain, const float *values, bl_range sides,
                        bool is_colour) {
    tally t = {.low = INFINITY, .high = -INFINITY};
    for (int k = 0; k < 4; k++) {
        float right = truth[k], centre = plain[k], ours = values[k];
        if (!(fabsf(right) + fabsf(centre) < 1e15f)) continue;
        if (is_colour) right = shown(right), centre = shown(centre), ours = shown(ours);
        float miss = fabsf(ours - right) < 1e15f ? ours - right : 1e15f;
        t.plain += (centre - right) * (centre - right), t.error += miss * miss;
        t.expected += BL_ERROR_OF_COVERAGE * (right - sides.low) * (sides.high - right);
        t.sum += centre, t.squares += centre * centre, t.count++;
        t.low = right < t.low ? right : t.low, t.high = right > t.high ? right : t.high;
    }
    return t;
}

/* An approximation may be somewhat off in one made-up view of a hundred: the worst is left out. */
static void add_to_levels(bl_probe *p, bl_ref ref, const float *values, bool is_colour,
                          level *levels) {
    const float *truth = p->truth[ref], *plain = bl_probe_values(p, ref);
    struct {
        double plain, expected, sum, squares, count;
        float low, high;
    } own[BL_LEVELS] = {{0}};
    tally worst = {0};
    uint32_t outlier = 0;
    for (size_t i = 0; i < BL_LEVELS; i++) own[i].low = INFINITY, own[i].high = -INFINITY;
    for (uint32_t k = 0; k < p->pixels; k += 4) {
        uint32_t at = p->views[k / 4].level;
        bl_range sides = {0, 1};
        if (p->low[ref]) sides = (bl_range){shown(p->low[ref][k / 4]), shown(p->high[ref][k / 4])};
        tally t = tally_quad(truth + k, plain + k, values + k, sides, is_colour);
        own[at].plain += t.plain, own[at].sum += t.sum, own[at].squares += t.squares,
            own[at].count += t.count;
        own[at].expected += t.expected;
        if (t.low < own[at].low) own[at].low = t.low;
        if (t.high > own[at].high) own[at].high = t.high;
        levels[at].error += t.error;
        if (t.error - t.plain > worst.error - worst.plain && t.error < 1) worst = t, outlier = at;
    }
    if (p->pixels / 4 >= BL_QUADS_PER_OUTLIER)
        levels[outlier].error -= worst.error,
            own[outlier].plain = fmax(own[outlier].plain - worst.plain, 0);
    bl_range range = bl_at(p->g, ref)->type == BL_BOOL ? (bl_range){0, 1} : bl_range_of(p->f, ref);
    bool has_sides =
        bl_at(p->g, ref)->type == BL_BOOL || (p->low[ref] && !bl_is(p->f, ref, BL_SLOPED));
    bool is_switch = bl_is(p->f, ref, BL_SWITCH) && isfinite(range.high - range.low);
    for (size_t i = 0; i < BL_LEVELS; i++) {
        if (has_sides) own[i].plain = fmax(own[i].plain, own[i].expected);
        double contrast =
            is_switch ? range.high - range.low : fmaxf(own[i].high - own[i].low, BL_GHOST);
        double spread = own[i].squares - own[i].sum * own[i].sum / fmax(own[i].count, 1);
        levels[i].quantum += BL_QUANTUM * contrast * contrast;
        levels[i].plain += own[i].plain;
        levels[i].spread +=
            fmax(spread, own[i].plain) + 1e-3 * (own[i].squares + own[i].count) + 1e-12;
    }
}

/* Every level that aliases counts alike, so that a sure far field cannot hide bad edges. Once the
 * aliasing is at its worst, each farther level counts as the thinner strip of a floor that it is.
 */
static bl_score score_levels(const bl_probe *p, const level *levels) {
    double worst = 0, errors = 0, plains = 0, area = 1;
    bool has_distance = p->scene->has_distance;
    bl_score score = {0};
    for (size_t i = 0; i < BL_LEVELS; i++) worst = fmax(worst, levels[i].plain / levels[i].spread);
    for (const level *l = levels; l < levels + BL_LEVELS; l++) {
        double weight = 1 / (l->plain + (BL_LEVEL_FLOOR * worst + BL_EVIDENCE / 2) * l->spread);
        weight *= area;
        if (has_distance && l->plain > 0.5 * worst * l->spread) area *= BL_FARTHER;
        score.evidence += (float)(l->plain / (4 * l->quantum + 1e-30));
        errors += weight * l->error, plains += weight * l->plain;
        if (l->error >
            BL_WORSE * l->plain + (BL_WORSE_SLACK * worst + BL_EVIDENCE) * l->spread + l->quantum)
            score.fault = "would look worse at some distances";
    }
    double squared = plains > 0 ? fmax(errors, 0) / plains : 0;
    score.share = (float)fmin(sqrt(fmax(squared - BL_NOISE_FLOOR, 0.1 * squared)), 1e6);
    return score;
}

float bl_believed_share(bl_score score, float claim) {
    float belief = score.evidence / (score.evidence + BL_CLAIM_WEIGHT);
    return sqrtf(belief * score.share * score.share + (1 - belief) * claim * claim);
}

bl_score bl_check_value(bl_probe *p, bl_ref ref, const float *values) {
    level levels[BL_LEVELS] = {{0}};
    if (!p->truth[ref]) return (bl_score){.fault = "cannot be checked"};
    add_to_levels(p, ref, values, bl_has_ref(p->roots, ref), levels);
    return score_levels(p, levels);
}

bl_score bl_check_transparency(bl_probe *p, bl_ref ref) {
    const bl_node *n = bl_at(p->g, ref);
    const bl_scalar *in[8] = {0};
    bl_scalar *out = BL_NEW(p->g->arena, bl_scalar, p->pixels);
    for (uint32_t i = 0; i < 3 || i < n->count; i++) {
        bl_ref arg = n->args[i < n->count ? i : 0];
        in[i] = (const bl_scalar *)(p->truth[arg] ? p->truth[arg] : bl_probe_values(p, arg));
    }
    bool is_logic = n->op == BL_SELECT || n->op == BL_AND || n->op == BL_OR;
    if (!is_logic) bl_compute(n->op, in, n->count, out, p->pixels);
    for (uint32_t k = 0; is_logic && k < p->pixels; k++) {
        float c = in[0][k].f, yes = n->op == BL_OR ? 1 : in[1][k].f;
        float no = n->op == BL_AND ? 0 : in[n->op == BL_OR ? 1 : 2][k].f;
        out[k].f = !isfinite(yes) ? no : !isfinite(no) ? yes : no + c * (yes - no);
    }
    return bl_check_value(p, ref, &out->f);
}

/* Lanes where the shader gives no number stand for those that are discarded, or lie past the edge
 * of a triangle. Their neighbours must not suffer for it. */
const char *bl_check_soundness(bl_probe *p, bl_refs means) {
    for (uint32_t i = 0; i < means.count; i++) {
        bl_ref root = p->roots.at[i];
        const float *plain = bl_probe_values(p, root), *values = bl_probe_values(p, means.at[i]);
        bl_range range = bl_range_of(p->f, root);
        if (bl_at(p->g, means.at[i])->unknown)
            return "would have to repeat code that may run only once";
        for (uint32_t k = 0; k < p->pixels; k++) {
            if (!(fabsf(plain[k]) < 1e18f)) continue;
            if (!isfinite(values[k])) return "could give a NaN";
            if (shown(values[k]) < shown(range.low) - BL_VISIBLE ||
                (isfinite(range.high) && shown(values[k]) > shown(range.high) + BL_VISIBLE))
                return "could give a colour outside the shader's range";
        }
    }
    return NULL;
}

static uint32_t count_ghosts(const bl_probe *p, bl_ref root, const float *values) {
    uint32_t count = 0;
    for (uint32_t k = 0; k < p->pixels; k++)
        count += isfinite(p->truth[root][k]) &&
                 (shown(values[k]) < shown(p->low[root][k / 4]) - BL_GHOST ||
                  shown(values[k]) > shown(p->high[root][k / 4]) + BL_GHOST);
    return count;
}

/* A fade can score well on its far field alone, and one edge can hide another that stays hard. So a
 * plan's share is at least that of the jumps in plain sight which it leaves jagged, in RMS. Each
 * counts alike, however often it was found. */
static float share_left_jagged(bl_probe *p, bl_refs means) {
    bl_map seen = {0}, jagged = {0}; /* jump -> how many of its crossings */
    bl_words jumps = {0};
    for (uint32_t first = p->random_pixels; first < p->pixels; first += 4) {
        float own = 0, left = 0, contrast = 0;
        for (uint32_t i = 0; i < means.count; i++) {
            bl_ref root = p->roots.at[i];
            const float *plain = bl_probe_values(p, root),
                        *values = bl_probe_values(p, means.at[i]);
            float step = shown(p->high[root][first / 4]) - shown(p->low[root][first / 4]);
            if (p->truth[root]) contrast += step * step;
            for (uint32_t k = first; p->truth[root] && k < first + 4; k++) {
                float right = shown(p->truth[root][k]), miss = shown(values[k]) - right;
                own += (shown(plain[k]) - right) * (shown(plain[k]) - right), left += miss * miss;
            }
        }
        uint32_t jump = p->views[first / 4].jump;
        if (!jump || !(own > fmaxf(4 * BL_GHOST * BL_GHOST, BL_FULL_EDGE * contrast))) continue;
        if (!bl_map_get(&seen, jump)) BL_PUSH(p->g->arena, jumps, jump);
        bl_map_set(p->g->arena, &seen, jump, bl_map_get(&seen, jump) + 1);
        if (left > BL_JAGGED * BL_JAGGED * own)
            bl_map_set(p->g->arena, &jagged, jump, bl_map_get(&jagged, jump) + 1);
    }
    float sum = 0; /* one crossing may be a corner, so half of one is let off */
    for (uint32_t i = 0; i < jumps.count; i++)
        sum += fmaxf((float)bl_map_get(&jagged, jumps.at[i]) - 0.5f, 0) /
               (float)bl_map_get(&seen, jumps.at[i]);
    return jumps.count ? sqrtf(sum / (float)jumps.count) : 0;
}

bl_score bl_check_colours(bl_probe *p, bl_refs means, const bl_choice *samples) {
    level levels[BL_LEVELS] = {{0}};
    bool has_ghosts = false, has_truth = false;
    for (uint32_t i = 0; i < means.count; i++) {
        bl_ref root = p->roots.at[i];
        if (!p->truth[root]) continue;
        const float *values = bl_probe_values(p, means.at[i]);
        add_to_levels(p, root, values, true, levels);
        has_ghosts |= (float)count_ghosts(p, root, values) > BL_GHOST_SHARE * (float)p->pixels;
        has_truth = true;
    }
    bl_score score = has_truth ? score_levels(p, levels) : (bl_score){0};
    if (samples->samples) score.fault = NULL; /* they are right on average, and err by chance */
    if (!samples->samples || samples->trigger)
        score.share = fmaxf(score.share, share_left_jagged(p, means));
    const char *unsound = bl_check_soundness(p, means);
    score.fault = unsound ? unsound : has_ghosts ? "could add false colours" : score.fault;
    return score;
}

/* By quad: whether it sees a texture from so far away that it shows nothing. A pattern whose rate
 * is a uniform may be far finer than the scene has guessed, so then no view is left out. */
static const bool *find_blank_views(bl_probe *p) {
    const bl_facts *f = p->f;
    bool *is_blank = BL_NEW(p->g->arena, bool, p->pixels / 4);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        bl_lookup l;
        if (bl_repeats(f, ref) &&
            !bl_is_float(p->g, bl_affine_of(f, bl_at(p->g, ref)->args[0]).scale, NULL))
            return BL_NEW(p->g->arena, bool, p->pixels / 4);
        if (!bl_lookup_of(p->g, ref, &l) || l.kind == BL_RECIPE_FETCH ||
            !bl_is_smooth(f, l.coordinates[0]))
            continue;
        const float *x = bl_probe_values(p, l.coordinates[0]);
        for (uint32_t k = 0; k < p->pixels; k += 4)
            is_blank[k / 4] |=
                fabsf(x[k + 1] - x[k]) + fabsf(x[k + 2] - x[k]) > BL_TEXTURED_FOOTPRINT;
    }
    return is_blank;
}

static float largest_error(bl_probe *p, bl_ref ref, const bool *is_blank) {
    const float *truth = p->truth[ref], *plain = bl_probe_values(p, ref);
    float largest = 0;
    for (uint32_t k = 0; truth && k < p->pixels; k++)
        if (!is_blank[k / 4]) largest = fmaxf(largest, fabsf(shown(plain[k]) - shown(truth[k])));
    return largest;
}

/* The most that an operand can be scaled by, with what the host supplies taken to be 1 at most.
 * `is_guessed` is set if the scene's own guess at that factor may have hidden the operand. */
static float weight_of(const bl_facts *f, const bl_node *n, uint32_t operand, bool *is_guessed) {
    bl_ref factor = n->op == BL_MUL                   ? n->args[!operand]
                    : n->op == BL_SELECT && operand   ? n->args[0]
                    : n->op == BL_MIX && operand != 2 ? n->args[2]
                                                      : 0;
    *is_guessed = factor && !bl_is(f, factor, BL_ROUGH) && !bl_is_float(f->g, factor, NULL);
    bl_range range = bl_range_of(f, factor);
    return n->op == BL_MUL ? fminf(fmaxf(-range.low, range.high), 1) : 1;
}

float bl_largest_error(bl_probe *p, bl_refs roots) {
    const bl_facts *f = p->f;
    const bool *is_blank = find_blank_views(p);
    float largest = 0, *weights = BL_NEW(p->g->arena, float, f->count);
    for (uint32_t i = 0; i < roots.count; i++)
        weights[roots.at[i]] = 1, largest = fmaxf(largest, largest_error(p, roots.at[i], is_blank));
    for (uint32_t i = f->order.count; i-- > 0;) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(p->g, ref);
        if (!bl_is(f, ref, BL_ROUGH) || bl_is_cause(f, ref) || n->type != BL_FLOAT) continue;
        for (uint32_t k = 0; weights[ref] > 0 && k < n->count; k++) {
            bool is_guessed;
            float weight = weights[ref] * weight_of(f, n, k, &is_guessed);
            weights[n->args[k]] = fmaxf(weights[n->args[k]], weight);
            if (is_guessed && bl_is(f, n->args[k], BL_ROUGH) && !bl_at(p->g, n->args[k])->loops)
                largest = fmaxf(largest, weight * largest_error(p, n->args[k], is_blank));
        }
    }
    return largest;
}
