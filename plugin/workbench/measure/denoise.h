/* The denoiser of Yang and Barnes: non-local means on each level of a Laplacian pyramid. It runs on
 * the host, on one thread. */
#ifndef WB_MEASURE_DENOISE_H
#define WB_MEASURE_DENOISE_H

#include "support/image.h"
#include "support/options.h"

/* --denoise and --denoise-strength, for a command's wb_syntax. They set a strength that is
 * otherwise 0. */
wb_option_group wb_denoise_options(double *strength);

/* `strength` is h for the finest level, in steps of an 8-bit target; 0 leaves the picture alone.
 * Colours are clamped to [0, 1] first. Alpha and NaN pixels are kept. Gives the CPU time taken. */
double wb_denoise(wb_image *picture, double strength);

#endif
