#include "scene/reflector.h"

#include "scene/scene.h"

#include <stdio.h>
#include <string.h>

enum { LARGEST_BLOCK = 1 << 16, LARGEST_BUFFER = 1 << 22, MOST_ELEMENTS = 64 };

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
    if (!uniform.type.count && uniform.array_stride) {
        uint32_t each = uniform.type.rows * uniform.type.columns,
                 most = LARGEST_BUFFER / uniform.array_stride;
        uint32_t length = wb_assigned_length(r->values, block->name, uniform.name, each ? each : 1);
        uniform.type.count = length < most ? length : most;
        block->size = uniform.offset + uniform.type.count * uniform.array_stride;
    }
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

#define REFUSE(r, ...) wb_strings_add(&(r)->interface->refusals, __VA_ARGS__)

static void read_block(const wb_reflector *r, const spvc_reflected_resource *resource,
                       spvc_resource_type kind, bool used) {
    spvc_type type = spvc_compiler_get_type_handle(r->compiler, resource->base_type_id);
    bool is_storage = kind == SPVC_RESOURCE_TYPE_STORAGE_BUFFER;
    size_t size = 0, most = is_storage ? LARGEST_BUFFER : LARGEST_BLOCK;
    spvc_compiler_get_declared_struct_size(r->compiler, type, &size);
    bool is_array = spvc_type_get_num_array_dimensions(
        spvc_compiler_get_type_handle(r->compiler, resource->type_id));
    if (used && is_array)
        REFUSE(r, "'%s', an array of blocks: use an array inside one block", resource->name);
    else if (used && size > most)
        REFUSE(r, "the block '%s': it has %zu bytes, and the most is %zu", resource->name, size,
               most);
    if (is_array || size > most) return;
    wb_interface *io = r->interface;
    wb_block *block = used ? WB_APPEND(io->blocks, io->block_count)
                           : WB_APPEND(io->idle_blocks, io->idle_block_count);
    block->name = wb_format("%s", spvc_compiler_get_name(r->compiler, resource->id));
    block->type_name = wb_format("%s", resource->name);
    block->push_constant = kind == SPVC_RESOURCE_TYPE_PUSH_CONSTANT;
    block->is_storage = is_storage;
    block->set = wb_slot_of(r, resource->id, SpvDecorationDescriptorSet);
    block->binding = wb_slot_of(r, resource->id, SpvDecorationBinding);
    block->size = ((uint32_t)size + 3) & ~3u;
    for (unsigned i = 0; i < spvc_type_get_num_member_types(type); i++) {
        wb_uniform outer = {.name = "", .used = member_is_used(r, resource->id, i)};
        flatten(r, block, type, i, &outer);
    }
    for (size_t i = 0; i < block->uniform_count; i++)
        if (block->uniforms[i].used && block->uniforms[i].type.scalar == WB_OTHER) {
            REFUSE(r, "the uniform '%s': use 32-bit numbers or doubles", block->uniforms[i].name);
            break;
        }
}

static void read_blocks(const wb_reflector *r, spvc_resource_type kind) {
    wb_resource_list declared = wb_list_resources(r->declared, kind),
                     used = wb_list_resources(r->used, kind);
    for (size_t i = 0; i < declared.count; i++)
        read_block(r, &declared.items[i], kind, holds(used, declared.items[i].id));
}

static bool describe_image(const wb_reflector *r, spvc_type image, wb_texture *texture) {
    spvc_type texel =
        spvc_compiler_get_type_handle(r->compiler, spvc_type_get_image_sampled_type(image));
    switch (spvc_type_get_basetype(texel)) {
    case SPVC_BASETYPE_INT32: texture->texel = WB_TEXEL_INT; break;
    case SPVC_BASETYPE_UINT32: texture->texel = WB_TEXEL_UINT; break;
    default:
        texture->texel = spvc_type_get_image_is_depth(image) ? WB_TEXEL_DEPTH : WB_TEXEL_COLOUR;
    }
    if (spvc_type_get_image_multisampled(image)) return false;
    bool layered = spvc_type_get_image_arrayed(image);
    switch (spvc_type_get_image_dimension(image)) {
    case SpvDim1D: texture->shape = WB_TEXTURE_1D; return !layered;
    case SpvDim2D: texture->shape = layered ? WB_TEXTURE_ARRAY : WB_TEXTURE_2D; return true;
    case SpvDim3D: texture->shape = WB_TEXTURE_3D; return true;
    case SpvDimCube:
        texture->shape = layered ? WB_TEXTURE_CUBE_ARRAY : WB_TEXTURE_CUBE;
        return true;
    default: return false;
    }
}

static void read_sampler(const wb_reflector *r, const spvc_reflected_resource *resource,
                         wb_resource_kind kind) {
    spvc_type type = spvc_compiler_get_type_handle(r->compiler, resource->type_id);
    wb_sampler sampler = {.kind = kind, .element_count = wb_describe_type(r, type).count};
    if (kind != WB_SAMPLER_ONLY && !describe_image(r, type, &sampler.texture)) {
        REFUSE(r, "'%s': it is multisampled, a texel buffer, a rectangle or a 1D array",
               resource->name);
        return;
    }
    if (sampler.element_count == 0 || sampler.element_count > MOST_ELEMENTS) {
        REFUSE(r, "'%s': an array of textures needs a size from 1 to %d", resource->name,
               MOST_ELEMENTS);
        return;
    }
    sampler.id = resource->id;
    sampler.set = wb_slot_of(r, resource->id, SpvDecorationDescriptorSet);
    sampler.binding = wb_slot_of(r, resource->id, SpvDecorationBinding);
    for (; sampler.element < sampler.element_count; sampler.element++) {
        sampler.name = spvc_type_get_num_array_dimensions(type)
                           ? wb_format("%s[%u]", resource->name, sampler.element)
                           : wb_format("%s", resource->name);
        *WB_APPEND(r->interface->samplers, r->interface->sampler_count) = sampler;
    }
}

static void read_samplers(const wb_reflector *r, spvc_resource_type type, wb_resource_kind kind) {
    wb_resource_list list = wb_list_resources(r->used, type);
    for (size_t i = 0; i < list.count; i++) read_sampler(r, &list.items[i], kind);
}

/* Only the code says that a separate image and sampler compare depths. SPIRV-Cross pairs them up,
 * which changes its module, so this comes last. */
static void find_separate_shadows(const wb_reflector *r) {
    const spvc_combined_image_sampler *pairs = NULL;
    size_t count = 0;
    spvc_variable_id dummy;
    spvc_resources paired;
    if (!wb_list_resources(r->used, SPVC_RESOURCE_TYPE_SEPARATE_SAMPLERS).count ||
        spvc_compiler_build_dummy_sampler_for_combined_images(r->compiler, &dummy) ||
        spvc_compiler_build_combined_image_samplers(r->compiler) ||
        spvc_compiler_get_combined_image_samplers(r->compiler, &pairs, &count) ||
        spvc_compiler_create_shader_resources(r->compiler, &paired))
        return;
    wb_resource_list list = wb_list_resources(paired, SPVC_RESOURCE_TYPE_SAMPLED_IMAGE);
    for (size_t i = 0; i < list.count * count; i++) {
        const spvc_reflected_resource *combined = &list.items[i / count];
        const spvc_combined_image_sampler *pair = &pairs[i % count];
        if (combined->id != pair->combined_id ||
            !spvc_type_get_image_is_depth(
                spvc_compiler_get_type_handle(r->compiler, combined->type_id)))
            continue;
        for (size_t s = 0; s < r->interface->sampler_count; s++) {
            wb_sampler *sampler = &r->interface->samplers[s];
            if (sampler->id == pair->image_id || sampler->id == pair->sampler_id)
                sampler->texture.texel = WB_TEXEL_DEPTH;
        }
    }
}

static void read_members(const wb_reflector *r, const spvc_reflected_resource *resource,
                         wb_varying *whole) {
    spvc_type_id id = resource->base_type_id;
    spvc_type type = spvc_compiler_get_type_handle(r->compiler, id);
    const char *instance = spvc_compiler_get_name(r->compiler, resource->id);
    uint32_t location = whole->location.value;
    whole->is_block = spvc_compiler_has_decoration(r->compiler, id, SpvDecorationBlock);
    for (unsigned i = 0; i < spvc_type_get_num_member_types(type); i++) {
        if (spvc_compiler_has_member_decoration(r->compiler, id, i, SpvDecorationLocation))
            location =
                spvc_compiler_get_member_decoration(r->compiler, id, i, SpvDecorationLocation);
        wb_varying *member = WB_APPEND(whole->members, whole->member_count);
        *member = (wb_varying){
            .name = wb_format("%s%s%s", instance, *instance ? "." : "",
                              spvc_compiler_get_member_name(r->compiler, id, i)),
            .type = wb_describe_type(
                r, spvc_compiler_get_type_handle(r->compiler, spvc_type_get_member_type(type, i))),
            .location.value = location,
            .flat = spvc_compiler_has_member_decoration(r->compiler, id, i, SpvDecorationFlat),
            .noperspective =
                spvc_compiler_has_member_decoration(r->compiler, id, i, SpvDecorationNoPerspective),
            .used = whole->used};
        location += member->type.columns * member->type.count;
    }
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
                spvc_compiler_has_decoration(r->compiler, id, SpvDecorationNoPerspective),
            .used = holds(used, id)};
        read_members(r, resource, &varyings[i]);
    }
    return varyings;
}

static void refuse_other_resources(const wb_reflector *r) {
    static const struct {
        spvc_resource_type kind;
        const char *name;
    } refused[] = {{SPVC_RESOURCE_TYPE_STORAGE_IMAGE, "storage image"},
                   {SPVC_RESOURCE_TYPE_SUBPASS_INPUT, "subpass input"},
                   {SPVC_RESOURCE_TYPE_ATOMIC_COUNTER, "atomic counter"},
                   {SPVC_RESOURCE_TYPE_ACCELERATION_STRUCTURE, "acceleration structure"}};
    for (size_t i = 0; i < WB_COUNT(refused); i++) {
        wb_resource_list list = wb_list_resources(r->used, refused[i].kind);
        for (size_t k = 0; k < list.count; k++)
            REFUSE(r, "the %s '%s': supply its data as a buffer or a texture", refused[i].name,
                   list.items[k].name);
    }
}

static bool read_interface(const wb_reflector *r) {
    wb_interface *io = r->interface;
    if (r->entry_point_count != 1)
        return wb_fail(r->error, "it has %zu entry points, and needs one", r->entry_point_count);
    io->entry_point = wb_format("%s", r->entry_point);
    io->inputs = read_varyings(r, SPVC_RESOURCE_TYPE_STAGE_INPUT, &io->input_count);
    io->outputs = read_varyings(r, SPVC_RESOURCE_TYPE_STAGE_OUTPUT, &io->output_count);
    refuse_other_resources(r);
    read_blocks(r, SPVC_RESOURCE_TYPE_UNIFORM_BUFFER);
    read_blocks(r, SPVC_RESOURCE_TYPE_PUSH_CONSTANT);
    read_blocks(r, SPVC_RESOURCE_TYPE_STORAGE_BUFFER);
    read_samplers(r, SPVC_RESOURCE_TYPE_SAMPLED_IMAGE, WB_COMBINED);
    read_samplers(r, SPVC_RESOURCE_TYPE_SEPARATE_IMAGE, WB_IMAGE_ONLY);
    read_samplers(r, SPVC_RESOURCE_TYPE_SEPARATE_SAMPLERS, WB_SAMPLER_ONLY);
    find_separate_shadows(r);
    return true;
}

bool wb_reflect(const wb_bytes *spirv, wb_stage stage, const wb_strings *values,
                wb_interface *interface, wb_error *error) {
    *interface = (wb_interface){0};
    wb_reflector r = {.interface = interface, .values = values, .error = error};
    bool read = wb_reflector_open(&r, spirv, stage) && read_interface(&r);
    wb_reflector_close(&r);
    return read;
}

static bool has_block(const wb_interface *io, const wb_block *wanted) {
    for (const wb_block *b = io->blocks; b && b < io->blocks + io->block_count; b++)
        if (b->push_constant == wanted->push_constant && b->is_storage == wanted->is_storage &&
            b->set.value == wanted->set.value && b->binding.value == wanted->binding.value &&
            b->size >= wanted->size)
            return true;
    return false;
}

static bool has_sampler(const wb_interface *io, const wb_sampler *wanted) {
    for (const wb_sampler *s = io->samplers; s && s < io->samplers + io->sampler_count; s++)
        if (s->kind == wanted->kind && s->texture.shape == wanted->texture.shape &&
            s->texture.texel == wanted->texture.texel && s->element == wanted->element &&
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
    if (other->refusals.count) return wb_fail(error, "cannot bind %s", other->refusals.items[0]);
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

static void free_varyings(wb_varying *varyings, size_t count) {
    for (size_t i = 0; i < count; i++) {
        free(varyings[i].name);
        free_varyings(varyings[i].members, varyings[i].member_count);
    }
    free(varyings);
}

void wb_interface_free(wb_interface *interface) {
    free_blocks(interface->blocks, interface->block_count);
    free_blocks(interface->idle_blocks, interface->idle_block_count);
    for (size_t i = 0; i < interface->sampler_count; i++) {
        free(interface->samplers[i].name);
        wb_texture_free(&interface->samplers[i].texture);
    }
    free(interface->samplers);
    free_varyings(interface->inputs, interface->input_count);
    free_varyings(interface->outputs, interface->output_count);
    wb_strings_free(&interface->refusals);
    free(interface->entry_point);
    *interface = (wb_interface){0};
}
