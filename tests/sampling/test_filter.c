/* Each filter's weights against its formula, and all else against quadrature of those weights. */
#include "check.h"
#include "sampling/filter.h"
#include "sampling/formulas.h"
#include "sampling/samples.h"

#define EACH_FILTER(filter) for (bl_filter filter = 0; bl_filter_names[filter]; (filter)++)

static double textbook_profile(bl_filter filter, double x) {
    x = fabs(x);
    switch (filter) {
    case BL_FILTER_BOX: return x < 0.5;
    case BL_FILTER_TENT: return fmax(1 - x, 0);
    case BL_FILTER_BSPLINE:
        return x < 1 ? 2.0 / 3 - x * x + x * x * x / 2 : pow(fmax(2 - x, 0), 3) / 6;
    case BL_FILTER_SINC:
        return x < 2 ? sin(M_PI * x) / (M_PI * x) * sin(M_PI * x / 2) / (M_PI * x / 2) / 1.0098 : 0;
    default: return sqrt(2 / M_PI) * exp(-2 * x * x);
    }
}

static double textbook(bl_filter filter, double x, double y) {
    if (filter != BL_FILTER_HEXAGONAL)
        return textbook_profile(filter, x) * textbook_profile(filter, y);
    for (int side = 0; side < 6; side++)
        if (x * sin(side * M_PI / 3) + y * cos(side * M_PI / 3) > pow(12, -0.25)) return 0;
    return 1;
}

static void weights_follow_the_formulas_and_scale_with_sigma(void **state) {
    (void)state;
    EACH_FILTER(filter) {
        for (int i = 0; i < 60; i++)
            for (int j = 0; j < 60; j++) {
                double x = i * 0.083 - 2.47, y = j * 0.079 - 2.41;
                double expected = textbook(filter, x, y);
                assert_near(bl_filter_weight(filter, 0.5, x, y), expected, 1e-4);
                assert_near(bl_filter_weight(filter, 1.5, 3 * x, 3 * y), expected / 9, 1e-4);
            }
    }
}

static double integrated_response(bl_filter filter, double sigma, double fx, double fy) {
    enum { STEPS = 240 };
    double reach = bl_filter_reach(filter, sigma), step = 2 * reach / STEPS, sum = 0;
    for (int i = 0; i < STEPS; i++)
        for (int j = 0; j < STEPS; j++) {
            double x = (i + 0.5) * step - reach, y = (j + 0.5) * step - reach;
            sum += bl_filter_weight(filter, sigma, x, y) * cos(2 * M_PI * (fx * x + fy * y));
        }
    return sum * step * step;
}

static const bl_point waves[] = {{0, 0}, {0.25, 0}, {0, 0.5}, {0.4, -0.3}, {0.9, 0.2}};
enum { WAVES = sizeof waves / sizeof *waves };

static void the_response_is_the_transform_of_the_weights(void **state) {
    (void)state;
    EACH_FILTER(filter) {
        assert_near(bl_filter_response(filter, 0.6, 0, 0), 1, 1e-5);
        for (const bl_point *f = waves; f < waves + WAVES; f++)
            assert_near(bl_filter_response(filter, 0.6, f->x, f->y),
                        integrated_response(filter, 0.6, f->x, f->y), 2e-3);
    }
}

/* A low frequency measures the variance. */
static void the_matched_gaussian_responds_alike(void **state) {
    (void)state;
    EACH_FILTER(filter) {
        double f = filter == BL_FILTER_SINC ? 0.5 : 0.01;
        double response =
            integrated_response(filter, 0.5, f, 0) / integrated_response(filter, 0.5, 0, 0);
        assert_near(bl_filter_matched_sigma(filter, 0.5), sqrt(-log(response) / 2) / (M_PI * f),
                    1e-3);
    }
}

static void many_samples_respond_like_the_filter(void **state) {
    (void)state;
    enum { COUNT = 1024 };
    static bl_cell cells[COUNT];
    static bl_pixel_sample samples[COUNT];
    for (bl_pattern pattern = 0; bl_pattern_names[pattern]; pattern++) {
        bl_pattern_cells(pattern, COUNT, 0, cells);
        EACH_FILTER(filter) {
            bl_pixel_samples(&(bl_sampling){pattern, filter, 0.6, COUNT}, cells, 99, samples);
            for (const bl_point *f = waves; f < waves + WAVES; f++) {
                double sum = 0;
                for (const bl_pixel_sample *s = samples; s < samples + COUNT; s++)
                    sum += s->weight * cos(2 * M_PI * (f->x * s->x + f->y * s->y));
                assert_near(sum, bl_filter_response(filter, 0.6, f->x, f->y),
                            pattern == BL_PATTERN_RANDOM ? 0.1 : 0.04);
            }
        }
    }
}

static void check_weights(const bl_sampling *sampling, const bl_cell *cells, uint32_t seed) {
    bl_pixel_sample samples[4];
    bl_pixel_samples(sampling, cells, seed, samples);
    double sum = 0;
    for (unsigned i = 0; i < sampling->count; i++) {
        sum += samples[i].weight;
        assert_near(samples[i].weight, 0.5, sampling->filter == BL_FILTER_SINC ? 4 : 0.5);
        if (bl_sampling_is_even(sampling))
            assert_near(samples[i].weight, 1.0 / sampling->count, 1e-7);
    }
    assert_near(sum, 1, 1e-6);
}

static void few_samples_have_bounded_weights_that_sum_to_one(void **state) {
    (void)state;
    for (bl_pattern pattern = 0; bl_pattern_names[pattern]; pattern++)
        for (unsigned count = 1; count <= 4; count++) {
            bl_cell cells[4];
            bl_pattern_cells(pattern, count, 0, cells);
            EACH_FILTER(filter) {
                for (uint32_t pixel = 0; pixel < 200; pixel++)
                    check_weights(&(bl_sampling){pattern, filter, 0.5, count}, cells,
                                  bl_subseed(0, pixel));
            }
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_follow_the_formulas_and_scale_with_sigma),
        cmocka_unit_test(the_response_is_the_transform_of_the_weights),
        cmocka_unit_test(the_matched_gaussian_responds_alike),
        cmocka_unit_test(many_samples_respond_like_the_filter),
        cmocka_unit_test(few_samples_have_bounded_weights_that_sum_to_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
