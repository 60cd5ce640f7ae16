/* How each value lies on the grid of pixels: its change from one pixel to the next, where the
 * source fixes that, and the tiles of whole pixels that it repeats in.
 *
 * gl_FragCoord is in pixels. So is a coordinate across the window, once it is multiplied by a
 * uniform that is named as the window's size. */
#ifndef BL_INTENT_GRID_H
#define BL_INTENT_GRID_H

#include "analysis/facts.h"

typedef enum bl_grid_shape {
    BL_OFF_GRID,     /* nothing is known, or it is uniform */
    BL_GRID_LINEAR,  /* it has this slope, or its mirror image, except where it wraps */
    BL_GRID_STEPPED, /* constant within each tile */
    BL_GRID_DISTANCE /* a length, a min or a max, and about as steep as the slope */
} bl_grid_shape;

/* As a unit: the window's size. */
#define BL_WINDOW UINT32_MAX

typedef struct bl_grid_form {
    bl_grid_shape shape;
    float slope[2];   /* per pixel, along x and y */
    bl_ref unit;      /* 0; else BL_WINDOW, or a uniform, that the slope is to be divided by */
    bool slides;      /* a uniform may move it by part of a pixel */
    bool is_folded;   /* it is at its least in the middle of a band, as under an abs */
    bl_range range;   /* unlike its facts', this takes a uniform period to be positive */
    uint32_t tilings; /* a bit for each that it reads */
    uint32_t own;     /* a wrap, a cell or a wave: the bit of its tiling, if it has one */
} bl_grid_form;

/* The wraps and cells of one rate share a tiling, and are all left alone or all filtered, since
 * one's jump may cancel another's. Each of these has a bit for each tiling. */
typedef struct bl_grid {
    bl_grid_form *forms; /* by reference */
    uint32_t dithers;    /* a few pixels across, or too fast to draw anything */
    uint32_t blocks;     /* larger, with borders between pixels, and no shape drawn within */
} bl_grid;

bl_grid bl_find_grid(const bl_facts *f);

/* The larger part of the slope. */
float bl_steepness(const bl_grid_form *form);

#endif
