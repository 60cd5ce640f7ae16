/* Sample patterns that the four pixels of a quad share, fitted to a Gaussian of 0.5 px.
 *
 * A pattern lists the samples of the pixel at (-0.5, -0.5) from the quad's centre. The other
 * three pixels take its mirror images, so the same weights serve all four, and a picture that
 * depends on x alone has equal rows. Every figure is a whole number from 0 to
 * 15: a shader reads eight of them from one 32-bit constant and needs no table in memory. */
#ifndef BL_SAMPLING_QUAD_H
#define BL_SAMPLING_QUAD_H

#include <stdint.h>

enum { BL_QUAD_MAX_SAMPLES = 32, BL_QUAD_OPENING = 4 };

typedef struct bl_quad_sample {
    uint8_t x, y;      /* offset from the pixel's centre: origin + step * value, in pixels */
    uint8_t weight[4]; /* for the pixel itself, then those beside, opposite and below it */
} bl_quad_sample;

typedef struct bl_quad_pattern {
    unsigned count; /* samples per pixel */
    float origin_x, origin_y, step;
    bl_quad_sample samples[BL_QUAD_MAX_SAMPLES]; /* the first lies nearest the pixel's centre */
} bl_quad_pattern;

/* The pattern with the most samples that does not exceed `count`; NULL below two. Weights are to
 * be divided by their total. */
const bl_quad_pattern *bl_quad_pattern_for(unsigned count);

/* The samples that fill the gaps of the pattern of BL_QUAD_OPENING, to make `total`; or NULL. The
 * mean of each pattern weighs as much as its share of the samples. */
const bl_quad_pattern *bl_quad_sequel_for(unsigned total);

#endif
