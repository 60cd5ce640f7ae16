/* Reads a matrix of heights from text. The hard part is to tell a header from a damaged row, since
 * skipping a row of heights would go unnoticed. So the longest run of rows of equal length sets the
 * width, and the matrix reaches from the first row that looks like it to the last that holds
 * numbers. Whatever is odd in between is an error. */
#include "diffraction/field.h"

#include "diffraction/length.h"
#include "diffraction/text_lines.h"
#include "support/memory.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct line {
    const char *text;
    size_t length, number;
    size_t cells, numbers;
    bool starts_with_number;
} line;

typedef struct matrix {
    const char *name;
    line *lines; /* all but blank lines and comments */
    size_t count;
    size_t first, end, width; /* the rows of heights, and the cells in each */
    size_t labels;            /* 1 when each row starts with its own label */
    char decimal_mark;
    wb_error *error;
} matrix;

/* The rest of a header line such as "# Width: 10 um" after `key`, or NULL. */
static const char *header_value(const char *text, const char *key) {
    text += strspn(text, "# \t\"");
    for (; *key; key++, text++)
        if (tolower((unsigned char)*text) != tolower((unsigned char)*key)) return NULL;
    text += strspn(text, " \t");
    return *text == ':' || *text == '=' ? text + 1 + strspn(text + 1, " \t") : NULL;
}

/* Takes the sizes that Gwyddion, and others like it, state above the numbers. */
static void read_header(const line *header, height_field *field) {
    char text[96];
    size_t length = header->length < sizeof text ? header->length : sizeof text - 1;
    while (length > 0 && strchr(" \t\",;", header->text[length - 1])) length--;
    memcpy(text, header->text, length);
    text[length] = '\0';
    const char *unit = header_value(text, "value units"), *width = header_value(text, "width");
    double patch;
    if (unit) field->unit = length_unit(unit);
    if (width && length_parse(width, &patch, &(wb_error){0})) field->patch = patch;
}

static void count_cells(line *row) {
    cell_reader reader = cells_open(row->text, row->length);
    for (cell next; cells_next(&reader, &next); row->cells++) {
        row->numbers += next.is_number;
        if (row->cells == 0) row->starts_with_number = next.is_number;
    }
}

/* A row that starts with a spreadsheet's #N/A is not one. */
static bool is_comment(const line *row) {
    const char *start = row->text + strspn(row->text, " \t\"");
    if (*start != '#') return *start == '%';
    return !(start[1] >= 'A' && start[1] <= 'Z' && row->numbers > 1 &&
             row->numbers + 1 == row->cells);
}

static void split_lines(matrix *m, const char *text, height_field *field) {
    size_t most = 1;
    for (const char *at = text; *at; at++) most += *at == '\n';
    m->lines = wb_alloc(most, sizeof *m->lines);
    for (size_t number = 1; *text; number++) {
        line row = {.text = text, .length = strcspn(text, "\n"), .number = number};
        read_header(&row, field);
        count_cells(&row);
        if (row.cells > 0 && !is_comment(&row)) m->lines[m->count++] = row;
        text += row.length + (text[row.length] == '\n');
    }
}

static bool is_mostly_numbers(const line *row) {
    return 2 * row->numbers > row->cells;
}

/* The width of the run of equal rows that holds the most cells; the first, among equals. */
static size_t usual_width(const matrix *m) {
    size_t width = 0, most = 0, run = 0;
    for (size_t i = 0; i < m->count; i++) {
        const line *row = &m->lines[i];
        if (i > 0 && row->cells != row[-1].cells) run = 0;
        run = is_mostly_numbers(row) ? run + row->cells : 0;
        if (run <= most) continue;
        most = run;
        width = row->cells;
    }
    return width;
}

static double cell_value(const line *row, size_t column) {
    cell_reader reader = cells_open(row->text, row->length);
    cell next = {0};
    for (size_t i = 0; i <= column; i++)
        if (!cells_next(&reader, &next)) return NAN;
    return next.is_number ? next.value : NAN;
}

/* Whether a line holds only the matrix's width or height, or both. */
static bool states_size(const matrix *m, const line *row) {
    for (size_t i = 0; i < row->cells; i++) {
        double value = cell_value(row, i);
        if (i == 2 || (value != (double)m->width && value != (double)(m->end - m->first)))
            return false;
    }
    return true;
}

/* Whether the cells of a row, after the first, rise in equal steps. */
static bool is_axis(const line *row) {
    cell_reader reader = cells_open(row->text, row->length);
    double start = cell_value(row, 1), step = cell_value(row, 2) - start;
    cell next;
    for (int i = -1; cells_next(&reader, &next); i++)
        if (i >= 0 &&
            !(next.is_number && fabs(next.value - start - i * step) < 0.05 * i * step + 1e-30))
            return false;
    return step > 0.0;
}

/* The same for the first cells of the rows below the top one. */
static bool has_row_axis(const matrix *m) {
    const line *rows = &m->lines[m->first + 1];
    size_t count = m->end - m->first - 1;
    if (count < 3) return false;
    double start = cell_value(&rows[0], 0), step = cell_value(&rows[1], 0) - start;
    for (size_t i = 2; i < count; i++)
        if (!(fabs((cell_value(&rows[i], 0) - start) / (step * (double)i) - 1.0) < 0.05))
            return false;
    return true;
}

/* Data frames and spreadsheets put coordinates above the columns, and then beside the rows too. */
static void skip_labels(matrix *m) {
    const line *top = &m->lines[m->first];
    if (m->end - m->first < 2 || top->cells != m->width || !is_axis(top)) return;
    bool numbered = cell_value(top, 0) == 0.0 && cell_value(top, 1) == 1.0 &&
                    !memchr(top->text, '.', top->length) && memchr(top[1].text, '.', top[1].length);
    m->labels = !top->starts_with_number && has_row_axis(m);
    m->first += m->labels || numbered;
}

static bool could_be_row(const matrix *m, const line *row) {
    return is_mostly_numbers(row) && !states_size(m, row) &&
           (row->starts_with_number || (row->numbers > 1 && row->numbers + 1 >= m->width));
}

static bool find_rows(matrix *m) {
    m->width = usual_width(m);
    if (m->width == 0)
        return wb_fail(m->error, "%s: is neither an image nor a text with rows of numbers",
                       m->name);
    for (m->end = m->count; m->end > 0; m->end--) {
        const line *row = &m->lines[m->end - 1];
        if (is_mostly_numbers(row) || (row->starts_with_number && row->cells == m->width)) break;
    }
    while (m->lines[m->first].cells != m->width || !is_mostly_numbers(&m->lines[m->first]))
        m->first++;
    /* Numbers right above the matrix belong to it, unless they give its size. */
    size_t top = m->first;
    while (top > 0 && could_be_row(m, &m->lines[top - 1])) top--;
    m->first = top;
    skip_labels(m);
    return true;
}

/* Whether three columns are x, y and z: one of the first two stays while the other steps on. */
static bool is_point_list(const matrix *m) {
    if (m->width != 3 || m->end - m->first < 16) return false;
    const line *rows = &m->lines[m->first];
    for (size_t fixed = 0; fixed < 2; fixed++) {
        bool holds = true;
        for (size_t i = 1; i < 4; i++)
            holds = holds && cell_value(&rows[i], fixed) == cell_value(&rows[0], fixed) &&
                    cell_value(&rows[i], 1 - fixed) != cell_value(&rows[i - 1], 1 - fixed);
        if (holds) return true;
    }
    return false;
}

static bool check_cell(matrix *m, const line *row, size_t column, const cell *next) {
    const char *fault = NULL;
    if (next->length == 0)
        fault = "is empty; fill the gap";
    else if (!next->is_number)
        fault = "is not a number";
    else if (isnan(next->value))
        fault = "is a NaN height; fill the gap or crop it out";
    else if (isinf(next->value))
        fault = "is an infinite height";
    else if (next->decimal_mark && m->decimal_mark && next->decimal_mark != m->decimal_mark)
        fault = "mixes decimal points and commas with the cells before it";
    if (next->decimal_mark) m->decimal_mark = next->decimal_mark;
    return !fault || wb_fail(m->error, "%s:%zu: column %zu: '%.*s' %s", m->name, row->number,
                             column + 1, next->length < 40 ? next->length : 40, next->text, fault);
}

static bool read_row(matrix *m, const line *row, double *heights) {
    cell_reader reader = cells_open(row->text, row->length);
    cell next;
    for (size_t column = 0; cells_next(&reader, &next); column++) {
        if (column < m->labels) continue;
        if (!check_cell(m, row, column, &next)) return false;
        heights[column - m->labels] = next.value;
    }
    return true;
}

static bool read_rows(matrix *m, height_field *field) {
    for (const line *row = &m->lines[m->first]; row < &m->lines[m->end]; row++)
        if (row->cells != m->width)
            return wb_fail(m->error,
                           "%s:%zu: ragged rows: this one has %zu values, and others have %zu",
                           m->name, row->number, row->cells, m->width);
    if (is_point_list(m))
        return wb_fail(m->error, "%s: is a list of x, y, z points; export a matrix of heights",
                       m->name);
    size_t width = m->width - m->labels, height = m->end - m->first;
    if (width == 1 && height > 1)
        return wb_fail(m->error, "%s: has one value a line; put each row of the field on one line",
                       m->name);
    if (!field_allocate(m->name, width, height, field, m->error)) return false;
    for (size_t y = 0; y < height; y++)
        if (!read_row(m, &m->lines[m->first + y], field->values + y * width)) return false;
    return true;
}

bool field_read_text(const char *name, const unsigned char *bytes, size_t size, height_field *field,
                     wb_error *error) {
    *field = (height_field){0};
    char *text = text_normalise(bytes, size);
    if (!text)
        return wb_fail(error, "%s: is not text, a table, or a PNG, TIFF, PGM, BMP or JPEG image",
                       name);
    matrix m = {.name = name, .error = error};
    split_lines(&m, text, field);
    bool ok = find_rows(&m) && read_rows(&m, field);
    if (!ok) field_free(field);
    free(m.lines);
    free(text);
    return ok;
}
