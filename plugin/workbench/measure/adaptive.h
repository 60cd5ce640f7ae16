/* Recursive adaptive supersampling.
 *
 * A pixel is sampled at its corners and its centre. Each quadrant lies between the centre and one
 * corner. If those two are alike, their mean stands for the quadrant; if their contrast,
 * |A - B| / (|A| + |B|), is over the threshold, three more samples make it a square of its own with
 * corners and a centre. Every quadrant that is left then adds to the pixels around it by the
 * filter's integral over it, which for the box is its area. */
#ifndef WB_MEASURE_ADAPTIVE_H
#define WB_MEASURE_ADAPTIVE_H

#include "sampling/kinds.h"
#include "support/image.h"

enum { WB_DEEPEST_REFINEMENT = 5 };

/* Gives a new picture: every pixel's sample at this offset from its centre. */
typedef bool wb_draw_shifted(void *context, double x, double y, wb_image *frame, wb_error *error);

typedef struct wb_refinement {
    double threshold;
    unsigned depth; /* how often a quadrant may be split */
    bl_filter filter;
    double sigma;
    wb_draw_shifted *draw;
    void *context;
} wb_refinement;

typedef struct wb_refined {
    wb_image picture;
    uint32_t *samples; /* of each pixel: five, and three for each split */
} wb_refined;

/* Free the result either way. */
bool wb_refine(const wb_refinement *how, wb_refined *refined, wb_error *error);
void wb_refined_free(wb_refined *refined);

double wb_mean_samples(const wb_refined *refined);

/* Grey levels on a logarithmic scale, from black at five samples to white at the most that this
 * depth allows. */
wb_image wb_sample_map(const wb_refined *refined, unsigned depth);

#endif
