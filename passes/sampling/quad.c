#include "sampling/quad.h"

#include <stddef.h>

static const bl_quad_pattern patterns[] = {
#include "sampling/quad_tables.inc"
};

const bl_quad_pattern *bl_quad_pattern_for(unsigned count) {
    for (size_t i = sizeof patterns / sizeof *patterns; i-- > 0;)
        if (patterns[i].count <= count) return &patterns[i];
    return NULL;
}
