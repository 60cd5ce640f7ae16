/* The sample patterns and pixel filters that a user can choose between. */
#ifndef BL_SAMPLING_KINDS_H
#define BL_SAMPLING_KINDS_H

typedef enum bl_pattern {
    BL_PATTERN_QUAD, /* fitted, and shared within the 2x2 quad */
    BL_PATTERN_REGULAR,
    BL_PATTERN_ROTATED,
    BL_PATTERN_JITTERED,
    BL_PATTERN_STRATIFIED,
    BL_PATTERN_RANDOM,
    BL_PATTERN_POISSON,
    BL_PATTERN_HALTON,
    BL_PATTERN_WEIGHTED
} bl_pattern;

typedef enum bl_filter {
    BL_FILTER_GAUSSIAN,
    BL_FILTER_BOX,
    BL_FILTER_TENT,
    BL_FILTER_BSPLINE,
    BL_FILTER_HEXAGONAL,
    BL_FILTER_SINC
} bl_filter;

/* As flags spell them, in the order above, and ending with NULL. */
extern const char *const bl_pattern_names[];
extern const char *const bl_filter_names[];

#endif
