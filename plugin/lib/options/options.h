/* What the flags have asked for. flags.c fills this in; everything else only reads it. */
#ifndef BL_LIB_OPTIONS_H
#define BL_LIB_OPTIONS_H

#include "bandlimit.h"
#include "base/buffer.h"
#include "rules/contract/settings.h"

typedef enum bl_stage {
    BL_STAGE_UNKNOWN,
    BL_STAGE_VERTEX,
    BL_STAGE_FRAGMENT,
    BL_STAGE_TESS_CONTROL,
    BL_STAGE_TESS_EVALUATION,
    BL_STAGE_GEOMETRY,
    BL_STAGE_COMPUTE,
    BL_STAGE_RAY_GENERATION,
    BL_STAGE_ANY_HIT,
    BL_STAGE_CLOSEST_HIT,
    BL_STAGE_MISS,
    BL_STAGE_INTERSECTION,
    BL_STAGE_CALLABLE,
    BL_STAGE_TASK,
    BL_STAGE_MESH
} bl_stage;

typedef enum bl_language { BL_LANGUAGE_BY_NAME, BL_LANGUAGE_GLSL, BL_LANGUAGE_HLSL } bl_language;

typedef enum bl_dialect_choice {
    BL_DIALECT_AUTO,
    BL_DIALECT_GLSLC, /* only what glslc accepts */
    BL_DIALECT_OPENGL,
    BL_DIALECT_SHADERTOY
} bl_dialect_choice;

/* Where the host shows the first row of its target. */
typedef enum bl_origin { BL_ORIGIN_OF_TARGET, BL_ORIGIN_TOP, BL_ORIGIN_BOTTOM } bl_origin;

typedef enum bl_environment {
    BL_VULKAN_1_0,
    BL_VULKAN_1_1,
    BL_VULKAN_1_2,
    BL_VULKAN_1_3,
    BL_VULKAN_1_4,
    BL_OPENGL_4_5
} bl_environment;

typedef enum bl_optimization {
    BL_OPTIMIZE_NONE,
    BL_OPTIMIZE_SPEED,
    BL_OPTIMIZE_SIZE
} bl_optimization;

/* Whether a whole subgroup may decide to take samples. */
typedef enum bl_subgroups {
    BL_SUBGROUPS_AUTO, /* only if the shader votes already */
    BL_SUBGROUPS_ON,
    BL_SUBGROUPS_OFF
} bl_subgroups;

typedef enum bl_emit { BL_EMIT_SPV, BL_EMIT_GLSL, BL_EMIT_ESSL, BL_EMIT_HLSL, BL_EMIT_MSL } bl_emit;

typedef enum bl_resource_kind {
    BL_RESOURCE_IMAGE,
    BL_RESOURCE_SAMPLER,
    BL_RESOURCE_TEXTURE,
    BL_RESOURCE_UNIFORM_BUFFER,
    BL_RESOURCE_STORAGE_BUFFER,
    BL_RESOURCE_UAV
} bl_resource_kind;

/* In these two, an unknown stage means every stage. */
typedef struct bl_binding_base {
    bl_stage stage;
    bl_resource_kind kind;
    uint32_t base;
} bl_binding_base;

typedef struct bl_register_binding {
    bl_stage stage;
    const char *name, *set, *binding;
} bl_register_binding;

typedef struct bl_macro {
    const char *name, *value;
} bl_macro;

typedef struct bl_limit_setting {
    size_t index; /* into resource_limits.inc */
    int value;
} bl_limit_setting;

struct bl_options {
    bl_settings settings;
    const char *plan_path, *config_path;
    const char *why_off; /* if the config file has turned the filter off */
    bl_buffer plan;
    bl_buffer nearest; /* the list of strings that the settings point to */
    bl_subgroups subgroups;

    bl_stage stage;
    bl_language language;
    bl_dialect_choice dialect;
    bl_origin origin;
    const char *entry_point;
    const char *standard; /* NULL, or the argument of -std */
    bl_environment environment;
    int spirv_version;     /* 0, or 10 for SPIR-V 1.0 */
    uint32_t max_id_bound; /* 0: the default */
    bl_optimization optimization;
    bool preprocess_only, assembly, debug_info, no_warnings, warnings_are_errors;
    bool auto_bind, auto_locate, auto_combine, invert_y, nan_clamp, preserve_bindings;
    bool hlsl_io_map, hlsl_offsets, hlsl_functionality1, hlsl_16bit_types;
    bl_buffer macros;          /* of bl_macro */
    bl_buffer include_folders; /* a list of strings */
    bl_buffer host_extensions; /* likewise */
    bl_buffer binding_bases;   /* of bl_binding_base */
    bl_buffer registers;       /* of bl_register_binding */
    bl_buffer limits;          /* of bl_limit_setting */

    bool takes_functions;         /* the source is a file of functions, and need be no shader */
    bl_buffer functions;          /* a list of strings: the names of those to filter */
    bl_buffer constant_arguments; /* likewise: NAME or FUNCTION.NAME */
    bool inlines_builtins;        /* in text too; no flag sets it */

    bl_emit emit;
    bool names_language; /* whether `emit` was given */
    const char *emit_version;
    bool varyings_by_location, slots_by_binding, position_as_input;
    bool only_if_filtered, flip_y, fix_depth, reflect, coarse_derivatives;

    bl_read_callback *read;
    bl_release_callback *release;
    void *user;

    bl_buffer strings; /* owns every string above */
    bl_buffer error;
};

/* The help for every flag. */
void bl_flags_print(bl_buffer *out);
/* The stage that a file's extension stands for. */
bl_stage bl_stage_of_name(const char *name);
/* A copy that lives as long as the options. */
const char *bl_options_keep(bl_options *options, const char *text, size_t length);
/* Records why a flag is refused. Returns false. */
BL_PRINTF(2, 3) bool bl_options_refuse(bl_options *options, const char *format, ...);
/* The status of a call on the options that was, or was not, accepted. */
bl_status bl_options_verdict(const bl_options *options, bool accepted);

#endif
