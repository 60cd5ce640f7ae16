/* SPIRV-Tools' -O, for the modules that resample.c writes. */
#ifndef WB_REWRITE_OPTIMISE_H
#define WB_REWRITE_OPTIMISE_H

#ifdef __cplusplus
extern "C" {
#endif

#include "support/files.h"

/* Validates the module and replaces it with the optimised one. A failure frees it. */
bool wb_optimise(wb_bytes *spirv, wb_error *error);

#ifdef __cplusplus
}
#endif

#endif
