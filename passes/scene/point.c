#include "scene/point.h"

#include "ir/evaluate.h"

typedef struct point {
    const bl_graph *g;
    float number;
} point;

static bool is_derivative(const void *context, bl_ref ref) {
    bl_op op = bl_at(((const point *)context)->g, ref)->op;
    return op == BL_DDX || op == BL_DDY;
}

static void fill(const void *context, bl_ref leaf, bl_scalar *lanes) {
    const point *p = context;
    *lanes =
        bl_at(p->g, leaf)->type == BL_FLOAT ? (bl_scalar){.f = p->number} : (bl_scalar){.u = 1};
}

float bl_value_where_all_are(bl_graph *g, bl_ref ref, float number) {
    const point p = {g, number};
    bl_evaluator e = bl_evaluator_create(
        g, &ref, 1, (bl_evaluation){.lanes = 1, .cut = is_derivative, .fill = fill, .context = &p});
    bl_evaluate(&e, BL_HOLD_NOTHING);
    return bl_lanes(&e, ref)->f;
}
