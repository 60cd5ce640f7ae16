/* What each SPIR-V instruction costs on a Radeon, in multiply-adds. */
#ifndef WB_REWRITE_WEIGHTS_H
#define WB_REWRITE_WEIGHTS_H

#include "rewrite/module.h"

/* The summed weight of each block of a valid module, indexed by the id of its label. Allocates. */
uint32_t *wb_weigh_blocks(const wb_module *module);

/* The instructions that read a texture, each counted once however often it runs. */
typedef struct wb_lookups {
    unsigned count, in_loops;
} wb_lookups;
wb_lookups wb_count_lookups(const wb_bytes *spirv);

#endif
