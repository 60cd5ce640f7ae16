/* The options of `bandlimit render` that supersample the unmodified shader from outside. */
#ifndef WB_COMMANDS_SUPERSAMPLE_H
#define WB_COMMANDS_SUPERSAMPLE_H

#include "vulkan/renderer.h"

typedef struct wb_supersampling {
    bool reference;
    double threshold; /* NaN unless adaptive */
    double depth;     /* NaN unless given */
    const char *map;
} wb_supersampling;

/* For a command's wb_syntax. Sets the defaults. */
wb_option_group wb_supersampling_options(wb_supersampling *request);

/* How many ways of drawing the request names. */
int wb_supersampling_choices(const wb_supersampling *request);
bool wb_check_supersampling(const wb_supersampling *request, wb_error *error);

/* Gives a new picture, and saves the map if one is asked for. */
bool wb_supersample(wb_renderer *renderer, const wb_supersampling *request, wb_image *picture,
                    wb_error *error);

#endif
