/* Cuts the text that instruments and spreadsheets save into lines, and lines into cells. */
#ifndef WB_DIFFRACTION_TEXT_LINES_H
#define WB_DIFFRACTION_TEXT_LINES_H

#include <stdbool.h>
#include <stddef.h>

/* Returns a terminated UTF-8 copy, to be freed, in which lines end in "\n", with typographic minus
 * signs and spaces made plain. Returns NULL for binary data. */
char *text_normalise(const unsigned char *bytes, size_t size);

typedef struct cell_reader {
    const char *at, *end;
    char separator; /* a space stands for any run of spaces and tabs */
} cell_reader;

typedef struct cell {
    const char *text; /* without quotes and padding; not terminated */
    int length;
    bool is_number;    /* NaN and infinity count */
    char decimal_mark; /* '.', ',' or 0 */
    double value;
} cell;

/* Starts on a line, and finds its separator. Separators at its end are left out. */
cell_reader cells_open(const char *line, size_t length);
bool cells_next(cell_reader *reader, cell *next);

#endif
