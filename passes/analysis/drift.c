#include "analysis/drift.h"

#include "analysis/causes.h"
#include "ir/build.h"

#include <math.h>

enum { MAX_SOURCES = 12 };

/* Of the larger term: a sum that leaves less has cancelled, but for the rounding of constants. */
#define CANCELLED 1e-4f

typedef struct drift {
    float per[MAX_SOURCES]; /* growth for each unit of a coordinate or a uniform */
    bool is_scrambled;      /* it grows at no one rate, as cell numbers do in a hash */
} drift;

typedef struct tracker {
    const bl_facts *f;
    const bl_map *coordinates;
    float period;  /* 0; else every phase must go round whole times over this distance */
    bl_map sliced; /* keys: uniform values that read a wrap or a cell, as 3D noise's third axis */
    bl_map index;  /* value -> its place in `drifts` + 1 */
    uint32_t sources;
    BL_LIST(drift) drifts;
} tracker;

static drift drift_of(const tracker *t, bl_ref ref) {
    uint32_t at = bl_map_get(&t->index, ref);
    return at ? t->drifts.at[at - 1] : (drift){0};
}

static drift plus(drift a, drift b, float weight) {
    a.is_scrambled |= b.is_scrambled;
    for (int i = 0; i < MAX_SOURCES; i++) {
        float term = weight * b.per[i], sum = a.per[i] + term;
        a.per[i] = fabsf(sum) > CANCELLED * fabsf(term) ? sum : 0;
    }
    return a;
}

static bool drifts(drift a) {
    for (int i = 0; i < MAX_SOURCES; i++)
        if (a.per[i] != 0) return true;
    return a.is_scrambled;
}

static bool is_constant(const bl_graph *g, bl_ref ref, float *value) {
    const bl_node *n = bl_at(g, ref);
    if (n->op == BL_CONST && n->type == BL_INT) *value = (float)(int32_t)n->imm;
    return n->op == BL_CONST && (n->type == BL_INT || bl_is_float(g, ref, value));
}

/* Whether a phase with this modulus comes back to its place after the tracker's period. */
static bool goes_round(const tracker *t, drift phase, float modulus) {
    for (int i = 0; i < MAX_SOURCES && t->period > 0; i++) {
        float turns = phase.per[i] * t->period / modulus;
        if (!(fabsf(turns - roundf(turns)) < CANCELLED)) return false;
    }
    return true;
}

static bool sum_of_products(const tracker *t, const bl_node *n, drift *sum) {
    for (uint32_t i = 0, half = n->count / 2; i < half; i++) {
        bl_ref a = n->args[i], b = n->args[half + i];
        float weight = 0;
        if (is_constant(t->f->g, b, &weight))
            *sum = plus(*sum, drift_of(t, a), weight);
        else if (is_constant(t->f->g, a, &weight))
            *sum = plus(*sum, drift_of(t, b), weight);
        else if (drifts(drift_of(t, a)) || drifts(drift_of(t, b)))
            return false;
    }
    return true;
}

/* The operations that keep a drift, scale it, or end it. `out` starts with none. */
static bool follow(const tracker *t, const bl_node *n, drift *out) {
    drift a = drift_of(t, n->args[0]), last = drift_of(t, n->args[n->count - 1]);
    float k = 0;
    bool is_by_constant = is_constant(t->f->g, n->args[n->count - 1], &k) && k != 0;
    switch (n->op) {
    case BL_ADD:
    case BL_IADD: *out = plus(a, last, 1); return true;
    case BL_SUB:
    case BL_ISUB: *out = plus(a, last, -1); return true;
    case BL_NEG: *out = plus(*out, a, -1); return true;
    case BL_S2F:
    case BL_U2F: *out = a; return true;
    case BL_MUL:
    case BL_IMUL:
    case BL_DOT: return sum_of_products(t, n, out);
    case BL_DIV: *out = plus(*out, a, is_by_constant ? 1 / k : 0); return is_by_constant;
    case BL_SDIV:
    case BL_UDIV:
        *out = plus(*out, a, is_by_constant ? 1 / k : 0);
        return is_by_constant && goes_round(t, a, k);
    case BL_FLOOR:
    case BL_TRUNC:
    case BL_ROUND:
    case BL_F2S:
    case BL_F2U:
        *out = a;
        out->is_scrambled |= t->period == 0 && bl_turns_at_zero(t->f, n);
        return goes_round(t, a, 1);
    case BL_FRACT: return goes_round(t, a, 1);
    case BL_SIN:
    case BL_COS: return goes_round(t, a, 6.2831853f);
    case BL_MOD:
    case BL_SMOD:
    case BL_SREM:
    case BL_UMOD: return is_by_constant && goes_round(t, a, k);
    case BL_IAND: return is_by_constant && k > 0 && goes_round(t, a, ldexpf(2, ilogbf(k)));
    case BL_IXOR: /* it mixes a hash's bits, but its lowest is that of the sum */
        if (t->period > 0) *out = plus(a, last, 1);
        return t->period == 0 || t->period == 2;
    case BL_LT:
    case BL_LE: return !drifts(plus(a, last, -1));
    case BL_SELECT: a = drift_of(t, n->args[1]); /* fall through */
    case BL_MIN:
    case BL_MAX: *out = a; return !drifts(plus(a, last, -1));
    default: return false;
    }
}

/* A hash multiplies, shifts and picks cell numbers before it wraps them. A uniform may be added to
 * those, as a seed. As a factor it could be 0. */
static bool scrambles(const tracker *t, bl_ref ref) {
    const bl_node *n = bl_at(t->f->g, ref);
    bool multiplies = n->op == BL_MUL || n->op == BL_IMUL || n->op == BL_DOT;
    for (uint32_t i = 0; multiplies && i < n->count; i++)
        if (drifts(drift_of(t, n->args[i])) && !bl_at(t->f->g, n->args[i])->varies) return false;
    bool moves_bits = n->op == BL_SHL || n->op == BL_SHR || n->op == BL_SAR || n->op == BL_IOR ||
                      n->op == BL_TO_BITS || n->op == BL_FROM_BITS;
    return t->period == 0 && !bl_is(t->f, ref, BL_SLOPED) &&
           (multiplies || moves_bits || n->op == BL_SELECT);
}

static bool is_source(const void *context, bl_ref ref) {
    const tracker *t = context;
    const bl_node *n = bl_at(t->f->g, ref);
    if (bl_map_get(t->coordinates, ref)) return true;
    return t->period > 0 ? !bl_is(t->f, ref, BL_ROUGH) : !n->varies && !bl_map_get(&t->sliced, ref);
}

static void remember(tracker *t, bl_ref ref, drift found) {
    BL_PUSH(t->f->g->arena, t->drifts, found);
    bl_map_set(t->f->g->arena, &t->index, ref, t->drifts.count);
}

/* Where only a period is asked for, whatever is no coordinate counts as fixed. */
static bool add_source(tracker *t, bl_ref ref) {
    const bl_node *n = bl_at(t->f->g, ref);
    bool is_fixed = n->op == BL_CONST || (t->period > 0 && !bl_map_get(t->coordinates, ref));
    if (is_fixed || bl_map_get(&t->index, ref)) return true;
    if (t->sources == MAX_SOURCES || n->type == BL_BOOL) return false;
    drift own = {0};
    own.per[t->sources++] = 1;
    remember(t, ref, own);
    return true;
}

static bool has_no_drift(tracker *t, bl_ref root) {
    bl_refs cone = bl_cone(t->f->g, &root, 1, is_source, t);
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(t->f->g, cone.at[i]);
        bool reads_drift = false;
        for (uint32_t k = 0; k < n->count; k++) {
            if (is_source(t, n->args[k]) && !add_source(t, n->args[k])) return false;
            reads_drift |= drifts(drift_of(t, n->args[k]));
        }
        if (!reads_drift) continue;
        drift found = {0};
        if (!follow(t, n, &found)) {
            if (!scrambles(t, cone.at[i])) return false;
            found = (drift){.is_scrambled = true};
        }
        remember(t, cone.at[i], found);
    }
    return !drifts(drift_of(t, root));
}

/* The place of a slice through noise goes round and round, so all that it can do is soon seen. That
 * does not hold once it is tested, as a flash's timer is. */
static void find_slices(tracker *t, bl_ref root) {
    bl_refs cone = bl_cone(t->f->g, &root, 1, bl_stop_at_keys, t->coordinates);
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(t->f->g, cone.at[i]);
        bool is_sliced = n->op == BL_FLOOR || n->op == BL_FRACT;
        for (uint32_t k = 0; k < n->count; k++)
            is_sliced |= bl_map_get(&t->sliced, n->args[k]) != 0;
        if (is_sliced && !n->varies && n->type != BL_BOOL && n->op != BL_SELECT)
            bl_map_set(t->f->g->arena, &t->sliced, cone.at[i], 1);
    }
}

bool bl_is_stationary(const bl_facts *f, bl_ref root, const bl_map *coordinates) {
    tracker t = {.f = f, .coordinates = coordinates};
    if (bl_is(f, root, BL_HASHED)) find_slices(&t, root);
    return has_no_drift(&t, root);
}

bool bl_repeats_every(const bl_facts *f, bl_ref root, bl_refs cells, uint32_t period) {
    bl_map coordinates = {0};
    for (uint32_t i = 0; i < cells.count; i++)
        bl_map_set(f->g->arena, &coordinates, cells.at[i], 1);
    return has_no_drift(&(tracker){.f = f, .coordinates = &coordinates, .period = (float)period},
                        root);
}
