/* The truth: the unmodified shader, averaged over many shifts of the camera and of gl_FragCoord. */
#ifndef WB_MEASURE_TRUTH_H
#define WB_MEASURE_TRUTH_H

#include "measure/kernel.h"
#include "support/cache.h"
#include "vulkan/renderer.h"

enum { WB_TRUTH_SAMPLES = 2048 };

typedef struct wb_truth {
    /* Unclamped. Alpha is 1 where every shift drew a finite colour, and 0 at the pixels that errors
     * leave out: silhouettes, the background, and where the shader gives NaN or, on an opaque
     * target, discards. */
    wb_image image;
    wb_key key; /* of all that it depends on */
} wb_truth;

/* For the scene as it now is, under the kernel that the setup's flags ask for. Uses the cache and
 * shows progress. Free the image afterwards. */
bool wb_find_truth(wb_renderer *renderer, unsigned samples, wb_truth *truth, wb_error *error);

/* The same, for shifts of the caller's choice. */
bool wb_find_truth_at(wb_renderer *renderer, const wb_shift *shifts, size_t count, wb_truth *truth,
                      wb_error *error);

/* The two steps of the above, with no cache: the shader that reads its shift, and its mean. */
wb_program *wb_create_shifted(wb_renderer *renderer, wb_error *error); /* NULL on failure */
bool wb_average_frames(wb_program *shifted, const wb_shift *shifts, size_t count, const char *label,
                       wb_image *image, wb_error *error);

#endif
