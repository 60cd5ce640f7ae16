#include "base/spelling.h"

#include <stdbool.h>

enum { LONGEST = 64, LETTERS_A_SLIP = 4, MOST_SLIPS = 3 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Damerau and Levenshtein's, with three rows of the table kept in turn. */
static size_t distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            row[j] = i + j;
            if (!i || !j) continue;
            row[j] = least(least(above[j], row[j - 1]) + 1, above[j - 1] + (a[i - 1] != b[j - 1]));
            bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            if (swapped) row[j] = least(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

bl_nearest bl_nearest_to(const char *typed, size_t length) {
    return (bl_nearest){typed, length, NULL, least(length / LETTERS_A_SLIP, MOST_SLIPS) + 1};
}

void bl_nearest_offer(bl_nearest *nearest, const char *name, size_t length) {
    if (length > LONGEST || nearest->length > LONGEST) return;
    size_t slips = distance(nearest->typed, nearest->length, name, length);
    if (slips >= nearest->distance) return;
    nearest->name = name;
    nearest->distance = slips;
}
