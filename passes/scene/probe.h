/* The probe: the shader, run and sampled by brute force on the made-up scene.
 *
 * Half of its quads lie at random, and half on the shader's own jumps. Lookups and all else that is
 * exempt keep their values at the centre, so its truth is the contract's, and not a blur. */
#ifndef BL_SCENE_PROBE_H
#define BL_SCENE_PROBE_H

#include "scene/crossings.h"

typedef struct bl_probe {
    bl_graph *g;
    const bl_facts *f;
    bl_refs roots;
    bl_scene *scene;
    bl_evaluator centre;
    uint32_t pixels, random_pixels; /* the random ones come first */
    bl_view *views;                 /* by quad */
    /* By reference, for floats and booleans that are rough; else NULL. */
    float **truth;
    float **few;         /* from a quarter of the samples: about what the sampling rule gives */
    float **low, **high; /* of roots: over the samples of the pixel's whole quad */
} bl_probe;

/* Without `crossings` it takes no samples, and serves only to price. */
bl_probe *bl_probe_create(bl_scene *scene, const bl_crossings *crossings, float sigma);

/* Whether a loop with a cause in it had more turns than the probe had time for. */
bool bl_is_any_loop_cut_short(const bl_probe *p);

/* Whether the value shows in too few pixels to be judged apart from the whole picture. */
bool bl_is_seldom_seen(const bl_probe *p, bl_ref ref);

/* A node at the pixels' centres, with booleans as 0 and 1. */
const float *bl_probe_values(bl_probe *p, bl_ref ref);

#endif
