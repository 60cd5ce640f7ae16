#include "sampling/kinds.h"

#include <stddef.h>

const char *const bl_pattern_names[] = {"quad",   "regular", "rotated", "jittered", "stratified",
                                        "random", "poisson", "halton",  "weighted", NULL};

const char *const bl_filter_names[] = {"gaussian",  "box",  "tent", "bspline",
                                       "hexagonal", "sinc", NULL};
