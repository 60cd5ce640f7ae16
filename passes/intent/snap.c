#include "intent/snap.h"

#include "analysis/causes.h"
#include "ir/build.h"
#include "scene/point.h"

#include <math.h>

/* Whether `ref` is a - b. A multiply-add spells that as a + -b. */
static bool is_difference(const bl_graph *g, bl_ref ref, bl_ref *a, bl_ref *b) {
    const bl_node *n = bl_at(g, ref);
    if (n->op == BL_SUB) *a = n->args[0], *b = n->args[1];
    for (uint32_t i = 0; n->op == BL_ADD && i < 2; i++) {
        if (bl_at(g, n->args[i])->op != BL_NEG) continue;
        *a = n->args[!i], *b = bl_at(g, n->args[i])->args[0];
        return true;
    }
    return n->op == BL_SUB;
}

bl_ref bl_wrapped_by(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    bl_ref x, cell;
    if (n->op == BL_FRACT || n->op == BL_MOD) return n->args[0];
    return is_difference(g, ref, &x, &cell) && bl_at(g, cell)->op == BL_FLOOR &&
                   bl_at(g, cell)->args[0] == x
               ? x
               : 0;
}

/* x - fract(x), or x - mod(x, period) */
static bl_snap less_remainder(bl_graph *g, bl_ref ref) {
    bl_ref x, wrap;
    if (!is_difference(g, ref, &x, &wrap) || bl_wrapped_by(g, wrap) != x) return (bl_snap){0};
    bl_ref period = bl_period_of(g, wrap);
    return (bl_snap){x, bl_div(g, bl_float(g, 1), period), period, 0, 0, false};
}

static bl_snap rounding(const bl_facts *f, bl_ref ref) {
    bl_graph *g = f->g;
    const bl_node *n = bl_at(g, ref);
    bl_ref one = bl_float(g, 1);
    switch (n->op) {
    case BL_FLOOR: return (bl_snap){n->args[0], one, one, 0, 0, false};
    case BL_ROUND: return (bl_snap){n->args[0], one, one, 0, 0.5f, false};
    case BL_TRUNC:
    case BL_F2S:
    case BL_F2U:
        if (bl_at(g, n->args[0])->op == BL_FLOOR) return rounding(f, n->args[0]);
        return (bl_snap){n->args[0], one, one, 0, 0, true};
    case BL_S2F:
    case BL_U2F: return rounding(f, n->args[0]);
    default: return less_remainder(g, ref);
    }
}

bl_snap bl_snap_of(const bl_facts *f, bl_ref coordinate) {
    bl_graph *g = f->g;
    bl_affine form = bl_affine_of(f, coordinate);
    bl_snap snap = rounding(f, form.base);
    if (!snap.position || !bl_is(f, coordinate, BL_VARIES)) return (bl_snap){0};
    snap.step = bl_mul(g, snap.step, form.scale);
    snap.start = form.offset;
    return bl_at(g, snap.step)->varies || bl_at(g, form.offset)->varies ? (bl_snap){0} : snap;
}

/* With every uniform at one, sizes and origins are whole, and only the shader's own half is left.
 */
bool bl_is_centred(bl_graph *g, const bl_snap *snap) {
    bl_ref phase = bl_op1(g, BL_FRACT, bl_div(g, snap->start, snap->step));
    return fabsf(bl_value_where_all_are(g, phase, 1) - 0.5f) < 0.1f;
}

static bool is_steady(const bl_facts *f, bl_ref ref) {
    return bl_is(f, ref, BL_SLOPED) && !bl_is(f, ref, BL_BROKEN | BL_PINNED | BL_WIDTH);
}

bool bl_find_tile(const bl_facts *f, bl_ref position, bl_tile *tile) {
    bl_graph *g = f->g;
    bl_affine form = bl_affine_of(f, position);
    bl_ref wrapped = bl_wrapped_by(g, form.base);
    *tile = (bl_tile){0};
    if (bl_is(f, position, BL_WIDTH)) return false;
    if (!wrapped) return is_steady(f, position);
    bl_ref span = bl_mul(g, form.scale, bl_period_of(g, form.base));
    *tile = (bl_tile){bl_add(g, form.offset, bl_min(g, span, bl_float(g, 0))), bl_abs(g, span)};
    return is_steady(f, wrapped) && !bl_at(g, span)->varies;
}
