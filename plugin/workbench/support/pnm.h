/* The one reader of PGM and PPM files, raw or in text, of any depth. stb_image has one too, but it
 * ignores the value of white and swaps the bytes of 16-bit samples. */
#ifndef WB_SUPPORT_PNM_H
#define WB_SUPPORT_PNM_H

#include "support/files.h"

/* A file being read. It borrows the file's bytes. */
typedef struct wb_pnm {
    size_t width, height;
    long white;
    bool is_raw, is_grey;
    const char *at, *end;
} wb_pnm;

bool wb_is_pnm(const wb_bytes *file);
/* Reads the header of a file that wb_is_pnm accepts. The caller checks the size. */
bool wb_pnm_open(const wb_bytes *file, wb_pnm *pnm, wb_error *error);
/* The next pixel, in rows from the top, from 0 for black to 1 for white. */
bool wb_pnm_next(wb_pnm *pnm, double rgb[3], wb_error *error);

#endif
