/* The separator is found line by line, because headers seldom share that of the numbers. A comma is
 * a decimal mark wherever something else separates the cells. */
#include "diffraction/text_lines.h"

#include "base/encoding.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *from, *to;
} SPELLINGS[] = {
    {"\r\r\n", "\n"},      {"\r\n", "\n"},        {"\r", "\n"},
    {"\xef\xbb\xbf", ""},  {"\xe2\x88\x92", "-"}, {"\xc2\xa0", " "},
    {"\xe2\x80\xaf", " "}, {"\xe2\x80\x8b", ""},  {"\x1a", ""},
};

/* Copies one character, in its plain spelling. */
static void respell(const char **from, char **to) {
    bool is_plain = **from >= ' ' && **from <= '~';
    for (size_t i = 0; !is_plain && i < sizeof SPELLINGS / sizeof SPELLINGS[0]; i++) {
        size_t length = strlen(SPELLINGS[i].from);
        if (strncmp(*from, SPELLINGS[i].from, length) != 0) continue;
        if (SPELLINGS[i].to[0]) *(*to)++ = SPELLINGS[i].to[0];
        *from += length;
        return;
    }
    *(*to)++ = *(*from)++;
}

char *text_normalise(const unsigned char *bytes, size_t size) {
    bl_buffer decoded = {0};
    bl_decode_text(bytes, size, &decoded);
    bool is_text = !decoded.failed && strlen(bl_buffer_text(&decoded)) == decoded.size;
    char *text = is_text ? wb_duplicate(bl_buffer_text(&decoded), decoded.size + 1) : NULL;
    bl_buffer_free(&decoded);
    if (!text) return NULL;
    char *to = text;
    for (const char *from = text; *from;) respell(&from, &to);
    *to = '\0';
    return text;
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

/* Whether blanks alone stand between two values, as in "1,5 2,5" but not in "1, 5". */
static bool has_bare_gap(const char *line, const char *end) {
    for (const char *at = line + 1; at < end; at++) {
        if (!is_blank(*at) || is_blank(at[-1]) || at[-1] == ',') continue;
        while (at < end && is_blank(*at)) at++;
        if (at < end && *at != ',') return true;
    }
    return false;
}

/* Whether a word holds a comma beside a point or another comma, which no single number does. */
static bool has_joined_numbers(const char *line, const char *end) {
    int commas = 0, points = 0;
    for (const char *at = line; at < end; at++) {
        commas = is_blank(*at) ? 0 : commas + (*at == ',');
        points = is_blank(*at) ? 0 : points + (*at == '.');
        if (commas > 0 && commas + points > 1) return true;
    }
    return false;
}

cell_reader cells_open(const char *line, size_t length) {
    cell_reader reader = {line, line + length, ' '};
    if (memchr(line, ';', length))
        reader.separator = ';';
    else if (memchr(line, '|', length))
        reader.separator = '|';
    else if (has_joined_numbers(line, reader.end) ||
             (memchr(line, ',', length) && !has_bare_gap(line, reader.end)))
        reader.separator = ',';
    else if (memchr(line, '\t', length) && !memchr(line, ' ', length))
        reader.separator = '\t';
    while (reader.end > line && (is_blank(reader.end[-1]) || reader.end[-1] == reader.separator))
        reader.end--;
    return reader;
}

static void read_number(cell *next) {
    char copy[64], *end;
    if (next->length == 0 || next->length >= (int)sizeof copy) return;
    for (int i = 0; i < next->length; i++) {
        char c = next->text[i];
        if (c == 'x' || c == 'X') return; /* strtod would take hexadecimal */
        if (c == '.' || c == ',') next->decimal_mark = c;
        copy[i] = (char)(c == ',' ? '.' : c == 'D' ? 'e' : c); /* Fortran writes 1.5D-7 */
    }
    copy[next->length] = '\0';
    next->value = strtod(copy, &end);
    next->is_number = *end == '\0';
}

static bool ends_cell(const cell_reader *reader, char c) {
    return reader->separator == ' ' ? is_blank(c) : c == reader->separator;
}

bool cells_next(cell_reader *reader, cell *next) {
    while (reader->at < reader->end && reader->separator == ' ' && is_blank(*reader->at))
        reader->at++;
    if (reader->at >= reader->end) return false;
    const char *start = reader->at, *stop = start;
    for (bool quoted = false; stop < reader->end && (quoted || !ends_cell(reader, *stop)); stop++)
        quoted ^= *stop == '"';
    reader->at = stop < reader->end ? stop + 1 : stop;
    while (start < stop && (is_blank(*start) || *start == '"')) start++;
    while (start < stop && (is_blank(stop[-1]) || stop[-1] == '"')) stop--;
    *next = (cell){.text = start, .length = stop - start > 999 ? 999 : (int)(stop - start)};
    read_number(next);
    return true;
}
