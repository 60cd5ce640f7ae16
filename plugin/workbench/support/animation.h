/* Pictures in sequence: one animated PNG, or a numbered file for each if the path has a run of #.
 */
#ifndef WB_SUPPORT_ANIMATION_H
#define WB_SUPPORT_ANIMATION_H

#include "support/image.h"

/* Set the first three fields, and the rest to zero. */
typedef struct wb_animation {
    const char *path;
    unsigned frame_count;
    double frames_per_second;
    unsigned frames_added;
    uint32_t sequence;
    wb_bytes file;
} wb_animation;

/* The pictures must be of one size. Adding the last writes the animation. */
bool wb_animation_add(wb_animation *animation, const wb_image *picture, wb_error *error);
void wb_animation_free(wb_animation *animation);

#endif
