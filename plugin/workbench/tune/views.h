/* The views that a plan is trained and tested on, each with its truth.
 *
 * Views differ in time, in the camera and in the uniforms that the user gave a range. The scene
 * exactly as given is never trained on: it is the first of the held-out views. */
#ifndef WB_TUNE_VIEWS_H
#define WB_TUNE_VIEWS_H

#include "support/cache.h"
#include "vulkan/renderer.h"

enum { WB_LONGEST_RANGE = 16 };

typedef struct wb_range {
    char *name;
    double low[WB_LONGEST_RANGE], high[WB_LONGEST_RANGE];
    size_t count;
} wb_range;

/* What may differ between views. */
typedef struct wb_variety {
    wb_range times; /* with a count of 0: the six seconds from the scene's time */
    wb_range *uniforms;
    size_t uniform_count;
} wb_variety;

wb_option_reader wb_read_times;         /* wb_variety, from "LOW:HIGH" */
wb_option_reader wb_read_uniform_range; /* wb_variety, from "NAME=LOW:HIGH" */
void wb_variety_free(wb_variety *variety);

/* Adds a --set for the middle of each range. */
void wb_variety_settings(const wb_variety *variety, wb_strings *settings);

typedef struct wb_view {
    wb_scene scene; /* owns only its values */
    wb_image truth;
    wb_key key; /* of the truth, and so of the scene */
} wb_view;

/* One geometry, with its views. */
typedef struct wb_set {
    wb_setup *setup;
    wb_renderer *renderer;
    wb_view *views;
    size_t count;
} wb_set;

/* Adds the view with this number, where 0 is the scene as given, unless it has nothing to measure.
 * Views with consecutive numbers are spread evenly. */
bool wb_set_add_view(wb_set *set, const wb_variety *variety, unsigned number,
                     unsigned truth_samples, wb_error *error);
/* Frees the views, and not the setup or the renderer. */
void wb_set_free(wb_set *set);

typedef struct wb_verdict {
    double error;
    size_t nan_pixels; /* seen only in a float target */
} wb_verdict;

bool wb_judge_view(const wb_set *set, size_t view, wb_program *program, wb_target target,
                   wb_verdict *verdict, wb_error *error);
/* What a wave costs in the first view. */
bool wb_count_view(const wb_set *set, const wb_bytes *spirv, double *operations, wb_error *error);
/* The RMS over all views. */
bool wb_judge_set(const wb_set *set, wb_program *program, wb_target target, wb_verdict *verdict,
                  wb_error *error);

#endif
