/* The adapter for shaderc, which turns GLSL, HLSL and SPIR-V assembly into modules. */
#ifndef BL_LIB_FRONT_END_H
#define BL_LIB_FRONT_END_H

#include "source/job.h"

typedef enum bl_product {
    BL_PRODUCT_MODULE,
    BL_PRODUCT_PREPROCESSED,
    BL_PRODUCT_ASSEMBLED
} bl_product;

/* What one run does; all else comes from the job's options and dialect. */
typedef struct bl_front_end_run {
    bl_product product;
    bool debug_info;
    bool as_glslc; /* even where its module is malformed */
    bl_optimization optimization;
} bl_front_end_run;

/* Replaces the contents of `out`. */
bl_status bl_front_end(bl_job *job, bl_front_end_run run, bl_buffer *out, bl_diagnostics *log);

/* Whether its optimizer can do all that the options ask. */
bool bl_front_end_can_optimize(const bl_options *options);

bool bl_is_hlsl(const bl_job *job);

#endif
