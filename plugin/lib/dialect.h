#ifndef BL_LIB_DIALECT_H
#define BL_LIB_DIALECT_H
#include "options.h"
typedef struct bl_dialect {
    bool translated, es;
    int version;
} bl_dialect;
#endif
