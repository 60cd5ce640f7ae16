/* Names and slots that follow the layouts in the source, for hosts that go by those. */
#include "target/crossing.h"

#include <stdio.h>

/* ---- Varyings ---- */

static void name_members(const crossing *c, spvc_type_id type, const char *name) {
    char text[64];
    unsigned count =
        spvc_type_get_num_member_types(spvc_compiler_get_type_handle(c->compiler, type));
    snprintf(text, sizeof text, "%s_block", name);
    spvc_compiler_set_name(c->compiler, type, text);
    for (unsigned i = 0; i < count; i++) {
        snprintf(text, sizeof text, "%s_member%u", name, i);
        spvc_compiler_set_member_name(c->compiler, type, i, text);
    }
}

static void name_varying(const crossing *c, const spvc_reflected_resource *varying) {
    spvc_compiler compiler = c->compiler;
    spvc_type_id type = varying->base_type_id;
    bool has_members = spvc_type_get_basetype(spvc_compiler_get_type_handle(compiler, type)) ==
                       SPVC_BASETYPE_STRUCT;
    bool on_itself = spvc_compiler_has_decoration(compiler, varying->id, SpvDecorationLocation);
    bool on_member = has_members &&
                     spvc_compiler_has_member_decoration(compiler, type, 0, SpvDecorationLocation);
    if (!on_itself && !on_member) return;
    unsigned location =
        on_itself ? spvc_compiler_get_decoration(compiler, varying->id, SpvDecorationLocation)
                  : spvc_compiler_get_member_decoration(compiler, type, 0, SpvDecorationLocation);
    unsigned component =
        spvc_compiler_get_decoration(compiler, varying->id, SpvDecorationComponent);
    char name[40];
    snprintf(name, sizeof name, BL_VARYING_PREFIX "%u%.*s", location, component > 0,
             &"xyzw"[component % 4]);
    spvc_compiler_set_name(compiler, varying->id, name);
    if (has_members) name_members(c, type, name);
}

/* The stages in between have both inputs and outputs, whose names would clash. */
void bl_crossing_name_varyings(const crossing *c) {
    SpvExecutionModel stage = spvc_compiler_get_execution_model(c->compiler);
    if (stage != SpvExecutionModelVertex && stage != SpvExecutionModelFragment) return;
    resource_list list =
        list_of(c, stage == SpvExecutionModelVertex ? SPVC_RESOURCE_TYPE_STAGE_OUTPUT
                                                    : SPVC_RESOURCE_TYPE_STAGE_INPUT);
    for (size_t i = 0; i < list.count; i++) name_varying(c, &list.items[i]);
}

/* ---- Metal's slots ---- */

enum { BUFFERS = 31, TEXTURES = 128, SAMPLERS = 16 };

/* One of Metal's three argument tables. */
typedef struct table {
    const char *name;
    unsigned size, end;
    const char *owners[TEXTURES];
} table;

typedef struct tables {
    table buffers, textures, samplers;
} tables;

static bool claim(crossing *c, table *t, const spvc_reflected_resource *r, unsigned first) {
    spvc_type type = spvc_compiler_get_type_handle(c->compiler, r->type_id);
    bool has_length =
        spvc_type_get_num_array_dimensions(type) && spvc_type_array_dimension_is_literal(type, 0);
    unsigned length = has_length ? spvc_type_get_array_dimension(type, 0) : 1;
    for (unsigned slot = first; slot == first || slot - first < length; slot++) {
        if (slot >= t->size)
            bl_buffer_print(&c->fault,
                            "with --msl-slots=binding, '%s' needs %s %u, and Metal has only %u",
                            r->name, t->name, slot, t->size);
        else if (t->owners[slot])
            bl_buffer_print(&c->fault,
                            "with --msl-slots=binding, '%s' and '%s' would both be %s %u",
                            t->owners[slot], r->name, t->name, slot);
        if (c->fault.size || c->fault.failed) return false;
        t->owners[slot] = r->name;
        if (slot >= t->end) t->end = slot + 1;
    }
    return true;
}

static bool bind(crossing *c, unsigned set, unsigned binding, unsigned slot) {
    spvc_msl_resource_binding place;
    spvc_msl_resource_binding_init(&place);
    place.stage = spvc_compiler_get_execution_model(c->compiler);
    place.desc_set = set;
    place.binding = binding;
    place.msl_buffer = place.msl_texture = place.msl_sampler = slot;
    return !spvc_compiler_msl_add_resource_binding(c->compiler, &place);
}

static bool bind_resource(crossing *c, tables *all, const resource_kind *kind,
                          const spvc_reflected_resource *r) {
    unsigned set = spvc_compiler_get_decoration(c->compiler, r->id, SpvDecorationDescriptorSet);
    unsigned binding = spvc_compiler_get_decoration(c->compiler, r->id, SpvDecorationBinding);
    table *t = *kind->msl_class == 'b'   ? &all->buffers
               : *kind->msl_class == 't' ? &all->textures
                                         : &all->samplers;
    bool has_sampler = kind->type == SPVC_RESOURCE_TYPE_SAMPLED_IMAGE;
    return claim(c, t, r, binding) && (!has_sampler || claim(c, &all->samplers, r, binding)) &&
           bind(c, set, binding, binding);
}

/* Unused resources count too, so that no edit of the code moves a slot. */
bool bl_crossing_bind_slots(crossing *c) {
    tables all = {{.name = "buffer", .size = BUFFERS},
                  {.name = "texture", .size = TEXTURES},
                  {.name = "sampler", .size = SAMPLERS}};
    for (const resource_kind *kind = bl_resource_kinds; kind->name; kind++) {
        resource_list list = list_of(c, kind->type);
        for (size_t i = 0; kind->type != SPVC_RESOURCE_TYPE_PUSH_CONSTANT && i < list.count; i++)
            if (!bind_resource(c, &all, kind, &list.items[i])) return false;
    }
    resource_list push = list_of(c, SPVC_RESOURCE_TYPE_PUSH_CONSTANT);
    unsigned slot = all.buffers.end;
    return !push.count ||
           (claim(c, &all.buffers, push.items, slot) &&
            bind(c, SPVC_MSL_PUSH_CONSTANT_DESC_SET, SPVC_MSL_PUSH_CONSTANT_BINDING, slot));
}
