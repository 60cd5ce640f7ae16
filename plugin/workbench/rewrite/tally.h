/* Makes a shader draw how often its blocks ran, in place of its colour. */
#ifndef WB_REWRITE_TALLY_H
#define WB_REWRITE_TALLY_H

#include "support/files.h"

#include <stdint.h>

enum { WB_TALLY_BITS = 24 };

/* One float that each pixel draws. It either sums the weights of blocks that repeat together, or
 * has a bit for each of some blocks that run at most once. */
typedef struct wb_tally {
    unsigned bit_count; /* 0 for a sum */
    uint32_t weights[WB_TALLY_BITS];
} wb_tally;

/* Frame number f, drawn with f as its shift's weight, holds the tallies from f * channels on. The
 * lowest bit of the first tally is set wherever the shader ran. */
typedef struct wb_tallied {
    wb_bytes spirv; /* empty if the shader writes no colour */
    wb_tally *tallies;
    size_t count, channels;
} wb_tallied;

/* The wb_shift is read at `binding` of set 0. */
wb_tallied wb_tally_blocks(const wb_bytes *spirv, uint32_t binding);
void wb_tallied_free(wb_tallied *tallied);

#endif
