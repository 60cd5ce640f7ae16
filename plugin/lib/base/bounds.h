/* How large an input may be. docs/limits.md lists these. */
#ifndef BL_LIB_BOUNDS_H
#define BL_LIB_BOUNDS_H

enum {
    BL_MAX_FILE_MIB = 16,     /* one source, include, module or plan */
    BL_MAX_INCLUDED_MIB = 64, /* all includes of one compile, counting repeats */
    BL_MAX_INCLUDES = 20000,
    BL_MAX_INCLUDE_DEPTH = 100,
    BL_MAX_NESTING = 256,           /* brackets of any kind */
    BL_MAX_CHAIN = 2000,            /* operators in one expression */
    BL_MAX_ARMS = 1000,             /* of one else-if chain */
    BL_MAX_LOOSE_UNIFORM_KIB = 64,  /* once packed in a block */
    BL_MAX_MACRO_TOKENS = 4000000,  /* what the macros of one file expand to */
    BL_MAX_FILTERED_SIZE = 100000,  /* instructions after inlining; past it, nothing is filtered */
    BL_MAX_OPTIMIZED_SIZE = 1000000 /* the same; past it, -O and -Os refuse */
};

#define BL_MIB(count) ((size_t)(count) << 20)

#endif
