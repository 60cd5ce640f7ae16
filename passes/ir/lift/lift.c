/* The lifter's entry points, and its table of values. */
#include "ir/lift/lifter.h"

bl_type bl_type_of_scalar(const bl_lifter *l, uint32_t type, uint32_t scalar) {
    const bl_instruction *t = bl_definition(l->m, bl_scalar_type(l->m, type, scalar));
    if (t->op == SpvOpTypeBool) return BL_BOOL;
    if ((t->op != SpvOpTypeFloat && t->op != SpvOpTypeInt) || bl_word(l->m, t, 2) != 32)
        return BL_HANDLE;
    return t->op == SpvOpTypeFloat ? BL_FLOAT : BL_INT;
}

bl_value bl_new_value(bl_lifter *l, uint32_t type, bl_ref **at) {
    uint32_t count = bl_scalar_count(l->m, type);
    if (count >= BL_MAX_SCALARS)
        bl_fail(l->arena, BL_FAIL_UNSUPPORTED,
                "a value has no fixed size, or one past the limit of %d scalars", BL_MAX_SCALARS);
    l->steps += count / 4;
    *at = BL_NEW(l->arena, bl_ref, count);
    return (bl_value){*at, count, NULL};
}

bl_value bl_filled_value(bl_lifter *l, uint32_t type, bl_op op) {
    bl_ref *at;
    bl_value value = bl_new_value(l, type, &at);
    for (uint32_t i = 0; i < value.count; i++) {
        bl_type scalar = bl_type_of_scalar(l, type, i);
        at[i] = bl_intern(l->g, scalar == BL_HANDLE ? BL_UNKNOWN : op, scalar, 0, NULL, 0);
    }
    return value;
}

static bl_value *cell_of(const bl_lifter *l, const bl_instruction *in) {
    return &l->values[in - l->m->code.at];
}

static void check_types(bl_lifter *l, uint32_t type, bl_value value) {
    if (value.count != bl_scalar_count(l->m, type))
        bl_malformed(l->m, "a value has the wrong size");
    for (uint32_t i = 0; i < value.count; i++)
        if (!value.at[i] || bl_at(l->g, value.at[i])->type != bl_type_of_scalar(l, type, i))
            bl_malformed(l->m, "a value has the wrong type");
}

void bl_define(bl_lifter *l, const bl_instruction *in, bl_value value) {
    check_types(l, in->type, value);
    *cell_of(l, in) = value;
    uint32_t slot = bl_map_get(&l->escape_slots, in->result);
    for (uint32_t i = 0; slot && i < value.count; i++)
        bl_write_slot(l, &l->now.memory, slot - 1 + i, value.at[i]);
}

static bl_value scalar_constant(bl_lifter *l, const bl_instruction *in, bl_op op, uint32_t imm) {
    bl_type type = bl_type_of_scalar(l, in->type, 0);
    if (type == BL_HANDLE || bl_child_count(l->m, in->type))
        return bl_filled_value(l, in->type, BL_UNKNOWN);
    bl_ref *at;
    bl_value value = bl_new_value(l, in->type, &at);
    at[0] = bl_intern(l->g, op, type, type == BL_BOOL && op == BL_CONST ? imm != 0 : imm, NULL, 0);
    return value;
}

/* Constants, and variables outside the shader, are lifted when first read. */
static void lift_global(bl_lifter *l, const bl_instruction *in) {
    bl_enter_nesting(l);
    switch (in->op) {
    case SpvOpConstant:
        bl_define(l, in, scalar_constant(l, in, BL_CONST, bl_word(l->m, in, 3)));
        break;
    case SpvOpConstantTrue:
    case SpvOpConstantFalse:
        bl_define(l, in, scalar_constant(l, in, BL_CONST, in->op == SpvOpConstantTrue));
        break;
    case SpvOpSpecConstant:
    case SpvOpSpecConstantTrue:
    case SpvOpSpecConstantFalse:
    case SpvOpSpecConstantOp:
        bl_define(l, in, scalar_constant(l, in, BL_GLOBAL, in->result));
        break;
    case SpvOpConstantComposite:
    case SpvOpSpecConstantComposite: bl_lift_composite(l, in); break;
    case SpvOpConstantNull: bl_define(l, in, bl_filled_value(l, in->type, BL_CONST)); break;
    case SpvOpUndef: bl_define(l, in, bl_filled_value(l, in->type, BL_UNDEF)); break;
    case SpvOpVariable: bl_define(l, in, bl_lift_variable(l, in)); break;
    default: bl_define(l, in, bl_filled_value(l, in->type, BL_UNKNOWN));
    }
    l->nesting--;
}

bl_value bl_value_of(bl_lifter *l, uint32_t id) {
    const bl_instruction *in = bl_definition(l->m, id);
    if (!cell_of(l, in)->at && in->type && in < &l->m->code.at[l->m->first_function])
        lift_global(l, in);
    bl_value value = *cell_of(l, in);
    if (!value.at) bl_malformed(l->m, "a value is used before it is defined");
    uint32_t slot = bl_map_get(&l->escape_slots, id);
    if (!slot) return value;
    bl_ref *at;
    value = bl_new_value(l, in->type, &at);
    for (uint32_t i = 0; i < value.count; i++) at[i] = bl_read_slot(&l->now.memory, slot - 1 + i);
    return value;
}

bl_value bl_operand_value(bl_lifter *l, const bl_instruction *in, uint32_t word) {
    return bl_value_of(l, bl_word(l->m, in, word));
}

bl_ref bl_operand_scalar(bl_lifter *l, const bl_instruction *in, uint32_t word, bl_type type) {
    bl_value value = bl_operand_value(l, in, word);
    if (value.count != 1) bl_malformed(l->m, "an operand must be a scalar");
    const bl_node *n = bl_at(l->g, value.at[0]);
    if (n->unknown && n->type != type) return bl_intern(l->g, BL_UNKNOWN, type, 0, NULL, 0);
    if (n->type != type) bl_malformed(l->m, "an operand has the wrong type");
    return n->op == BL_UNDEF ? bl_intern(l->g, BL_CONST, type, 0, NULL, 0) : value.at[0];
}

static void lift_call(bl_lifter *l, const bl_instruction *in) {
    uint32_t callee = bl_word(l->m, in, 3), count = in->count - 4;
    bl_value *args = BL_NEW(l->arena, bl_value, count);
    for (uint32_t i = 0; i < count; i++) args[i] = bl_operand_value(l, in, 4 + i);
    bl_value result = bl_run_function(l, callee, args, count);
    if (l->now.path && result.count) bl_define(l, in, result);
}

static void lift_copy(bl_lifter *l, const bl_instruction *in) {
    uint32_t type = bl_pointee(l->m, bl_definition(l->m, bl_word(l->m, in, 2))->type);
    bl_value value = bl_load(l, bl_operand_value(l, in, 2), type);
    bl_store(l, bl_operand_value(l, in, 1), value);
}

static void note_read(bl_lifter *l, const bl_instruction *in, uint32_t word) {
    const bl_instruction *root = bl_root_of(l->m, bl_word(l->m, in, word));
    if (root->op == SpvOpVariable && bl_word(l->m, root, 3) == SpvStorageClassOutput)
        l->reads_outputs = true;
}

/* Under the Vulkan memory model it is each access that says whether others write the memory. */
static void lift_load(bl_lifter *l, const bl_instruction *in) {
    const uint32_t harmless = SpvMemoryAccessAlignedMask | SpvMemoryAccessNontemporalMask;
    note_read(l, in, 3);
    bl_value from = bl_operand_value(l, in, 3);
    if (bl_decoration(l->m, in->result, SpvDecorationNonUniform)) from = bl_non_uniform(l, from);
    bool is_shared =
        in->count > 4 && in->words[4] & ~harmless && from.pointer && from.pointer->variable;
    bl_define(l, in,
              is_shared ? bl_filled_value(l, in->type, BL_UNKNOWN) : bl_load(l, from, in->type));
}

/* Whether every decoration of a result is one that the graph keeps, or one that only permits. */
static bool has_known_decorations(const bl_module *m, const bl_instruction *in) {
    for (uint32_t at = bl_map_get(&m->notes, in->result); at; at = m->code.at[at - 1].next_note) {
        const bl_instruction *note = &m->code.at[at - 1];
        if (note->op != SpvOpDecorate) continue;
        switch (bl_word(m, note, 2)) {
        case SpvDecorationNonUniform:
        case SpvDecorationNoContraction:
        case SpvDecorationRelaxedPrecision:
        case SpvDecorationNoSignedWrap:
        case SpvDecorationNoUnsignedWrap:
        case SpvDecorationUniform: break;
        default: return false;
        }
    }
    return true;
}

static void lift_operation(bl_lifter *l, const bl_instruction *in) {
    l->g->is_exact = bl_decoration(l->m, in->result, SpvDecorationNoContraction) != NULL;
    if (!has_known_decorations(l->m, in))
        bl_leave_in_place(l, in);
    else if (!bl_lift_composite(l, in) && !bl_lift_maths(l, in))
        bl_lift_opaque(l, in);
    l->g->is_exact = false;
}

void bl_lift_instruction(bl_lifter *l, const bl_instruction *in) {
    switch (in->op) {
    case SpvOpNop:
    case SpvOpLine:
    case SpvOpNoLine:
    case SpvOpLoopMerge:
    case SpvOpSelectionMerge: break;
    case SpvOpUndef: bl_define(l, in, bl_filled_value(l, in->type, BL_UNDEF)); break;
    case SpvOpVariable: bl_define(l, in, bl_lift_variable(l, in)); break;
    case SpvOpAccessChain:
    case SpvOpInBoundsAccessChain: bl_define(l, in, bl_access(l, in)); break;
    case SpvOpLoad: lift_load(l, in); break;
    case SpvOpStore: {
        bl_value value = bl_operand_value(l, in, 2);
        const bl_instruction *pointer = bl_definition(l->m, bl_word(l->m, in, 1));
        bl_name_stored(l, pointer, value);
        if (!bl_is_note(l, pointer)) bl_store(l, bl_operand_value(l, in, 1), value);
        break;
    }
    case SpvOpCopyMemory:
        note_read(l, in, 2);
        lift_copy(l, in);
        break;
    case SpvOpFunctionCall:
        for (uint32_t i = 4; i < in->count; i++) note_read(l, in, i);
        lift_call(l, in);
        break;
    case SpvOpDemoteToHelperInvocationEXT:
        l->discarded = bl_or(l->g, l->discarded, l->now.path->whole);
        break;
    default: lift_operation(l, in);
    }
}

static bl_lifter start(bl_graph *g, const bl_module *m) {
    bl_lifter l = {.g = g, .arena = g->arena, .m = m, .discarded = bl_bool(g, false)};
    l.values = BL_NEW(g->arena, bl_value, m->code.count);
    l.functions = BL_NEW(g->arena, bl_function *, m->code.count);
    l.now.path = bl_path_root(g);
    l.now.memory = bl_fork_memory(&l, &l.now.memory);
    return l;
}

static bool is_own_global(const bl_module *m, const bl_instruction *in) {
    return in->op == SpvOpVariable && (bl_word(m, in, 3) == SpvStorageClassPrivate ||
                                       bl_word(m, in, 3) == SpvStorageClassOutput);
}

/* Two bindings of writable memory may be the same memory. */
static bool may_alias(const bl_module *m, const bl_instruction *variable) {
    if (variable->op != SpvOpVariable) return false;
    const bl_instruction *scalar =
        bl_definition(m, bl_scalar_type(m, bl_pointee(m, variable->type), 0));
    bool is_storage = bl_word(m, variable, 3) == SpvStorageClassStorageBuffer ||
                      bl_is_qualified(m, variable, SpvDecorationBufferBlock) ||
                      (scalar->op == SpvOpTypeImage && bl_word(m, scalar, 7) == 2 &&
                       bl_word(m, scalar, 3) != SpvDimSubpassData);
    return is_storage && !bl_is_qualified(m, variable, SpvDecorationNonWritable) &&
           !bl_is_qualified(m, variable, SpvDecorationRestrict);
}

static bool reads_what_is_written(bl_lifter *l, bl_value value) {
    bl_refs cone =
        l->written.count ? bl_cone(l->g, value.at, value.count, NULL, NULL) : (bl_refs){0};
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(l->g, cone.at[i]);
        if (n->op == BL_GLOBAL &&
            (bl_map_get(&l->written, n->imm) || may_alias(l->m, bl_definition(l->m, n->imm))))
            return true;
    }
    return false;
}

static uint32_t number_of(const bl_module *m, const bl_instruction *variable, SpvDecoration which) {
    const bl_instruction *decoration = bl_decoration(m, variable->result, which);
    return decoration ? bl_word(m, decoration, 3) : 0;
}

static void collect_output(bl_lifter *l, const bl_instruction *variable, bl_shader *shader) {
    uint32_t type = bl_pointee(l->m, variable->type);
    bl_value value = bl_load(l, bl_value_of(l, variable->result), type);
    bool is_written = false,
         is_colour = !bl_decoration(l->m, variable->result, SpvDecorationBuiltIn);
    const bl_node *unknown = NULL;
    for (uint32_t i = 0; i < value.count; i++) {
        const bl_node *n = bl_at(l->g, value.at[i]);
        is_written |= n->op != BL_UNDEF;
        is_colour &= n->type == BL_FLOAT;
        if (n->unknown) unknown = n;
    }
    if (!is_written) return;
    if (value.count && bl_at(l->g, value.at[0])->type == BL_HANDLE &&
        bl_definition(l->m, bl_scalar_type(l->m, type, 0))->op == SpvOpTypeFloat) {
        shader->left_out = "a colour is not made of 32-bit floats";
        shader->left_out_at = bl_at(l->g, value.at[0])->place;
    }
    if (is_colour && bl_is_qualified(l->m, variable, SpvDecorationInvariant)) {
        shader->left_out = "a colour is invariant, and a filter depends on the rest of the shader";
        shader->left_out_at = bl_at(l->g, value.at[0])->place;
        is_colour = false;
    }
    if (is_colour && (unknown || reads_what_is_written(l, value))) {
        shader->left_out = "a colour depends on memory that the shader writes, on other "
                           "invocations, or on a type or instruction that is not supported";
        shader->left_out_at = (unknown ? unknown : bl_at(l->g, value.at[0]))->place;
        is_colour = false;
    }
    shader->keeps_body |= !is_colour;
    if (!is_colour) return;
    BL_PUSH(l->arena, shader->outputs,
            (bl_output){variable->result, type, shader->colours.count, value.count,
                        number_of(l->m, variable, SpvDecorationLocation),
                        number_of(l->m, variable, SpvDecorationIndex)});
    for (uint32_t i = 0; i < value.count; i++) {
        bool is_set = bl_at(l->g, value.at[i])->op != BL_UNDEF;
        BL_PUSH(l->arena, shader->colours, is_set ? value.at[i] : bl_float(l->g, 0));
    }
}

/* The graph folds constants to nearest, and takes x * 0 for 0. */
static void check_float_modes(const bl_module *m, uint32_t function) {
    for (const bl_instruction *in = m->code.at; in < m->code.at + m->first_function; in++)
        if (in->op == SpvOpExecutionMode && bl_word(m, in, 1) == function &&
            (bl_word(m, in, 2) == SpvExecutionModeSignedZeroInfNanPreserve ||
             in->words[2] == SpvExecutionModeRoundingModeRTZ) &&
            bl_word(m, in, 3) == 32)
            bl_fail(m->arena, BL_FAIL_UNSUPPORTED, "it sets its own rules for floating point");
}

bl_shader bl_lift_shader(bl_graph *g, const bl_module *m, const bl_instruction *entry_point,
                         const bl_lift_options *options) {
    bl_lifter l = start(g, m);
    l.options = *options;
    g->module = m;
    check_float_modes(m, bl_word(m, entry_point, 2));
    for (uint32_t i = 0; i < m->first_function; i++)
        if (is_own_global(m, &m->code.at[i]) && !bl_is_note(&l, &m->code.at[i]))
            bl_value_of(&l, m->code.at[i].result);
    l.global_slots = l.slot_count;
    bl_run_function(&l, bl_word(m, entry_point, 2), NULL, 0);
    bl_shader shader = {.g = g, .module = m, .entry_point = entry_point, .discarded = l.discarded};
    shader.keeps_body = l.keeps_body || bl_at(g, l.discarded)->unknown;
    shader.reads_outputs = l.reads_outputs;
    for (uint32_t i = 0; l.now.path && i < m->first_function; i++) {
        const bl_instruction *in = &m->code.at[i];
        if (in->op == SpvOpVariable && bl_word(m, in, 3) == SpvStorageClassOutput &&
            bl_lists_variable(entry_point, in->result))
            collect_output(&l, in, &shader);
    }
    for (uint32_t i = 0; i < g->nodes.count; i++) g->nodes.at[i]->is_own = true;
    g->place = (bl_place){0};
    return shader;
}

static bl_value make_argument(bl_lifter *l, uint32_t type, bl_refs *params) {
    bool by_pointer = bl_definition(l->m, type)->op == SpvOpTypePointer;
    if (by_pointer) type = bl_pointee(l->m, type);
    bl_ref *at;
    bl_value value = bl_new_value(l, type, &at);
    for (uint32_t i = 0; i < value.count; i++) {
        at[i] = bl_intern(l->g, BL_PARAM, bl_type_of_scalar(l, type, i), params->count, NULL, 0);
        BL_PUSH(l->arena, *params, at[i]);
    }
    if (!by_pointer) return value;
    bl_value pointer = bl_allocate(l, type);
    bl_store(l, pointer, value);
    return pointer;
}

bl_refs bl_lift_function(bl_graph *g, const bl_module *m, uint32_t function, bl_refs *params) {
    bl_lifter l = start(g, m);
    BL_LIST(bl_value) args = {0};
    for (const bl_instruction *in = bl_definition(m, function); in->op != SpvOpLabel; in++)
        if (in->op == SpvOpFunctionParameter)
            BL_PUSH(g->arena, args, make_argument(&l, in->type, params));
    bl_place place = g->place;
    g->place = (bl_place){0};
    bl_value value = bl_run_function(&l, function, args.at, args.count);
    g->place = place;
    bl_refs results = {0};
    for (uint32_t i = 0; i < value.count; i++) BL_PUSH(g->arena, results, value.at[i]);
    return results;
}
