/* A continuous function, such as a tone curve, of its operands' means. Where they vary little, it
 * is as good as linear. */
#include "rules/footprint/blend.h"
#include "scene/bias.h"

static bool matches(const bl_subject *s, bl_ref ref) {
    const bl_node *n = bl_at(s->g, ref);
    bool is_logic = n->op == BL_AND || n->op == BL_OR || bl_kind_of(&s->facts, ref) == BL_KIND_KINK;
    if (n->op == BL_SELECT && bl_is(&s->facts, n->args[0], BL_SWITCH)) return false;
    if (n->op == BL_LOOP_OUT) return !bl_is(&s->facts, ref, BL_LOOPED);
    return !bl_is_cause(&s->facts, ref) && bl_may_take_means(&s->facts, ref) &&
           (is_logic || (n->op >= BL_SELECT && n->op <= BL_TANH && n->type != BL_INT));
}

const bl_rule bl_means_rule = {
    .name = "none",
    .effect = "worked out on its operands' means",
    .share = 0.5f,
    .matches = matches,
    .reads = bl_operands,
    .emit = bl_on_means,
};
