/* The viewer's state. viewer.c keeps the pictures up to date with it, and the canvas and the panel
 * show it and change it. */
#ifndef WB_VIEW_VIEWER_H
#define WB_VIEW_VIEWER_H

#include "view/preview.h"
#include "view/watcher.h"
#include "view/widgets.h"

enum { WB_PANEL_WIDTH = 320, WB_LEFT = 0, WB_RIGHT = 1 };

typedef struct wb_side {
    int source; /* a wb_source */
    unsigned texture;
    bool current; /* whether the texture needs no more work */
    double error; /* RMS against the truth, while error maps are shown */
} wb_side;

/* What the user has set in the window. It outlasts a reload. */
typedef struct wb_choices {
    int quality; /* an index into WB_QUALITIES */
    float sigma;
    int rival; /* 2^(rival + 1) samples */
    double time;
    bool paused, error_maps, magnifier;
    float split, zoom; /* a fraction of the width; screen pixels to a magnified pixel */
    bool orbiting;     /* whether `eye` replaces the scene's */
    float eye[3];
    wb_strings values; /* "name=1,2,3", over the scene's */
} wb_choices;

typedef enum wb_drag { WB_DRAG_NOTHING, WB_DRAG_SPLIT, WB_DRAG_CAMERA, WB_DRAG_MOUSE } wb_drag;

typedef struct wb_viewer {
    const char *path;
    const wb_strings *flags, *settings;
    bl_compiler *compiler;
    wb_gpu *gpu;
    wb_watcher watcher;

    wb_preview *preview; /* the last version that compiled; NULL until one has */
    wb_error problem;    /* why the latest is not shown; or empty */
    bool needs_reload;
    double tried_at, timed_at;
    unsigned timings_owed;

    wb_choices choices;
    wb_side sides[2];
    wb_xy size; /* of the picture */
    wb_drag drag;
    wb_xy pressed_at;
} wb_viewer;

extern const char *const WB_SOURCE_NAMES[WB_SOURCE_COUNT], *const WB_QUALITIES[3];

/* Loads the shader if it is new, was saved or needs other flags. Returns whether that changed the
 * picture or the problem. */
bool wb_viewer_reload(wb_viewer *viewer);

/* Brings one side's texture nearer to the choices. */
void wb_viewer_draw(wb_viewer *viewer, int side);
/* Now and then, times the sources that are shown. Returns whether it did. */
bool wb_viewer_time(wb_viewer *viewer);

/* Call after changing the size, the time, the eye or a value. */
void wb_viewer_expire(wb_viewer *viewer);
void wb_viewer_set_value(wb_viewer *viewer, const char *name, const double *numbers, size_t count);

void wb_show_canvas(wb_viewer *viewer);
void wb_show_panel(wb_viewer *viewer, wb_rect place);
void wb_show_uniforms(wb_viewer *viewer);

#endif
