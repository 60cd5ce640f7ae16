#include "sampling/pattern.h"

#include "sampling/formulas.h"

static unsigned nearest_root(unsigned count) {
    return (unsigned)(sqrt(count) + 0.5);
}

static bool coprime(unsigned a, unsigned b) {
    while (b) {
        unsigned rest = a % b;
        a = b;
        b = rest;
    }
    return a == 1;
}

/* Cells of equal area in rows, as square as the count allows. `freedom` is the share of each
 * cell's width and height over which its point may wander. */
static void grid(unsigned count, double freedom, bl_cell *cells) {
    unsigned rows = nearest_root(count);
    for (unsigned row = 0; row < rows; row++) {
        unsigned first = (row * count + rows / 2) / rows;
        unsigned columns = ((row + 1) * count + rows / 2) / rows - first;
        double width = 1.0 / columns, height = (double)columns / count;
        for (unsigned column = 0; column < columns; column++)
            cells[first + column] = (bl_cell){.x = (column + 0.5) * width,
                                              .y = (double)first / count + height / 2,
                                              .width = freedom * width,
                                              .height = freedom * height};
    }
}

/* The points (i, i * slope) modulo `size`. With one more point than wanted, the origin is left
 * out, and the rest are symmetric about the square's centre. */
typedef struct lattice {
    unsigned size, slope;
} lattice;

/* Higher for a more even lattice: the squared distance between nearest points, in units of the
 * area that each has. Rows that nearly follow an axis stay straight under a warp and line up with
 * edges, so the smallest rectangle that two points span counts as well. */
static double lattice_spacing(lattice shape) {
    double nearest = (double)shape.size * shape.size, thinnest = nearest;
    for (unsigned x = 1; x <= shape.size / 2; x++) {
        unsigned rise = x * shape.slope % shape.size;
        double y = fmin(rise, shape.size - rise);
        nearest = fmin(nearest, (double)x * x + y * y);
        thinnest = fmin(thinnest, x * y);
    }
    return nearest * thinnest / shape.size / shape.size;
}

static lattice most_even_lattice(unsigned count) {
    lattice best = {count + 1, 1};
    double best_spacing = 0;
    for (unsigned size = count + 1; size >= count && size > 0; size--)
        for (unsigned slope = 1; slope <= size / 2; slope++) {
            double spacing = coprime(size, slope) ? lattice_spacing((lattice){size, slope}) : 0;
            if (spacing <= best_spacing) continue;
            best = (lattice){size, slope};
            best_spacing = spacing;
        }
    return best;
}

static void lattice_points(lattice shape, unsigned count, bl_cell *cells) {
    unsigned middle = count / 2;
    /* Three points that are symmetric about the centre would lie in a line. */
    unsigned lift = count == 3 ? 0 : middle;
    for (unsigned i = 0; i < count; i++) {
        unsigned row = shape.size > count ? (i + 1) * shape.slope % shape.size - 1
                                          : ((i + count - middle) * shape.slope + lift) % count;
        cells[i] = (bl_cell){.x = (i + 0.5) / count, .y = (row + 0.5) / count};
    }
}

/* A k by k grid turned by atan(1 / k). Other counts have no square grid, and take a lattice. */
static void rotated_grid(unsigned count, bl_cell *cells) {
    unsigned side = nearest_root(count);
    lattice shape = side * side == count ? (lattice){count + 1, side} : most_even_lattice(count);
    lattice_points(shape, count, cells);
}

static double radical_inverse(unsigned index, unsigned base) {
    double digits = 0, scale = 1;
    for (; index; index /= base) {
        digits = digits * base + index % base;
        scale *= base;
    }
    return digits / scale;
}

double bl_poisson_distance(unsigned count) {
    return 0.75 / sqrt(count); /* random darts jam at about 0.83 */
}

static bool has_room(const bl_cell *cells, unsigned count, bl_cell dart, double distance) {
    for (unsigned i = 0; i < count; i++) {
        double dx = 0.5 - fabs(fabs(cells[i].x - dart.x) - 0.5);
        double dy = 0.5 - fabs(fabs(cells[i].y - dart.y) - 0.5);
        if (dx * dx + dy * dy < distance * distance) return false;
    }
    return true;
}

/* Dart throwing. A small set can jam before it is complete, and then starts again. */
static void poisson_disc(unsigned count, uint32_t variant, bl_cell *cells) {
    enum { PATIENCE = 2000 };
    double distance = bl_poisson_distance(count);
    uint32_t stream = bl_scramble(variant);
    unsigned placed = 0, misses = 0;
    for (uint32_t thrown = 0; placed < count; thrown++) {
        uint32_t seed = bl_subseed(stream, thrown);
        bl_cell dart = {.x = bl_seed_fraction(seed, 0), .y = bl_seed_fraction(seed, 1)};
        if (has_room(cells, placed, dart, distance)) {
            cells[placed++] = dart;
            misses = 0;
        } else if (++misses > PATIENCE) {
            placed = 0;
        }
    }
}

void bl_pattern_cells(bl_pattern pattern, unsigned count, uint32_t variant, bl_cell *cells) {
    switch (pattern) {
    case BL_PATTERN_QUAD: lattice_points(most_even_lattice(count), count, cells); break;
    case BL_PATTERN_REGULAR: grid(count, 0, cells); break;
    case BL_PATTERN_ROTATED: rotated_grid(count, cells); break;
    case BL_PATTERN_JITTERED:
    case BL_PATTERN_WEIGHTED: grid(count, 0.5, cells); break;
    case BL_PATTERN_STRATIFIED: grid(count, 1, cells); break;
    case BL_PATTERN_POISSON: poisson_disc(count, variant, cells); break;
    case BL_PATTERN_RANDOM:
        for (unsigned i = 0; i < count; i++) cells[i] = (bl_cell){0.5, 0.5, 1, 1};
        break;
    case BL_PATTERN_HALTON:
        for (unsigned i = 0; i < count; i++)
            cells[i] = (bl_cell){.x = radical_inverse(i, 2), .y = radical_inverse(i, 3)};
        break;
    }
}

bool bl_pattern_is_random(bl_pattern pattern) {
    return pattern != BL_PATTERN_QUAD && pattern != BL_PATTERN_REGULAR &&
           pattern != BL_PATTERN_ROTATED;
}

bool bl_pattern_slides(bl_pattern pattern) {
    return pattern == BL_PATTERN_POISSON || pattern == BL_PATTERN_HALTON;
}

bl_point bl_pattern_point(bl_pattern pattern, const bl_cell *cells, unsigned index, uint32_t seed) {
    const bl_cell *cell = &cells[index];
    double slide = bl_pattern_slides(pattern) ? 1 : 0;
    return (bl_point){bl_scatter(cell->x, cell->width, slide, seed, index, 0),
                      bl_scatter(cell->y, cell->height, slide, seed, index, 1)};
}

unsigned bl_scattering_stride(unsigned count) {
    unsigned stride = (unsigned)(0.41421356 * count + 0.5);
    while (!coprime(count, stride)) stride++;
    return stride;
}
