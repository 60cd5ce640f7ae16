/* A made-up scene, to run the shader on at compile time.
 *
 * The real one is unknown, so each view of it has inputs and uniforms of its own. An input is a
 * plane across the screen, and the views' levels take its change per pixel from far less than any
 * pattern's size to far more. A uniform that gl_FragCoord is divided by holds the picture's size.
 */
#ifndef BL_ANALYSIS_SCENE_H
#define BL_ANALYSIS_SCENE_H

#include "analysis/facts.h"
#include "ir/evaluate.h"

enum { BL_LEVELS = 12 };

/* What one quad sees. */
typedef struct bl_view {
    uint32_t seed, level;
    float x, y; /* pixels by which it has moved across its scene */
    float zoom; /* scales the inputs' change per pixel */
} bl_view;

typedef struct bl_scene {
    const bl_facts *f;
    bl_ref time; /* 0; else the uniform that moves by `shutter` over the exposure */
    float shutter;
    uint32_t quads;     /* how many the shader's size leaves time for */
    uint32_t max_turns; /* the same for its loops */
    bl_map roles;       /* uniform load -> what it is taken to hold */
    bl_map numbers;     /* leaf -> its own stream of random numbers */
} bl_scene;

bl_scene *bl_scene_for(const bl_facts *f, bl_refs roots);

/* A leaf in one view: its value, and its change per pixel and per shutter. */
typedef struct bl_plane {
    float value, x, y, t;
} bl_plane;

bl_plane bl_plane_of(bl_scene *scene, bl_ref leaf, bl_view view);
bl_scalar bl_plane_at(bl_plane plane, bl_type type, float x, float y, float t);

/* Zooms in until the view is no longer within a few dozen pixels of any input's zero: a gradient
 * across [0, 1] is no edge, for all that some level shrinks it to a pixel. Returns the inputs'
 * largest change per pixel. */
float bl_settle_view(bl_scene *scene, bl_refs leaves, bl_view *view);

/* Whether gl_FragCoord lies within the picture there. */
bool bl_is_on_screen(const bl_scene *scene, bl_view view);

#endif
