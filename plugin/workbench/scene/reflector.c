#include "scene/reflector.h"

static bool fail(const wb_reflector *r) {
    return wb_fail(r->error, "%s", spvc_context_get_last_error_string(r->context));
}

static bool choose_entry_point(wb_reflector *r, wb_stage stage) {
    SpvExecutionModel model =
        stage == WB_VERTEX ? SpvExecutionModelVertex : SpvExecutionModelFragment;
    const spvc_entry_point *entries = NULL;
    spvc_compiler_get_entry_points(r->compiler, &entries, &r->entry_point_count);
    for (size_t i = 0; i < r->entry_point_count; i++) {
        if (entries[i].execution_model != model) continue;
        r->entry_point = entries[i].name;
        return !spvc_compiler_set_entry_point(r->compiler, r->entry_point, model) || fail(r);
    }
    return wb_fail(r->error, "it is not a %s shader", stage == WB_VERTEX ? "vertex" : "fragment");
}

bool wb_reflector_open(wb_reflector *r, const wb_bytes *spirv, wb_stage stage) {
    spvc_parsed_ir ir;
    spvc_set active;
    if (spvc_context_create(&r->context)) return wb_fail(r->error, "out of memory");
    if (spvc_context_parse_spirv(r->context, spirv->data, spirv->size / 4, &ir) ||
        spvc_context_create_compiler(r->context, SPVC_BACKEND_NONE, ir,
                                     SPVC_CAPTURE_MODE_TAKE_OWNERSHIP, &r->compiler))
        return fail(r);
    if (!choose_entry_point(r, stage)) return false;
    if (spvc_compiler_create_shader_resources(r->compiler, &r->declared) ||
        spvc_compiler_get_active_interface_variables(r->compiler, &active) ||
        spvc_compiler_create_shader_resources_for_active_variables(r->compiler, &r->used, active))
        return fail(r);
    return true;
}

void wb_reflector_close(wb_reflector *r) {
    spvc_context_destroy(r->context);
}

wb_resource_list wb_list_resources(spvc_resources resources, spvc_resource_type kind) {
    wb_resource_list list = {0};
    spvc_resources_get_resource_list_for_type(resources, kind, &list.items, &list.count);
    return list;
}

wb_slot wb_slot_of(const wb_reflector *r, SpvId id, SpvDecoration decoration) {
    wb_slot slot = {spvc_compiler_get_decoration(r->compiler, id, decoration), 0};
    spvc_compiler_get_binary_offset_for_decoration(r->compiler, id, decoration, &slot.word);
    return slot;
}

uint32_t wb_dimension_of(const wb_reflector *r, spvc_type type, unsigned index) {
    SpvId size = spvc_type_get_array_dimension(type, index);
    if (spvc_type_array_dimension_is_literal(type, index)) return size;
    spvc_constant constant = spvc_compiler_get_constant_handle(r->compiler, size);
    return constant ? spvc_constant_get_scalar_u32(constant, 0, 0) : 0;
}

wb_type wb_describe_type(const wb_reflector *r, spvc_type handle) {
    wb_type type = {WB_OTHER, spvc_type_get_vector_size(handle), spvc_type_get_columns(handle), 1};
    for (unsigned i = 0; i < spvc_type_get_num_array_dimensions(handle); i++)
        type.count *= wb_dimension_of(r, handle, i);
    switch (spvc_type_get_basetype(handle)) {
    case SPVC_BASETYPE_FP32: type.scalar = WB_FLOAT; break;
    case SPVC_BASETYPE_FP64: type.scalar = WB_DOUBLE; break;
    case SPVC_BASETYPE_INT32: type.scalar = WB_INT; break;
    case SPVC_BASETYPE_UINT32: type.scalar = WB_UINT; break;
    default: break;
    }
    return type;
}
