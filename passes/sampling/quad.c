#include "sampling/quad.h"

#include <stddef.h>

static const bl_quad_pattern patterns[] = {
#include "sampling/quad_tables.inc"
};

static const bl_quad_pattern sequels[] = {
#include "sampling/quad_sequels.inc"
};

const bl_quad_pattern *bl_quad_pattern_for(unsigned count) {
    for (size_t i = sizeof patterns / sizeof *patterns; i-- > 0;)
        if (patterns[i].count <= count) return &patterns[i];
    return NULL;
}

const bl_quad_pattern *bl_quad_sequel_for(unsigned total) {
    for (size_t i = 0; i < sizeof sequels / sizeof *sequels; i++)
        if (BL_QUAD_OPENING + sequels[i].count == total) return &sequels[i];
    return NULL;
}
