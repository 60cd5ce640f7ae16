/* The arithmetic of the method, on pictures and points whose answers are known by hand. */
#include "measure/kernel.h"
#include "measure/metrics.h"
#include "measure/rival.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static void assert_near(double value, double wanted, double tolerance) {
    if (!(fabs(value - wanted) <= tolerance)) fail_msg("%g is not near %g", value, wanted);
}

static wb_image grey(uint32_t side, float level) {
    wb_image image = wb_image_create(side, side);
    for (size_t i = 0; i < 4 * wb_pixel_count(&image); i++)
        image.pixels[i] = i % 4 == 3 ? 1 : level;
    return image;
}

static void error_clamps_counts_nans_and_skips_silhouettes(void **state) {
    (void)state;
    wb_image picture = grey(2, 0.5f), truth = grey(2, 0.5f);
    wb_pixel(&picture, 0, 0)[0] = 50;  /* 0.5 wrong in one channel */
    wb_pixel(&picture, 1, 0)[1] = NAN; /* 1 wrong in all three */
    wb_pixel(&picture, 0, 1)[2] = 0;
    wb_pixel(&truth, 0, 1)[3] = 0;
    assert_near(wb_rms_error(&picture, &truth), sqrt((0.25 + 3) / 9), 1e-9);
    assert_int_equal(wb_count_nans(&picture, &truth), 1);
    wb_image_free(&picture);
    wb_image_free(&truth);
}

static void pattern_sees_the_quad_through_stronger_noise(void **state) {
    (void)state;
    wb_image picture = grey(256, 0.5f), truth = grey(256, 0.5f);
    uint64_t random = 1;
    for (size_t i = 0; i < 4 * wb_pixel_count(&picture); i++) {
        random = random * 6364136223846793005u + 1;
        picture.pixels[i] += 0.1f * ((float)(random >> 40) / 0x1p24f - 0.5f);
    }
    assert_near(wb_quad_pattern(&picture, &truth), 0, 0.001);
    for (size_t i = 0; i < 4 * wb_pixel_count(&picture); i++)
        picture.pixels[i] += i / 4 % 2 ? 0.01f : -0.01f;
    assert_near(wb_quad_pattern(&picture, &truth), 0.01, 0.0005);
    wb_image_free(&picture);
    wb_image_free(&truth);
}

static void the_rival_follows_a_power_law_between_and_beyond_its_points(void **state) {
    (void)state;
    const wb_point points[] = {{1, 0.2}, {NAN, 0.15}, {4, 0.1}, {8, 0.025}};
    assert_near(wb_rival_error_at(points, 4, 0.9), 0.2, 1e-12);
    assert_near(wb_rival_error_at(points, 4, 2), 0.2 / sqrt(2), 1e-12);
    assert_near(wb_rival_error_at(points, 4, 5), 0.1 * 16 / 25, 1e-12);
    assert_near(wb_rival_error_at(points, 4, 16), 0.025 / 4, 1e-12);
    assert_true(isnan(wb_rival_error_at(points, 4, NAN)));
}

static void the_rivals_lattices_are_stratified_and_centred(void **state) {
    (void)state;
    for (size_t count = 2; count <= 16; count *= 2) {
        wb_shift *shifts = wb_kernel_shifts((wb_kernel){.sigma = 0.5f}, count);
        unsigned columns = 0, rows = 0;
        for (size_t i = 0; i < count; i++) {
            columns |= 1u << (unsigned)((double)count * erfc(-shifts[i].x * M_SQRT2) / 2);
            rows |= 1u << (unsigned)((double)count * erfc(-shifts[i].y * M_SQRT2) / 2);
            assert_near(shifts[i].y, -shifts[count - 1 - i].y, 1e-6);
        }
        assert_int_equal(columns, (1u << count) - 1);
        assert_int_equal(rows, (1u << count) - 1);
        free(shifts);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(error_clamps_counts_nans_and_skips_silhouettes),
        cmocka_unit_test(pattern_sees_the_quad_through_stronger_noise),
        cmocka_unit_test(the_rival_follows_a_power_law_between_and_beyond_its_points),
        cmocka_unit_test(the_rivals_lattices_are_stratified_and_centred)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
