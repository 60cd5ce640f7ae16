/* Runs a repeating pattern on a floor, from near to far. Each quad sees it at its own distance,
 * slant and heading, with its own uniforms. Footprints are in periods per pixel. */
#ifndef BL_SCENE_FLOOR_H
#define BL_SCENE_FLOOR_H

#include "ir/evaluate.h"
#include "sampling/samples.h"

enum { BL_FLOOR_AXES = 3, BL_FLOOR_QUADS = 384, BL_FLOOR_LANES = 4 * BL_FLOOR_QUADS };

#define BL_FAR_FOOTPRINT (1.5f * 1.5f) /* squared: where the far field starts */

typedef struct bl_floor {
    bl_ref root;
    bl_ref setting; /* a parameter that the root reads, and that each run sets */
    uint32_t axes;
    const bl_ref *coordinates, *periods; /* by axis */

    /* bl_lay_floor fills in the rest. */
    bl_evaluator e;
    float footprint[BL_FLOOR_QUADS]; /* squared */
    float slopes[BL_FLOOR_QUADS][BL_FLOOR_AXES][2];
} bl_floor;

void bl_lay_floor(bl_graph *g, bl_floor *floor);
/* Writes the root's mean over these samples of each pixel. */
void bl_run_floor(const bl_floor *floor, float setting, const bl_pixel_sample *samples,
                  unsigned count, float out[BL_FLOOR_LANES]);

#endif
