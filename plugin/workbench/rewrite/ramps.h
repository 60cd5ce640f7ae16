/* Which of a shader's values are ramps of gl_FragCoord, and which steps on them work on whole pixel
 * numbers and not on geometry. The module must be optimised: this follows no variable or call. */
#ifndef WB_REWRITE_RAMPS_H
#define WB_REWRITE_RAMPS_H

#include "rewrite/module.h"

enum { WB_LANES = 4 };

typedef enum wb_motion {
    WB_STILL, /* the same wherever in the pixel it is sampled */
    WB_RAMP,  /* linear in gl_FragCoord, or so in pieces */
    WB_MOVING /* in any other way */
} wb_motion;

typedef enum wb_pin {
    WB_PIN_NONE,
    WB_PIN_WRAP, /* a sample that would cross the jump of a fract or mod takes the centre's result
                  */
    WB_PIN_VALUE /* the result is that of the pixel's centre */
} wb_pin;

/* One component of a value. A number that is not known is NaN. */
typedef struct wb_lane {
    wb_motion motion;
    float slope[2];   /* for each pixel across and down */
    float offset;     /* at the origin, leaving aside whole cells */
    bool is_constant; /* the offset is all there is to it */
    bool repeats;     /* every so many whole pixels */
    bool is_folded;   /* by abs */
    wb_pin pin;       /* of the step that made it */
} wb_lane;

typedef struct wb_traced {
    size_t position;     /* of the instruction that makes it, in words */
    uint32_t lane_count; /* of a scalar or vector, or of its type; anything else has one lane */
    wb_lane lanes[WB_LANES];
    bool is_frag_coord; /* a pointer to gl_FragCoord, or to one component of it */
} wb_traced;

/* By id. A pointer has the lanes of what it points at. Allocates. */
wb_traced *wb_trace_ramps(const wb_module *module);

#endif
