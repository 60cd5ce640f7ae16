/* One good version of the shader, and its pictures. Each is compiled and drawn only when shown. */
#ifndef WB_VIEW_PREVIEW_H
#define WB_VIEW_PREVIEW_H

#include "vulkan/renderer.h"

typedef enum wb_source { WB_PLAIN, WB_OURS, WB_RIVAL, WB_TRUTH, WB_SOURCE_COUNT } wb_source;

enum { WB_PREVIEW_FRAMES = 1024 };

typedef struct wb_preview {
    wb_setup *setup; /* after changing its scene, call wb_preview_expire */
    wb_renderer *renderer;
    wb_program *programs[WB_SOURCE_COUNT];
    wb_image pictures[WB_SOURCE_COUNT];
    bool current[WB_SOURCE_COUNT];
    double seconds[WB_SOURCE_COUNT]; /* of a frame, smoothed; 0 until it is timed */
    unsigned rival_samples;
    wb_shift *shifts;
    unsigned frames; /* how many of the shifts the truth has so far */
} wb_preview;

/* Takes over the setup, which may be NULL after a failure. Returns NULL on failure. */
wb_preview *wb_preview_create(wb_gpu *gpu, wb_setup *setup, wb_error *error);
void wb_preview_destroy(wb_preview *preview);

void wb_preview_expire(wb_preview *preview);
void wb_preview_set_rival(wb_preview *preview, unsigned samples);

/* Draws a picture that is not current. The truth gains a few more frames with each call. */
bool wb_preview_draw(wb_preview *preview, wb_source source, wb_error *error);
/* Times one frame of any source but the truth. */
bool wb_preview_time(wb_preview *preview, wb_source source, wb_error *error);

#endif
