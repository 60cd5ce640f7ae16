/* The made-up scene, to run the shader on at compile time. It has no units of its own.
 *
 * The real one is unknown, so each view has inputs and uniforms of its own. An input is a plane
 * across the screen. The views' levels take it from where a pixel spans 1/256 of the finest period
 * that it makes to where a pixel spans 16 of the longest: see units.h. */
#ifndef BL_SCENE_SCENE_H
#define BL_SCENE_SCENE_H

#include "ir/evaluate.h"
#include "scene/uniforms.h"

enum { BL_LEVELS = 12 };

/* What one quad sees. */
typedef struct bl_view {
    uint32_t seed, level;
    float x, y;    /* pixels by which it has moved across its scene */
    uint32_t jump; /* 0; else the number of the jump that it lies on, which shows there */
    float zoom;    /* scales the inputs' change per pixel */
} bl_view;

typedef struct bl_scene {
    const bl_facts *f;
    bl_refs roots;
    bl_ref time; /* 0; else the uniform that moves by `shutter` over the exposure */
    float shutter;
    uint32_t quads;     /* how many the shader's size leaves time for */
    uint32_t max_turns; /* the same for its loops */
    bool has_distance;  /* a cause reads an input, so the levels are a surface's distances */
    bl_uniform_uses uniforms;
    const struct bl_units *units;
    bl_map numbers; /* leaf -> its own stream of random numbers */
} bl_scene;

bl_scene *bl_scene_for(const bl_facts *f, bl_refs roots);

/* A leaf in one view: its value, and its change per pixel and per shutter. */
typedef struct bl_plane {
    float value, x, y, t;
} bl_plane;

bl_plane bl_plane_of(bl_scene *scene, bl_ref leaf, bl_view view);
bl_scalar bl_plane_at(bl_plane plane, bl_type type, float x, float y, float t);

/* Zooms in until the view is no longer within a few dozen pixels of any input's zero: a gradient
 * across a shape is no edge, for all that some level shrinks it to a pixel. */
bl_view bl_settled_view(bl_scene *scene, bl_refs leaves, bl_view view);

/* Whether gl_FragCoord lies within the picture there. */
bool bl_is_on_screen(const bl_scene *scene, bl_view view);

#endif
