/* The strongest harmonics of a pattern on one or two coordinates.
 *
 * They outlast the rest as the footprint grows. Seen at a grazing angle, the footprint is long and
 * thin, and the harmonics that run across it stay as streaks right up to the horizon. */
#ifndef BL_SCENE_SPECTRUM_H
#define BL_SCENE_SPECTRUM_H

#include "analysis/facts.h"

enum { BL_SPECTRUM_AXES = 2, BL_MAX_HARMONICS = 8 };

/* amplitude * cos(2 pi (frequency . u + phase)), where u is in periods of the axes. */
typedef struct bl_harmonic {
    float frequency[BL_SPECTRUM_AXES];
    float amplitude, phase;
} bl_harmonic;

typedef struct bl_spectrum {
    bl_ref axes[BL_SPECTRUM_AXES]; /* wraps, cells or waves; the second may be 0 */
    uint32_t count;
    bl_harmonic harmonics[BL_MAX_HARMONICS]; /* strongest first */
} bl_spectrum;

/* Measured once, and kept with the facts. It is empty for what is no such pattern. */
const bl_spectrum *bl_spectrum_of(const bl_facts *f, bl_ref ref);

#endif
