/* An output holds data, not a colour, if its dataflow shows an encoding. The average of two codes
 * is the code of neither. */
#ifndef BL_ANALYSIS_ENCODING_H
#define BL_ANALYSIS_ENCODING_H

#include "analysis/facts.h"

typedef struct bl_encoding {
    const char *what; /* such as "digits packed into bytes"; NULL if none shows */
    bl_ref where;
} bl_encoding;

/* `channels` are the scalars of one output. */
bl_encoding bl_find_encoding(const bl_facts *f, bl_refs channels);

#endif
