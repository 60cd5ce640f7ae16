#include "scene/reflector.h"

#include "support/memory.h"

#include <stdio.h>
#include <string.h>

enum { LARGEST_BLOCK = 1 << 16, MOST_ELEMENTS = 64 };

wb_type_name wb_name_type(wb_type type) {
    static const char *const scalars[] = {"float", "double", "int", "uint", "type"};
    static const char *const prefixes[] = {"", "d", "i", "u", ""};
    wb_type_name name;
    const char *prefix = prefixes[type.scalar];
    if (type.columns > 1)
        snprintf(name.text, sizeof name.text, "%smat%ux%u", prefix, type.columns, type.rows);
    else if (type.rows > 1)
        snprintf(name.text, sizeof name.text, "%svec%u", prefix, type.rows);
    else
        snprintf(name.text, sizeof name.text, "%s", scalars[type.scalar]);
    return name;
}

/* The layout of one member of a struct, relative to that struct. */
static wb_uniform lay_out(const wb_reflector *r, spvc_type parent, unsigned index,
                          spvc_type member) {
    wb_uniform uniform = {.type = wb_describe_type(r, member)};
    uniform.row_stride = uniform.type.scalar == WB_DOUBLE ? 8 : 4;
    spvc_compiler_type_struct_member_offset(r->compiler, parent, index, &uniform.offset);
    unsigned dimensions = spvc_type_get_num_array_dimensions(member);
    if (dimensions) {
        spvc_compiler_type_struct_member_array_stride(r->compiler, parent, index,
                                                      &uniform.array_stride);
        for (unsigned inner = 0; inner + 1 < dimensions; inner++) {
            uint32_t size = wb_dimension_of(r, member, inner);
            if (size) uniform.array_stride /= size;
        }
    }
    if (uniform.type.columns == 1) return uniform;
    bool row_major = spvc_compiler_has_member_decoration(
        r->compiler, spvc_type_get_base_type_id(parent), index, SpvDecorationRowMajor);
    uniform.column_stride = uniform.row_stride;
    spvc_compiler_type_struct_member_matrix_stride(
        r->compiler, parent, index, row_major ? &uniform.row_stride : &uniform.column_stride);
    return uniform;
}

/* Adds a member's leaves to the block. `outer` gives the path, offset and use of its struct. */
static void flatten(const wb_reflector *r, wb_block *block, spvc_type parent, unsigned index,
                    const wb_uniform *outer) {
    spvc_type member =
        spvc_compiler_get_type_handle(r->compiler, spvc_type_get_member_type(parent, index));
    const char *name =
        spvc_compiler_get_member_name(r->compiler, spvc_type_get_base_type_id(parent), index);
    wb_uniform uniform = lay_out(r, parent, index, member);
    uniform.offset += outer->offset;
    uniform.used = outer->used;
    uniform.name =
        *name ? wb_format("%s%s", outer->name, name) : wb_format("%smember%u", outer->name, index);
    if (spvc_type_get_basetype(member) != SPVC_BASETYPE_STRUCT) {
        uniform.role = wb_uniform_role_of(uniform.name);
        *WB_APPEND(block->uniforms, block->uniform_count) = uniform;
        return;
    }
    spvc_type fields =
        spvc_compiler_get_type_handle(r->compiler, spvc_type_get_base_type_id(member));
    for (uint32_t i = 0; i < uniform.type.count; i++) {
        wb_uniform element = uniform;
        element.offset += i * uniform.array_stride;
        element.name = uniform.array_stride ? wb_format("%s[%u].", uniform.name, i)
                                            : wb_format("%s.", uniform.name);
        for (unsigned f = 0; f < spvc_type_get_num_member_types(fields); f++)
            flatten(r, block, fields, f, &element);
        free(element.name);
    }
    free(uniform.name);
}

static bool member_is_used(const wb_reflector *r, SpvId block, unsigned index) {
    const spvc_buffer_range *ranges = NULL;
    size_t count = 0;
    spvc_compiler_get_active_buffer_ranges(r->compiler, block, &ranges, &count);
    for (size_t i = 0; i < count; i++)
        if (ranges[i].index == index) return true;
    return false;
}

static bool holds(wb_resource_list list, SpvId id) {
    for (size_t i = 0; i < list.count; i++)
        if (list.items[i].id == id) return true;
    return false;
}

static bool read_block(const wb_reflector *r, const spvc_reflected_resource *resource, bool push,
                       bool used) {
    spvc_type type = spvc_compiler_get_type_handle(r->compiler, resource->base_type_id);
    size_t size = 0;
    spvc_compiler_get_declared_struct_size(r->compiler, type, &size);
    if (spvc_type_get_num_array_dimensions(
            spvc_compiler_get_type_handle(r->compiler, resource->type_id)))
        return !used || wb_fail(r->error,
                                "cannot bind '%s', an array of uniform blocks: use an array "
                                "inside one block",
                                resource->name);
    if (size > LARGEST_BLOCK)
        return !used ||
               wb_fail(r->error, "cannot bind the block '%s': it has %zu bytes, and the most is %d",
                       resource->name, size, LARGEST_BLOCK);
    wb_interface *io = r->interface;
    wb_block *block = used ? WB_APPEND(io->blocks, io->block_count)
                           : WB_APPEND(io->idle_blocks, io->idle_block_count);
    block->name = wb_format("%s", spvc_compiler_get_name(r->compiler, resource->id));
    block->type_name = wb_format("%s", resource->name);
    block->push_constant = push;
    block->set = wb_slot_of(r, resource->id, SpvDecorationDescriptorSet);
    block->binding = wb_slot_of(r, resource->id, SpvDecorationBinding);
    block->size = ((uint32_t)size + 3) & ~3u;
    for (unsigned i = 0; i < spvc_type_get_num_member_types(type); i++) {
        wb_uniform outer = {.name = "", .used = member_is_used(r, resource->id, i)};
        flatten(r, block, type, i, &outer);
    }
    return true;
}

static bool read_blocks(const wb_reflector *r, spvc_resource_type kind) {
    wb_resource_list declared = wb_list_resources(r->declared, kind),
                     used = wb_list_resources(r->used, kind);
    for (size_t i = 0; i < declared.count; i++)
        if (!read_block(r, &declared.items[i], kind == SPVC_RESOURCE_TYPE_PUSH_CONSTANT,
                        holds(used, declared.items[i].id)))
            return false;
    return true;
}

static bool find_shape(const wb_reflector *r, spvc_type image, wb_texture_shape *shape) {
    spvc_type texel =
        spvc_compiler_get_type_handle(r->compiler, spvc_type_get_image_sampled_type(image));
    if (spvc_type_get_basetype(texel) != SPVC_BASETYPE_FP32 ||
        spvc_type_get_image_is_depth(image) || spvc_type_get_image_multisampled(image))
        return false;
    bool layered = spvc_type_get_image_arrayed(image);
    switch (spvc_type_get_image_dimension(image)) {
    case SpvDim1D: *shape = WB_TEXTURE_1D; return !layered;
    case SpvDim2D: *shape = layered ? WB_TEXTURE_ARRAY : WB_TEXTURE_2D; return true;
    case SpvDim3D: *shape = WB_TEXTURE_3D; return true;
    case SpvDimCube: *shape = WB_TEXTURE_CUBE; return !layered;
    default: return false;
    }
}

static bool read_sampler(const wb_reflector *r, const spvc_reflected_resource *resource,
                         wb_resource_kind kind) {
    spvc_type type = spvc_compiler_get_type_handle(r->compiler, resource->type_id);
    wb_sampler sampler = {.kind = kind, .element_count = wb_describe_type(r, type).count};
    if (kind != WB_SAMPLER_ONLY && !find_shape(r, type, &sampler.shape))
        return wb_fail(r->error,
                       "cannot bind '%s': textures must be sampler1D, sampler2D, "
                       "sampler2DArray, sampler3D or samplerCube",
                       resource->name);
    if (sampler.element_count == 0 || sampler.element_count > MOST_ELEMENTS)
        return wb_fail(r->error, "cannot bind '%s': an array of textures needs a size from 1 to %d",
                       resource->name, MOST_ELEMENTS);
    sampler.set = wb_slot_of(r, resource->id, SpvDecorationDescriptorSet);
    sampler.binding = wb_slot_of(r, resource->id, SpvDecorationBinding);
    for (; sampler.element < sampler.element_count; sampler.element++) {
        sampler.name = spvc_type_get_num_array_dimensions(type)
                           ? wb_format("%s[%u]", resource->name, sampler.element)
                           : wb_format("%s", resource->name);
        *WB_APPEND(r->interface->samplers, r->interface->sampler_count) = sampler;
    }
    return true;
}

static bool read_samplers(const wb_reflector *r, spvc_resource_type type, wb_resource_kind kind) {
    wb_resource_list list = wb_list_resources(r->used, type);
    for (size_t i = 0; i < list.count; i++)
        if (!read_sampler(r, &list.items[i], kind)) return false;
    return true;
}

static wb_varying *read_varyings(const wb_reflector *r, spvc_resource_type kind, size_t *count) {
    wb_resource_list declared = wb_list_resources(r->declared, kind),
                     used = wb_list_resources(r->used, kind);
    wb_varying *varyings = wb_alloc(*count = declared.count, sizeof *varyings);
    for (size_t i = 0; i < declared.count; i++) {
        const spvc_reflected_resource *resource = &declared.items[i];
        SpvId id = resource->id;
        varyings[i] = (wb_varying){
            .name = wb_format("%s", resource->name),
            .type =
                wb_describe_type(r, spvc_compiler_get_type_handle(r->compiler, resource->type_id)),
            .location = wb_slot_of(r, id, SpvDecorationLocation),
            .flat = spvc_compiler_has_decoration(r->compiler, id, SpvDecorationFlat),
            .noperspective =
                spvc_compiler_has_decoration(r->compiler, id, SpvDecorationNoPerspective)};
        varyings[i].used = holds(used, id);
    }
    return varyings;
}

static bool refuse_other_resources(const wb_reflector *r) {
    static const struct {
        spvc_resource_type kind;
        const char *name;
    } refused[] = {{SPVC_RESOURCE_TYPE_STORAGE_BUFFER, "storage buffer"},
                   {SPVC_RESOURCE_TYPE_STORAGE_IMAGE, "storage image"},
                   {SPVC_RESOURCE_TYPE_SUBPASS_INPUT, "subpass input"},
                   {SPVC_RESOURCE_TYPE_ATOMIC_COUNTER, "atomic counter"},
                   {SPVC_RESOURCE_TYPE_ACCELERATION_STRUCTURE, "acceleration structure"}};
    for (size_t i = 0; i < WB_COUNT(refused); i++) {
        wb_resource_list list = wb_list_resources(r->used, refused[i].kind);
        if (list.count)
            return wb_fail(r->error,
                           "cannot bind the %s '%s': supply its data as a uniform block "
                           "(--set) or a texture (--texture)",
                           refused[i].name, list.items[0].name);
    }
    return true;
}

static bool read_interface(const wb_reflector *r) {
    wb_interface *io = r->interface;
    if (r->entry_point_count != 1)
        return wb_fail(r->error, "it has %zu entry points, and needs one", r->entry_point_count);
    io->entry_point = wb_format("%s", r->entry_point);
    io->inputs = read_varyings(r, SPVC_RESOURCE_TYPE_STAGE_INPUT, &io->input_count);
    io->outputs = read_varyings(r, SPVC_RESOURCE_TYPE_STAGE_OUTPUT, &io->output_count);
    return refuse_other_resources(r) && read_blocks(r, SPVC_RESOURCE_TYPE_UNIFORM_BUFFER) &&
           read_blocks(r, SPVC_RESOURCE_TYPE_PUSH_CONSTANT) &&
           read_samplers(r, SPVC_RESOURCE_TYPE_SAMPLED_IMAGE, WB_COMBINED) &&
           read_samplers(r, SPVC_RESOURCE_TYPE_SEPARATE_IMAGE, WB_IMAGE_ONLY) &&
           read_samplers(r, SPVC_RESOURCE_TYPE_SEPARATE_SAMPLERS, WB_SAMPLER_ONLY);
}

bool wb_reflect(const wb_bytes *spirv, wb_stage stage, wb_interface *interface, wb_error *error) {
    *interface = (wb_interface){0};
    wb_reflector r = {.interface = interface, .error = error};
    bool read = wb_reflector_open(&r, spirv, stage) && read_interface(&r);
    wb_reflector_close(&r);
    return read;
}

static bool has_block(const wb_interface *io, const wb_block *wanted) {
    for (const wb_block *b = io->blocks; b && b < io->blocks + io->block_count; b++)
        if (b->push_constant == wanted->push_constant && b->set.value == wanted->set.value &&
            b->binding.value == wanted->binding.value && b->size >= wanted->size)
            return true;
    return false;
}

static bool has_sampler(const wb_interface *io, const wb_sampler *wanted) {
    for (const wb_sampler *s = io->samplers; s && s < io->samplers + io->sampler_count; s++)
        if (s->kind == wanted->kind && s->shape == wanted->shape && s->element == wanted->element &&
            s->set.value == wanted->set.value && s->binding.value == wanted->binding.value)
            return true;
    return false;
}

static bool has_input(const wb_interface *io, const wb_varying *wanted) {
    for (const wb_varying *v = io->inputs; v < io->inputs + io->input_count; v++)
        if (v->location.value == wanted->location.value && v->type.scalar == wanted->type.scalar &&
            v->type.rows >= wanted->type.rows)
            return true;
    return !wanted->used;
}

bool wb_interface_covers(const wb_interface *interface, const wb_interface *other,
                         wb_error *error) {
    if (strcmp(interface->entry_point, other->entry_point) != 0)
        return wb_fail(error, "its entry point is '%s'", other->entry_point);
    for (size_t i = 0; i < other->block_count; i++)
        if (!has_block(interface, &other->blocks[i]))
            return wb_fail(error, "the block '%s' is new or larger", other->blocks[i].type_name);
    for (size_t i = 0; i < other->sampler_count; i++)
        if (!has_sampler(interface, &other->samplers[i]))
            return wb_fail(error, "the texture '%s' is new", other->samplers[i].name);
    for (size_t i = 0; i < other->input_count; i++)
        if (!has_input(interface, &other->inputs[i]))
            return wb_fail(error, "the input '%s' is new", other->inputs[i].name);
    return true;
}

static void free_blocks(wb_block *blocks, size_t count) {
    for (size_t i = 0; i < count; i++) {
        for (size_t u = 0; u < blocks[i].uniform_count; u++) free(blocks[i].uniforms[u].name);
        free(blocks[i].uniforms);
        free(blocks[i].name);
        free(blocks[i].type_name);
    }
    free(blocks);
}

void wb_interface_free(wb_interface *interface) {
    free_blocks(interface->blocks, interface->block_count);
    free_blocks(interface->idle_blocks, interface->idle_block_count);
    for (size_t i = 0; i < interface->sampler_count; i++) {
        free(interface->samplers[i].name);
        wb_texture_free(&interface->samplers[i].texture);
    }
    for (size_t i = 0; i < interface->input_count; i++) free(interface->inputs[i].name);
    for (size_t i = 0; i < interface->output_count; i++) free(interface->outputs[i].name);
    free(interface->samplers);
    free(interface->inputs);
    free(interface->outputs);
    free(interface->entry_point);
    *interface = (wb_interface){0};
}
