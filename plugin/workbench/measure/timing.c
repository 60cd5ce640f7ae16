#include "measure/timing.h"

#include <math.h>

/* Quick frames get more rounds, until a round has had this long on average. */
static const double SECONDS_A_ROUND = 0.015;

bool wb_time_programs(wb_program *const *programs, size_t count, unsigned rounds, double *seconds,
                      wb_error *error) {
    double spent = 0, frame;
    for (size_t i = 0; i < count; i++) {
        seconds[i] = INFINITY;
        if (!wb_time_frame(programs[i], &frame, error)) return false; /* compiles it */
    }
    for (unsigned round = 0;
         round < rounds || (round < 4 * rounds && spent < rounds * SECONDS_A_ROUND); round++)
        for (size_t i = 0; i < count; i++) {
            if (!wb_time_frame(programs[i], &frame, error)) return false;
            seconds[i] = fmin(seconds[i], frame);
            spent += frame;
        }
    return true;
}
