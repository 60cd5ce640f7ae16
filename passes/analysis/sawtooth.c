/* The value is taken apart into a sum of terms with constant weights. If a floor among them is
 * replaced by its operand less a fraction, and all else that varies then cancels, it is a sawtooth.
 */
#include "analysis/sawtooth.h"

#include "ir/build.h"

#include <math.h>

enum { MAX_TERMS = 8, MAX_DEPTH = 8 };

typedef struct sum {
    bl_ref terms[MAX_TERMS];
    float weights[MAX_TERMS];
    uint32_t count;
    bl_ref rest; /* what does not vary; 0 if there were too many terms */
} sum;

static void add(const bl_facts *f, sum *s, bl_ref ref, float weight, int depth) {
    const bl_node *n = bl_at(f->g, ref);
    float factor;
    if (!s->rest) return;
    if (!bl_is(f, ref, BL_VARIES)) {
        s->rest = bl_add(f->g, s->rest, bl_scale(f->g, ref, weight));
    } else if (depth && (n->op == BL_ADD || n->op == BL_SUB)) {
        add(f, s, n->args[0], weight, depth - 1);
        add(f, s, n->args[1], n->op == BL_SUB ? -weight : weight, depth - 1);
    } else if (depth && n->op == BL_NEG) {
        add(f, s, n->args[0], -weight, depth - 1);
    } else if (depth && (n->op == BL_MUL || n->op == BL_DIV) &&
               bl_is_float(f->g, n->args[1], &factor)) {
        add(f, s, n->args[0], n->op == BL_MUL ? weight * factor : weight / factor, depth - 1);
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
    return (bl_affine){0};
}
