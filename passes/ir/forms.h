/* What the source wrote as one instruction or one call, and the graph holds as many nodes.
 *
 * A driver rounds a matrix product in a way of its own, which a hash turns into other numbers, and
 * a reader wants to see normalize() or noise(). So the lifter notes each such form beside the
 * graph, a faithful copy of its nodes inherits it, and the writer writes it whole again. Rules see
 * only the nodes. */
#ifndef BL_IR_FORMS_H
#define BL_IR_FORMS_H

#include "ir/graph.h"

typedef enum bl_form_kind {
    BL_FORM_INSTRUCTION, /* reads only its operands; one that no result reads may be anything */
    BL_FORM_CALL,        /* may read inputs and uniforms too */
    BL_FORM_FIXED_CALL   /* holds for the source's own operands, and for no copy */
} bl_form_kind;

typedef struct bl_form {
    bl_form_kind kind;
    const bl_recipe *recipe;
    bl_ref *operands, *results; /* 0 for those of a copy that have not been reached */
    uint32_t operand_count, result_count;
    const char *name; /* of the variable that took the result of a call; or NULL */
    struct bl_form *latest_copy;
    bool is_refused; /* by the writer */
} bl_form;

/* One result of one form. */
typedef struct bl_form_result {
    bl_form *form;
    uint32_t index;
    const struct bl_form_result *inner; /* the node's previous form, or NULL */
} bl_form_result;

/* The recipe and the lists are copied. NULL if it can never be written. */
bl_form *bl_note_form(bl_graph *g, const bl_form *form);
/* `copy` is `ref` on the operands that `map` gives. */
void bl_copy_forms(bl_graph *g, bl_ref ref, bl_ref copy, const bl_map *map);
/* The nodes between a form's operands and some of its results. */
bl_refs bl_form_interior(bl_graph *g, const bl_form *form, const bl_ref *results, uint32_t count);

#endif
