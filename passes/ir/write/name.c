/* Names for values in text output: what each is, and the source line that it is for. */
#include "ir/write/writer.h"

#include <string.h>

static const char *noun_for(const bl_graph *g, const bl_node *n) {
    static const char *const nouns[BL_OP_COUNT] = {
        [BL_COORD] = "pixel",      [BL_INPUT] = "varying", [BL_PART] = "component",
        [BL_LOOP_VAR] = "carried", [BL_DDX] = "dx",        [BL_DDY] = "dy",
        [BL_SELECT] = "choice",    [BL_ADD] = "sum",       [BL_SUB] = "difference",
        [BL_MUL] = "product",      [BL_DIV] = "quotient",  [BL_PARAM] = "given"};
    if (nouns[n->op]) return nouns[n->op];
    if (n->op == BL_CALL) return g->helpers.at[n->imm].name + strlen("bl_");
    if (n->op == BL_OPAQUE) return "fetched";
    if (n->type != BL_FLOAT) return n->type == BL_BOOL ? "test" : "integer";
    return bl_op_about(n->op)->name;
}

void bl_name_value(bl_writer *w, bl_ref ref, uint32_t id) {
    const bl_node *n = bl_at(w->g, ref);
    if (!w->g->keep_helpers || n->op == BL_BRANCH || n->op == BL_LOOP || n->op == BL_LOOP_OUT)
        return;
    if (n->op == BL_PART && id == w->ids[n->args[0]]) return;
    const char *noun = noun_for(w->g, n);
    bl_put_text(w, &w->names, SpvOpName, id,
                n->place.line && !w->is_in_helper
                    ? bl_format(w->arena, "%s_L%u", noun, n->place.line)
                    : bl_format(w->arena, "%s_value", noun));
}
