/* The value is taken apart into a sum of terms with constant weights. If a floor among them is
 * replaced by its operand less a fraction, and all else that varies then cancels, it is a sawtooth.
 */
#include "analysis/sawtooth.h"

#include "ir/build.h"

#include <math.h>

enum { MAX_TERMS = 8, MAX_DEPTH = 8, MAX_FIXED_DEPTH = 3 };

typedef struct sum {
    bl_ref terms[MAX_TERMS];
    float weights[MAX_TERMS];
    uint32_t count;
    bl_ref rest; /* what does not vary; 0 if there were too many terms */
    bool takes_factors_as_written;
} sum;

static void add(const bl_facts *f, sum *s, bl_ref ref, float weight, int depth);

/* The constant that a value comes to, as the side of a tile does when it is the difference of two
 * corners; else 0. */
static bl_ref fixed_value(const bl_facts *f, bl_ref ref, int depth) {
    const bl_node *n = bl_at(f->g, ref);
    bl_ref args[8] = {0};
    if (n->op == BL_CONST) return ref;
    if (depth <= 0 || !bl_is(f, ref, BL_WRAPPED) || bl_is(f, ref, BL_SLOPED | BL_HASHED)) return 0;
    if (n->op == BL_SUB) {
        sum s = {.rest = bl_float(f->g, 0), .takes_factors_as_written = true};
        add(f, &s, ref, 1, MAX_DEPTH);
        for (uint32_t i = 0; i < s.count; i++)
            if (s.weights[i] != 0) return 0;
        return s.rest && bl_is_float(f->g, s.rest, NULL) ? s.rest : 0;
    }
    if (n->op != BL_SQRT && n->op != BL_RSQRT && n->op != BL_DOT && n->op != BL_MUL) return 0;
    for (uint32_t i = 0; i < n->count; i++)
        if (!(args[i] = fixed_value(f, n->args[i], depth - 1))) return 0;
    bl_ref value = bl_remake(f->g, ref, args);
    return bl_is_float(f->g, value, NULL) ? value : 0;
}

/* The operand that a product or a quotient scales by such a constant; else 0. */
static bl_ref scaled_operand(const bl_facts *f, const bl_node *n, int depth, float *factor) {
    for (int i = 1; (n->op == BL_MUL && i >= 0) || (n->op == BL_DIV && i == 1); i--) {
        bl_ref fixed = fixed_value(f, n->args[i], depth);
        if (!fixed || !bl_is_float(f->g, fixed, factor)) continue;
        if (n->op == BL_DIV) *factor = 1 / *factor;
        return isfinite(*factor) ? n->args[!i] : 0;
    }
    return 0;
}

static void add(const bl_facts *f, sum *s, bl_ref ref, float weight, int depth) {
    const bl_node *n = bl_at(f->g, ref);
    float factor = 1;
    bl_ref scaled =
        scaled_operand(f, n, s->takes_factors_as_written ? 0 : MAX_FIXED_DEPTH, &factor);
    if (!s->rest) return;
    if (!bl_is(f, ref, BL_VARIES)) {
        s->rest = bl_add(f->g, s->rest, bl_scale(f->g, ref, weight));
    } else if (depth && (n->op == BL_ADD || n->op == BL_SUB)) {
        add(f, s, n->args[0], weight, depth - 1);
        add(f, s, n->args[1], n->op == BL_SUB ? -weight : weight, depth - 1);
    } else if (depth && n->op == BL_NEG) {
        add(f, s, n->args[0], -weight, depth - 1);
    } else if (depth && scaled) {
        if (factor != 0) add(f, s, scaled, weight * factor, depth - 1);
    } else {
        uint32_t at = 0;
        while (at < s->count && s->terms[at] != ref) at++;
        if (at == MAX_TERMS) s->rest = 0;
        if (at == MAX_TERMS) return;
        s->count += at == s->count;
        s->terms[at] = ref;
        s->weights[at] += weight;
    }
}

bl_affine bl_fixed_multiple_of(const bl_facts *f, bl_ref ref) {
    float factor = 0;
    bl_ref base = scaled_operand(f, bl_at(f->g, ref), MAX_FIXED_DEPTH, &factor);
    return (bl_affine){factor != 0 ? base : 0, bl_float(f->g, base ? factor : 0),
                       bl_float(f->g, 0)};
}

/* x - period * floor(x / period), for a period that need not be a constant. */
static bl_affine spelled_mod(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref), *whole = bl_at(f->g, n->op == BL_SUB ? n->args[1] : 0);
    for (uint32_t i = 0; whole->op == BL_MUL && i < 2; i++) {
        bl_ref cell = whole->args[i], period = whole->args[!i];
        if (bl_at(f->g, cell)->op != BL_FLOOR || !bl_is_cause(f, cell) ||
            bl_is(f, period, BL_VARIES))
            continue;
        const bl_node *ratio = bl_at(f->g, bl_at(f->g, cell)->args[0]);
        if (ratio->op == BL_DIV && ratio->args[0] == n->args[0] && ratio->args[1] == period)
            return (bl_affine){cell, period, bl_float(f->g, 0)};
    }
    return (bl_affine){0};
}

bl_affine bl_sawtooth_in(const bl_facts *f, bl_ref ref) {
    sum whole = {.rest = bl_float(f->g, 0)};
    if (bl_is(f, ref, BL_WRAPPED)) add(f, &whole, ref, 1, MAX_DEPTH);
    for (uint32_t i = 0; whole.rest && whole.count > 1 && i < whole.count; i++) {
        const bl_node *n = bl_at(f->g, whole.terms[i]);
        if (n->op != BL_FLOOR || !bl_is_cause(f, whole.terms[i])) continue;
        sum left = whole;
        float weight = whole.weights[i];
        add(f, &left, n->args[0], weight, MAX_DEPTH);
        bool cancels = left.rest && left.count == whole.count && isfinite(weight) && weight != 0;
        for (uint32_t k = 0; k < whole.count; k++)
            cancels &= k == i || fabsf(left.weights[k]) <= 1e-5f * fabsf(whole.weights[k]);
        if (cancels) return (bl_affine){whole.terms[i], bl_float(f->g, -weight), left.rest};
    }
    return spelled_mod(f, ref);
}

bool bl_is_signed_fraction(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref), *whole = bl_at(g, n->op == BL_SUB ? n->args[1] : 0);
    if (whole->op == BL_S2F) whole = bl_at(g, whole->args[0]);
    return (whole->op == BL_TRUNC || whole->op == BL_F2S) && whole->args[0] == n->args[0];
}
