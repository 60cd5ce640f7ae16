/* The parts of a draw with MSL on the CPU. Vulkan rasterizes, and the shader runs as C++. */
#ifndef WB_APIS_METAL_H
#define WB_APIS_METAL_H

#include "apis/assets/metal_host.h"
#include "apis/targets.h"

enum { WB_QUAD = 4, WB_MOST_LEVELS = 16, WB_METAL_SLOTS = 128 };

/* One input over the picture. At each pixel, picture k holds what that pixel's own triangle gives
 * at place k of the quad, even beyond the triangle's edge. */
typedef struct wb_surface {
    int location;
    wb_image places[WB_QUAD];
} wb_surface;

typedef struct wb_surfaces {
    wb_surface *inputs; /* the first is WB_INPUT_SURFACE */
    size_t count;
} wb_surfaces;

/* Free them either way. */
bool wb_rasterize_inputs(wb_renderer *renderer, wb_surfaces *surfaces, wb_error *error);
void wb_surfaces_free(wb_surfaces *surfaces);

typedef struct wb_mip {
    int size[3];
    float *texels;
} wb_mip;

/* A texture with its mipmaps, sampled as Vulkan's specification describes. */
typedef struct wb_mip_chain {
    const wb_texture *source;
    wb_mip levels[WB_MOST_LEVELS];
    int count;
} wb_mip_chain;

wb_mip_chain wb_mip_chain_create(const wb_texture *texture);
void wb_mip_chain_free(wb_mip_chain *chain);
/* The nearest level that exists. */
const wb_mip *wb_mip_chain_level(const wb_mip_chain *chain, int level);
void wb_mip_chain_sample(const wb_mip_chain *chain, const wb_lookup *lookup, float *colour);
void wb_mip_chain_fetch(const wb_mip_chain *chain, const int *at, int level, float *colour);

/* What is bound at Metal's indices. */
typedef struct wb_metal_table {
    void *buffers[WB_METAL_SLOTS];
    wb_mip_chain textures[WB_METAL_SLOTS];
} wb_metal_table;

/* Shades every covered pixel, in a process of its own so that a faulty shader cannot end ours. */
bool wb_shade_quads(wb_shade_function *shade, const wb_surfaces *surfaces,
                    const wb_metal_table *table, wb_image *picture, wb_error *error);

#endif
