/* The source's names and calls, for text. They come from the notes of ir/notes.h, or straight from
 * a module that still has its variables. */
#include "ir/forms.h"
#include "ir/lift/lifter.h"
#include "ir/notes.h"

#include <stdlib.h>
#include <string.h>

bool bl_is_note(const bl_lifter *l, const bl_instruction *in) {
    const uint32_t *source = l->g->target.source;
    return source && l->m == l->g->module && in->op == SpvOpVariable && in->result >= source[3] &&
           bl_word(l->m, in, 3) == SpvStorageClassOutput;
}

static void give_name(bl_lifter *l, bl_ref ref, const char *name, uint32_t lane,
                      bl_named_vector *vector) {
    bl_node *n = l->g->nodes.at[ref];
    if (n->op == BL_PART && bl_recipe_of(l->g, n->args[0])->kind != BL_RECIPE_LOAD)
        give_name(l, n->args[0], name, 0, NULL);
    else if (n->op < BL_DDX && n->op != BL_OPAQUE && n->op != BL_TABLE)
        return;
    if (!n->name && lane) vector->lanes[lane - 1] = ref, n->vector = vector;
    if (!n->name) n->name = name, n->lane = (uint8_t)lane;
    uint32_t key = bl_line_key(l->g->place);
    if (n->name == name && n->type == BL_FLOAT && l->g->place.line &&
        !bl_map_get(&l->g->named_lines, key))
        bl_map_set(l->arena, &l->g->named_lines, key, ref);
}

/* A copy is left only for the source's own operands where moving it could change what it reads. A
 * loop that stayed rolled may only end for the operands that the source gave it. */
static void keep_call(bl_lifter *l, const char *text, uint32_t type, bl_value result) {
    bl_graph *g = l->g;
    unsigned traits = (unsigned)(*text - '0');
    BL_RESERVE(l->arena, l->call_operands, 1);
    l->call_operands.at[0] = (bl_operand){0, (uint32_t)strtoul(text + 1, NULL, 10)};
    bl_recipe recipe = {.kind =
                            traits & BL_TAKES_DERIVATIVES ? BL_RECIPE_IMPLICIT : BL_RECIPE_SMOOTH,
                        .opcode = SpvOpFunctionCall,
                        .type = type,
                        .operands = l->call_operands.at,
                        .count = l->call_operands.count ? l->call_operands.count : 1};
    bl_form form = {.kind = traits ? BL_FORM_FIXED_CALL : BL_FORM_CALL,
                    .recipe = &recipe,
                    .operands = l->call_arguments.at,
                    .operand_count = l->call_arguments.count,
                    .results = (bl_ref *)result.at,
                    .result_count = result.count};
    bool needs_guard = traits & BL_NEEDS_GUARD;
    bl_refs interior = bl_form_interior(g, &form, result.at, result.count);
    for (uint32_t i = 0; i < interior.count; i++)
        needs_guard |= bl_at(g, interior.at[i])->op == BL_LOOP;
    if (!needs_guard || (bl_equals(g, l->now.path->whole, 1) && bl_equals(g, l->discarded, 0)))
        l->latest_call = bl_note_form(g, &form);
    l->call_operands.count = l->call_arguments.count = 0;
}

static void add_argument(bl_lifter *l, uint32_t type, bl_value value) {
    if (!l->call_operands.count) BL_PUSH(l->arena, l->call_operands, (bl_operand){0, 0});
    BL_PUSH(l->arena, l->call_operands, (bl_operand){type, 0});
    for (uint32_t i = 0; i < value.count; i++) BL_PUSH(l->arena, l->call_arguments, value.at[i]);
}

void bl_name_stored(bl_lifter *l, const bl_instruction *pointer, bl_value value) {
    const char *name = bl_name_of(l->m, pointer->result, BL_NO_MEMBER);
    if (!name || !l->g->target.is_text || (l->m == l->g->module && !bl_is_note(l, pointer))) return;
    uint32_t type = bl_pointee(l->m, pointer->type);
    if (!strcmp(name, BL_ARGUMENT_NOTE)) {
        add_argument(l, type, value);
    } else if (!strncmp(name, BL_RESULT_NOTE, strlen(BL_RESULT_NOTE))) {
        keep_call(l, name + strlen(BL_RESULT_NOTE), type, value);
    } else if (bl_is_source_name(name)) {
        bl_form *call = l->latest_call;
        if (call && !call->name && call->result_count == value.count &&
            !memcmp(call->results, value.at, value.count * sizeof *value.at))
            call->name = name;
        bl_named_vector *vector = BL_NEW(l->arena, bl_named_vector, 1);
        bool is_vector = bl_definition(l->m, type)->op == SpvOpTypeVector && value.count <= 4;
        for (uint32_t i = 0; i < value.count; i++)
            give_name(l, value.at[i], name, is_vector ? i + 1 : 0, vector);
    }
}
