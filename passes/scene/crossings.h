/* Crossings: places in the made-up scene where the shader passes one of its jumps.
 *
 * Points drawn at random seldom land on an edge, and never on a hairline, so each jump is hunted
 * down along a line. The values on its two sides then tell a discontinuity from a jump that
 * cancels, as at the knee of a tone curve or the fold of a polar repeat. The places themselves are
 * where the planner's check has most to see. */
#ifndef BL_SCENE_CROSSINGS_H
#define BL_SCENE_CROSSINGS_H

#include "scene/scene.h"

enum {
    BL_CROSSED = 1, /* a cause: at least one place was found */
    BL_SHOWS = 2,   /* a cause: a root jumped there */
    BL_CANCELS = 4, /* a cause: its jump was undone there, and not merely hidden */
    BL_JUMPED = 8   /* any value: it jumped at some crossing */
};

typedef struct bl_crossings {
    bl_scene *scene;  /* NULL if none were looked for */
    bool is_complete; /* one was found for every jump */
    /* The misses are where a slope led and no jump was, so a rule may draw a false one there. */
    BL_LIST(bl_view) views, misses;
    uint8_t *seen; /* by reference */
} bl_crossings;

bl_crossings bl_find_crossings(bl_scene *scene);

#endif
