/* What a SPIR-V shader takes and gives, read with SPIRV-Cross. */
#ifndef WB_SCENE_REFLECT_H
#define WB_SCENE_REFLECT_H

#include "scene/roles.h"
#include "scene/texture.h"
#include "support/files.h"
#include "support/memory.h"

#include <stdint.h>

typedef enum wb_scalar { WB_FLOAT, WB_DOUBLE, WB_INT, WB_UINT, WB_OTHER } wb_scalar;

/* A scalar, vector or matrix, or an array of them. */
typedef struct wb_type {
    wb_scalar scalar;
    uint32_t rows, columns, count;
} wb_type;

/* A decoration's value, and the word of the module that holds it (0 if none), for patching. */
typedef struct wb_slot {
    uint32_t value, word;
} wb_slot;

/* Structs are flattened, so a name may read "lights[1].colour". */
typedef struct wb_uniform {
    char *name;
    wb_type type;
    uint32_t offset, row_stride, column_stride, array_stride; /* bytes */
    wb_uniform_role role;
    bool used;
} wb_uniform;

typedef enum wb_resource_kind {
    WB_UNIFORM_BUFFER,
    WB_STORAGE_BUFFER,
    WB_COMBINED,
    WB_IMAGE_ONLY,
    WB_SAMPLER_ONLY,
    WB_STORAGE_IMAGE,
    WB_SUBPASS_INPUT,
    WB_ACCELERATION_STRUCTURE,
    WB_TEXEL_BUFFER,
    WB_STORAGE_TEXEL_BUFFER
} wb_resource_kind;

typedef struct wb_block {
    char *name; /* of the instance; empty if there is none */
    char *type_name;
    bool push_constant, is_storage;
    wb_slot set, binding;
    uint32_t size;
    wb_uniform *uniforms;
    size_t uniform_count;
} wb_block;

/* Each element of an array has an entry of its own, named "maps[2]". Only used ones are listed. */
typedef struct wb_sampler {
    char *name;
    wb_resource_kind kind;
    wb_slot set, binding;
    uint32_t id, element, element_count;
    wb_texture texture; /* only its shape and texel, until the setup loads it */
} wb_sampler;

/* An input or output with a location. */
typedef struct wb_varying {
    char *name;
    wb_type type;
    wb_slot location;
    bool flat, noperspective, used, is_block;
    struct wb_varying *members; /* of a block or struct, named "block.member" */
    size_t member_count;
} wb_varying;

typedef struct wb_interface {
    char *entry_point;
    wb_block *blocks;
    wb_sampler *samplers;
    wb_varying *inputs, *outputs;
    size_t block_count, sampler_count, input_count, output_count;
    wb_block *idle_blocks; /* declared but never read, so not bound */
    size_t idle_block_count;
    wb_strings refusals; /* what it uses and the workbench cannot supply, each with the reason */
} wb_interface;

typedef enum wb_stage { WB_VERTEX, WB_FRAGMENT } wb_stage;

/* The scene's `values` give the length of an array that ends a storage buffer. Fails for another
 * stage. Free the interface either way. */
bool wb_reflect(const wb_bytes *spirv, wb_stage stage, const wb_strings *values,
                wb_interface *interface, wb_error *error);
void wb_interface_free(wb_interface *interface);

/* Fails, naming it, if `other` reads something that `interface` does not have in the same place. */
bool wb_interface_covers(const wb_interface *interface, const wb_interface *other, wb_error *error);

/* As GLSL spells it, without any array size. */
typedef struct wb_type_name {
    char text[32];
} wb_type_name;
wb_type_name wb_name_type(wb_type type);

#endif
