/* Instructions that the graph keeps whole: loads from outside the shader, texture lookups and rare
 * maths. Only those on the lists here can be repeated at will. Any other gives BL_UNKNOWN, and
 * stays in the shader's own code. */
#include "ir/forms.h"
#include "ir/lift/lifter.h"

#include <spirv/unified1/GLSL.std.450.h>
#include <string.h>

typedef struct draft {
    bl_recipe recipe;
    BL_LIST(bl_operand) operands;
    bl_refs args;
    bl_ref key; /* see bl_guard */
} draft;

static draft begin(bl_lifter *l, bl_recipe_kind kind, uint32_t opcode, uint32_t type) {
    draft d = {.recipe = {.kind = kind, .opcode = opcode, .type = type}};
    d.key = bl_bool(l->g, true);
    BL_PUSH(l->arena, d.args, d.key);
    return d;
}

static void set_guard(draft *d, bl_guard guard) {
    d->args.at[0] = guard.test;
    d->key = guard.key;
}

static void add_operand(bl_lifter *l, draft *d, uint32_t type, const bl_ref *args, uint32_t count) {
    BL_PUSH(l->arena, d->operands, (bl_operand){type, 0});
    for (uint32_t i = 0; i < count; i++) BL_PUSH(l->arena, d->args, args[i]);
}

static bl_ref finish(bl_lifter *l, draft *d) {
    d->recipe.operands = d->operands.at;
    d->recipe.count = d->operands.count;
    uint32_t known = l->g->nodes.count;
    bl_ref ref = bl_opaque(l->g, &d->recipe, d->args.at, d->args.count);
    if (ref < known || d->key == d->args.at[0]) return ref;
    d->args.at[0] = d->key;
    bl_ref keyed = bl_opaque(l->g, &d->recipe, d->args.at, d->args.count);
    l->g->nodes.at[ref]->hash = bl_at(l->g, keyed)->hash;
    return ref;
}

/* Such as "frame.time", or "time" in a block that has no instance name. */
static const char *name_of(bl_lifter *l, const bl_pointer *p) {
    bl_string name = {0};
    const char *variable = bl_name_of(l->m, p->variable, BL_NO_MEMBER);
    bl_append(l->arena, &name, "%s", variable ? variable : bl_format(l->arena, "_%u", p->variable));
    uint32_t type = bl_pointee(l->m, bl_definition(l->m, p->variable)->type);
    for (uint32_t i = 0; i < p->indices.count; i++) {
        const bl_node *index = bl_at(l->g, p->indices.at[i]);
        uint32_t at = index->op == BL_CONST ? index->imm : 0;
        const char *member = bl_name_of(l->m, type, (int)(at & INT32_MAX));
        if (member)
            bl_append(l->arena, &name, "%s%s", name.count ? "." : "", member);
        else
            bl_append(l->arena, &name, index->op == BL_CONST ? "[%u]" : "[]", at);
        type = bl_child_type(l->m, type, at);
    }
    return name.at;
}

bl_ref bl_pointer_handle(bl_lifter *l, const bl_pointer *p) {
    if (!p->variable) return bl_intern(l->g, BL_UNKNOWN, BL_HANDLE, 0, NULL, 0);
    bl_ref variable = bl_intern(l->g, BL_GLOBAL, BL_HANDLE, p->variable, NULL, 0);
    if (!p->indices.count) return variable;
    draft d = begin(l, BL_RECIPE_HANDLE, SpvOpAccessChain, p->type);
    d.recipe.non_uniform = p->non_uniform;
    add_operand(l, &d, BL_AS_IT_IS, &variable, 1);
    for (uint32_t i = 0; i < p->indices.count; i++)
        add_operand(l, &d, BL_AS_IT_IS, &p->indices.at[i], 1);
    return finish(l, &d);
}

static bl_value parts(bl_lifter *l, bl_ref whole, uint32_t type, bl_op float_op) {
    bl_ref *at;
    bl_value value = bl_new_value(l, type, &at);
    for (uint32_t i = 0; i < value.count; i++) {
        bl_type scalar = bl_type_of_scalar(l, type, i);
        at[i] = scalar == BL_HANDLE ? bl_intern(l->g, BL_UNKNOWN, scalar, 0, NULL, 0)
                                    : bl_intern(l->g, scalar == BL_FLOAT ? float_op : BL_PART,
                                                scalar, i, &whole, 1);
    }
    return value;
}

static bl_value handle_value(bl_lifter *l, bl_ref handle) {
    bl_ref *at = BL_NEW(l->arena, bl_ref, 1);
    *at = handle;
    return (bl_value){at, 1, NULL};
}

static bl_ref mark_handle(bl_lifter *l, bl_ref handle) {
    const bl_node *n = bl_at(l->g, handle);
    if (n->op != BL_OPAQUE) return handle;
    bl_recipe recipe = *bl_recipe_of(l->g, handle);
    bl_ref *args = BL_NEW(l->arena, bl_ref, n->count);
    for (uint32_t i = 0; i < n->count; i++) {
        args[i] = mark_handle(l, n->args[i]);
        const bl_recipe *operand = bl_recipe_of(l->g, args[i]);
        recipe.non_uniform |= operand && operand->non_uniform;
    }
    recipe.non_uniform |= recipe.opcode == SpvOpAccessChain;
    return bl_opaque(l->g, &recipe, args, n->count);
}

bl_value bl_non_uniform(bl_lifter *l, bl_value value) {
    if (!value.pointer)
        return value.count == 1 ? handle_value(l, mark_handle(l, value.at[0])) : value;
    bl_pointer *pointer = BL_NEW(l->arena, bl_pointer, 1);
    *pointer = *value.pointer;
    pointer->non_uniform |=
        pointer->variable && bl_is_descriptor_array(l->m, bl_definition(l->m, pointer->variable));
    value.pointer = pointer;
    return value;
}

/* Whether two reads of a variable can differ, so that neither may move. */
static bool can_change(const bl_module *m, const bl_instruction *variable) {
    const bl_instruction *builtin = bl_decoration(m, variable->result, SpvDecorationBuiltIn);
    if (builtin) return bl_word(m, builtin, 3) == SpvBuiltInHelperInvocation;
    uint32_t storage = bl_word(m, variable, 3);
    if (storage == SpvStorageClassInput || storage == SpvStorageClassPushConstant) return false;
    return (storage != SpvStorageClassUniform && storage != SpvStorageClassUniformConstant &&
            storage != SpvStorageClassStorageBuffer) ||
           bl_is_qualified(m, variable, SpvDecorationVolatile) ||
           bl_is_qualified(m, variable, SpvDecorationCoherent);
}

static bl_value load_vector(bl_lifter *l, const bl_pointer *p) {
    if (can_change(l->m, bl_definition(l->m, p->variable)))
        return bl_filled_value(l, p->type, BL_UNKNOWN);
    bool is_handle = bl_is_resource(l->m, p->type);
    draft d = begin(l, is_handle ? BL_RECIPE_HANDLE : BL_RECIPE_LOAD, SpvOpLoad, p->type);
    if (!is_handle) set_guard(&d, bl_load_guard(l, p));
    d.recipe.name = name_of(l, p);
    d.recipe.non_uniform = p->non_uniform;
    bl_ref pointer = bl_pointer_handle(l, p);
    add_operand(l, &d, BL_AS_IT_IS, &pointer, 1);
    bl_ref loaded = finish(l, &d);
    if (is_handle) return handle_value(l, loaded);
    bool is_interpolated =
        bl_word(l->m, bl_definition(l->m, p->variable), 3) == SpvStorageClassInput &&
        !bl_decoration(l->m, p->variable, SpvDecorationFlat);
    bl_value value = parts(l, loaded, p->type, is_interpolated ? BL_INPUT : BL_PART);
    const bl_instruction *builtin = bl_decoration(l->m, p->variable, SpvDecorationBuiltIn);
    if (!builtin || bl_word(l->m, builtin, 3) != SpvBuiltInFragCoord || value.count != 4)
        return value;
    bl_ref *at = BL_NEW(l->arena, bl_ref, 4);
    for (uint32_t i = 0; i < 4; i++)
        at[i] = i < 2 ? bl_intern(l->g, BL_COORD, BL_FLOAT, i, NULL, 0) : value.at[i];
    return (bl_value){at, 4, NULL};
}

static bl_value load_children(bl_lifter *l, const bl_pointer *p) {
    bl_ref *at;
    bl_value value = bl_new_value(l, p->type, &at);
    for (uint32_t i = 0; value.count && i < bl_child_count(l->m, p->type); i++) {
        bl_pointer child = *p;
        child.indices.capacity = child.indices.count;
        BL_PUSH(l->arena, child.indices, bl_int(l->g, i));
        child.type = bl_child_type(l->m, p->type, i);
        bl_value part = bl_load_external(l, &child);
        for (uint32_t k = 0; k < part.count; k++) *at++ = part.at[k];
    }
    return value;
}

/* Whatever the shader loads, we load whole vectors, so that one scalar is always one node. */
bl_value bl_load_external(bl_lifter *l, const bl_pointer *p) {
    if (bl_child_count(l->m, p->type) && bl_definition(l->m, p->type)->op != SpvOpTypeVector)
        return load_children(l, p);
    bl_pointer parent = *p;
    parent.type = bl_pointee(l->m, bl_definition(l->m, p->variable)->type);
    for (uint32_t i = 0; i + 1 < p->indices.count; i++) {
        const bl_node *index = bl_at(l->g, p->indices.at[i]);
        parent.type = bl_child_type(l->m, parent.type, index->op == BL_CONST ? index->imm : 0);
    }
    if (!p->indices.count || bl_definition(l->m, parent.type)->op != SpvOpTypeVector)
        return load_vector(l, p);
    bl_ref component = p->indices.at[--parent.indices.count];
    bl_value vector = load_vector(l, &parent);
    if (!vector.count) bl_malformed(l->m, "a vector is empty");
    return handle_value(l, bl_pick(l->g, component, vector.at, vector.count));
}

static bool is_interpolation(const bl_module *m, const bl_instruction *in) {
    return bl_is_glsl_instruction(m, in) && bl_word(m, in, 4) >= GLSLstd450InterpolateAtCentroid &&
           in->words[4] <= GLSLstd450InterpolateAtOffset;
}

static bool classify_glsl(const bl_module *m, const bl_instruction *in, bl_recipe_kind *kind) {
    uint32_t which = bl_word(m, in, 4);
    bool is_smooth = (which >= GLSLstd450Sinh && which <= GLSLstd450Atanh) ||
                     which == GLSLstd450Determinant || which == GLSLstd450MatrixInverse;
    *kind = is_interpolation(m, in) ? BL_RECIPE_LOAD
            : is_smooth             ? BL_RECIPE_SMOOTH
                                    : BL_RECIPE_OTHER;
    return which != GLSLstd450Frexp;
}

/* Whether the instruction can be repeated at will, and if so what kind it is. */
static bool classify(const bl_module *m, const bl_instruction *in, bl_recipe_kind *kind) {
    switch (in->op) {
    case SpvOpSampledImage:
    case SpvOpImage: *kind = BL_RECIPE_HANDLE; return true;
    case SpvOpImageSampleImplicitLod:
    case SpvOpImageSampleDrefImplicitLod:
    case SpvOpImageSampleProjImplicitLod:
    case SpvOpImageSampleProjDrefImplicitLod:
    case SpvOpImageQueryLod: *kind = BL_RECIPE_IMPLICIT; return true;
    case SpvOpImageSampleExplicitLod:
    case SpvOpImageSampleDrefExplicitLod:
    case SpvOpImageSampleProjExplicitLod:
    case SpvOpImageSampleProjDrefExplicitLod: *kind = BL_RECIPE_FILTERED; return true;
    case SpvOpImageFetch:
    case SpvOpImageGather:
    case SpvOpImageDrefGather:
    case SpvOpImageRead: *kind = BL_RECIPE_FETCH; return true;
    case SpvOpExtInst: return bl_is_glsl_instruction(m, in) && classify_glsl(m, in, kind);
    default: break;
    }
    *kind = BL_RECIPE_OTHER;
    return (in->op >= SpvOpImageQuerySizeLod && in->op <= SpvOpImageQuerySamples) ||
           (in->op >= SpvOpIAddCarry && in->op <= SpvOpSMulExtended) ||
           (in->op >= SpvOpBitFieldInsert && in->op <= SpvOpBitCount) || in->op == SpvOpIsNan ||
           in->op == SpvOpIsInf || in->op == SpvOpQuantizeToF16 || in->op == SpvOpFRem;
}

/* Adds an instruction's operands, and returns the first that is a handle, or 0. */
static bl_ref add_operands(bl_lifter *l, draft *d, const bl_instruction *in) {
    bl_ref first = 0;
    for (uint32_t i = 3; i < in->count; i++) {
        uint32_t type = in->is_id[i] ? bl_definition(l->m, in->words[i])->type : 0;
        if (!type) {
            BL_PUSH(l->arena, d->operands, (bl_operand){0, in->words[i]});
            continue;
        }
        bl_value value = bl_operand_value(l, in, i);
        if (value.pointer) value = handle_value(l, bl_pointer_handle(l, value.pointer));
        add_operand(l, d, type, value.at, value.count);
        if (!first && value.count && bl_at(l->g, value.at[0])->type == BL_HANDLE)
            first = value.at[0];
    }
    return first;
}

void bl_keep_form(bl_lifter *l, const bl_instruction *in, bl_value result) {
    draft d = begin(l, BL_RECIPE_SMOOTH, in->op, in->type);
    add_operands(l, &d, in);
    d.recipe.is_exact = l->g->is_exact;
    d.recipe.operands = d.operands.at;
    d.recipe.count = d.operands.count;
    bl_note_form(l->g, &(bl_form){.recipe = &d.recipe,
                                  .operands = d.args.at + 1,
                                  .operand_count = d.args.count - 1,
                                  .results = (bl_ref *)result.at,
                                  .result_count = result.count});
}

/* A handle that is made from a non-uniform one is non-uniform too. */
static void lift_repeatable(bl_lifter *l, const bl_instruction *in, bl_recipe_kind kind) {
    draft d = begin(l, kind, in->op, in->type);
    set_guard(&d, bl_instruction_guard(l, kind, add_operands(l, &d, in)));
    bool is_marked = bl_decoration(l->m, in->result, SpvDecorationNonUniform) != NULL;
    d.recipe.non_uniform = is_marked;
    d.recipe.is_exact = l->g->is_exact;
    for (uint32_t i = 1; kind == BL_RECIPE_HANDLE && i < d.args.count; i++) {
        if (is_marked) d.args.at[i] = mark_handle(l, d.args.at[i]);
        const bl_recipe *operand = bl_recipe_of(l->g, d.args.at[i]);
        d.recipe.non_uniform |= operand && operand->non_uniform;
    }
    bl_ref whole = finish(l, &d);
    if (kind == BL_RECIPE_IMPLICIT || kind == BL_RECIPE_FILTERED) {
        bl_ref *reached_if = &l->g->nodes.at[whole]->reached_if, here = l->now.path->whole;
        *reached_if = !*reached_if || *reached_if == here ? here : bl_bool(l->g, true);
    }
    bl_op float_op = is_interpolation(l->m, in) ? BL_INPUT : BL_PART;
    bl_define(l, in,
              kind == BL_RECIPE_HANDLE ? handle_value(l, whole)
                                       : parts(l, whole, in->type, float_op));
}

static void mark_written(bl_lifter *l, bl_value value) {
    if (value.pointer && value.pointer->variable) {
        bl_map_set(l->arena, &l->written, value.pointer->variable, 1);
    } else if (value.pointer) {
        bl_store(l, value, bl_filled_value(l, value.pointer->type, BL_UNKNOWN));
    } else if (value.count == 1) {
        const bl_node *n = bl_at(l->g, value.at[0]);
        while (n->op == BL_OPAQUE && n->count > 1) n = bl_at(l->g, n->args[1]);
        if (n->op == BL_GLOBAL && n->type == BL_HANDLE)
            bl_map_set(l->arena, &l->written, n->imm, 1);
    }
}

void bl_lift_opaque(bl_lifter *l, const bl_instruction *in) {
    bl_recipe_kind kind;
    if (in->type && classify(l->m, in, &kind)) {
        lift_repeatable(l, in, kind);
        return;
    }
    if (strstr(bl_set_of(l->m, in), "DebugInfo")) return;
    bl_leave_in_place(l, in);
}

void bl_leave_in_place(bl_lifter *l, const bl_instruction *in) {
    l->keeps_body = true;
    for (uint32_t i = 1; i < in->count; i++)
        if (in->is_id[i] && bl_definition(l->m, in->words[i])->type)
            mark_written(l, bl_operand_value(l, in, i));
    if (in->type) bl_define(l, in, bl_filled_value(l, in->type, BL_UNKNOWN));
}
