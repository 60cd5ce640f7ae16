/* What defines each pattern. */
#include "check.h"
#include "sampling/formulas.h"
#include "sampling/samples.h"

enum { MOST = 256 };

static void make(bl_pattern pattern, unsigned count, uint32_t pixel, bl_point *points) {
    bl_cell cells[MOST];
    bl_pattern_cells(pattern, count, pixel, cells);
    for (unsigned i = 0; i < count; i++)
        points[i] = bl_pattern_point(pattern, cells, i, bl_subseed(0, pixel));
}

/* Asserts one point in each cell of a grid, and returns the furthest from its cell's centre. */
static double one_in_each_cell(const bl_point *points, unsigned columns, unsigned rows) {
    bool taken[MOST] = {0};
    double furthest = 0;
    for (unsigned i = 0; i < columns * rows; i++) {
        double x = points[i].x * columns + 1e-9, y = points[i].y * rows + 1e-9;
        unsigned cell = (unsigned)y * columns + (unsigned)x;
        assert_false(taken[cell]);
        taken[cell] = true;
        furthest = fmax(furthest, fmax(fabs(x - floor(x) - 0.5), fabs(y - floor(y) - 0.5)));
    }
    return furthest;
}

static void grids_keep_to_their_strata(void **state) {
    (void)state;
    bl_point points[MOST];
    for (unsigned side = 6; side <= 16; side++) {
        make(BL_PATTERN_REGULAR, side * side, side, points);
        assert_near(one_in_each_cell(points, side, side), 0, 1e-8);
        make(BL_PATTERN_JITTERED, side * side, side, points);
        assert_near(one_in_each_cell(points, side, side), 0.225, 0.025);
        make(BL_PATTERN_WEIGHTED, side * side, side, points);
        assert_near(one_in_each_cell(points, side, side), 0.225, 0.025);
        make(BL_PATTERN_STRATIFIED, side * side, side, points);
        assert_near(one_in_each_cell(points, side, side), 0.475, 0.025);
    }
}

static void strata_tile_the_square_for_any_count(void **state) {
    (void)state;
    bl_cell cells[MOST];
    for (unsigned count = 1; count <= MOST; count++) {
        bl_pattern_cells(BL_PATTERN_STRATIFIED, count, 0, cells);
        for (const bl_cell *a = cells; a < cells + count; a++) {
            assert_near(a->width * a->height, 1.0 / count, 1e-12);
            assert_near(a->x, 0.5, (1 - a->width) / 2 + 1e-12);
            assert_near(a->y, 0.5, (1 - a->height) / 2 + 1e-12);
            for (const bl_cell *b = cells; b < a; b++)
                assert_true(2 * fabs(a->x - b->x) > a->width + b->width - 1e-12 ||
                            2 * fabs(a->y - b->y) > a->height + b->height - 1e-12);
        }
    }
}

static void rotated_points_share_no_row_or_column(void **state) {
    (void)state;
    bl_point points[MOST];
    for (unsigned count = 1; count <= MOST; count++) {
        make(BL_PATTERN_ROTATED, count, 0, points);
        one_in_each_cell(points, count, 1);
        one_in_each_cell(points, 1, count);
    }
    make(BL_PATTERN_ROTATED, 4, 0, points);
    const double eighths[4] = {3, 7, 1, 5}; /* the rotated grid of 4x multisampling */
    for (int i = 0; i < 4; i++) assert_near(points[i].y, eighths[i] / 8, 0);
}

static void poisson_points_keep_their_distance(void **state) {
    (void)state;
    bl_point points[MOST];
    for (unsigned count = 1; count <= MOST; count++) {
        make(BL_PATTERN_POISSON, count, count % 3, points);
        for (unsigned i = 0; i < count; i++)
            for (unsigned j = 0; j < i; j++)
                assert_true(hypot(remainder(points[i].x - points[j].x, 1),
                                  remainder(points[i].y - points[j].y, 1)) > 0.749 / sqrt(count));
    }
}

static void halton_is_the_radical_inverse(void **state) {
    (void)state;
    const double eighths[] = {0, 4, 2, 6, 1, 5, 3, 7}, ninths[] = {0, 3, 6, 1, 4, 7, 2, 5};
    bl_point points[MOST];
    make(BL_PATTERN_HALTON, 8, 5, points);
    for (int i = 0; i < 8; i++) {
        assert_near(remainder(points[i].x - points[0].x - eighths[i] / 8, 1), 0, 1e-12);
        assert_near(remainder(points[i].y - points[0].y - ninths[i] / 9, 1), 0, 1e-12);
    }
}

/* The mean power of 64 points between two frequencies, where white noise has one. */
static double ring_power(bl_pattern pattern, double low, double high) {
    enum { COUNT = 64, SETS = 12 };
    double sum = 0, terms = 0;
    for (uint32_t set = 0; set < SETS; set++) {
        bl_point points[COUNT];
        make(pattern, COUNT, set, points);
        for (int u = 0; u <= (int)high; u++)
            for (int v = -(int)high; v <= (int)high; v++) {
                if (hypot(u, v) < low || hypot(u, v) > high) continue;
                double real = 0, imaginary = 0;
                for (int i = 0; i < COUNT; i++) {
                    real += cos(2 * M_PI * (u * points[i].x + v * points[i].y));
                    imaginary += sin(2 * M_PI * (u * points[i].x + v * points[i].y));
                }
                sum += (real * real + imaginary * imaginary) / COUNT;
                terms++;
            }
    }
    return sum / terms;
}

static void random_is_white_and_poisson_has_a_hole(void **state) {
    (void)state;
    assert_near(ring_power(BL_PATTERN_RANDOM, 1, 4), 1, 0.15);
    assert_near(ring_power(BL_PATTERN_RANDOM, 8, 10), 1, 0.15);
    assert_near(ring_power(BL_PATTERN_POISSON, 1, 4), 0, 0.2);
    assert_true(ring_power(BL_PATTERN_POISSON, 9, 11) > 1.3);
    assert_near(ring_power(BL_PATTERN_POISSON, 20, 22), 1, 0.2);
}

static void only_random_patterns_follow_the_seed(void **state) {
    (void)state;
    for (bl_pattern pattern = 0; bl_pattern_names[pattern]; pattern++) {
        bl_point first[7], again[7], other[7];
        make(pattern, 7, 1, first);
        make(pattern, 7, 1, again);
        make(pattern, 7, 2, other);
        assert_memory_equal(first, again, sizeof first);
        assert_int_equal(first[3].x != other[3].x, bl_pattern_is_random(pattern));
    }
}

static void each_sample_has_its_own_part_of_the_shutter(void **state) {
    (void)state;
    for (unsigned count = 1; count <= MOST; count++) {
        bl_pixel_sample samples[MOST];
        bl_point times[MOST];
        bl_unshared_lattice(count, 0.5, samples);
        for (unsigned i = 0; i < count; i++) times[i] = (bl_point){samples[i].time + 0.5, 0.5};
        assert_near(one_in_each_cell(times, count, 1), 0, 1e-4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(grids_keep_to_their_strata),
        cmocka_unit_test(strata_tile_the_square_for_any_count),
        cmocka_unit_test(rotated_points_share_no_row_or_column),
        cmocka_unit_test(poisson_points_keep_their_distance),
        cmocka_unit_test(halton_is_the_radical_inverse),
        cmocka_unit_test(random_is_white_and_poisson_has_a_hole),
        cmocka_unit_test(only_random_patterns_follow_the_seed),
        cmocka_unit_test(each_sample_has_its_own_part_of_the_shutter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
