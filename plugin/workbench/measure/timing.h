/* Frame times that can be compared: the contenders take turns, and each keeps its fastest frame. */
#ifndef WB_MEASURE_TIMING_H
#define WB_MEASURE_TIMING_H

#include "vulkan/renderer.h"

enum { WB_TIMING_ROUNDS = 12 };

/* Gives each program at least `rounds` frames, and up to four times as many if they are quick. */
bool wb_time_programs(wb_program *const *programs, size_t count, unsigned rounds, double *seconds,
                      wb_error *error);

#endif
