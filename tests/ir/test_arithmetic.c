/* The compile-time arithmetic against the C library. */
#include "ir/arithmetic.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

static bl_scalar compute(bl_op op, bl_scalar a, bl_scalar b) {
    bl_scalar result;
    bl_compute(op, (const bl_scalar *[]){&a, &b}, 2, &result, 1);
    return result;
}

static void assert_near(bl_op op, float x, float y, double expected) {
    double found = compute(op, (bl_scalar){.f = x}, (bl_scalar){.f = y}).f;
    if (!(fabs(found - expected) <= 3e-7 * fmax(fabs(expected), 0.01)))
        fail_msg("%s(%g, %g) is %.9g, not %.9g", bl_op_about(op)->name, x, y, found, expected);
}

static void functions_of_one_float(void **state) {
    (void)state;
    static const struct {
        bl_op op;
        double (*expected)(double);
        float low, high;
    } cases[] = {
        {BL_SIN, sin, -3000, 3000}, {BL_COS, cos, -3000, 3000},  {BL_TAN, tan, -1.5f, 1.5f},
        {BL_EXP, exp, -60, 60},     {BL_EXP2, exp2, -90, 90},    {BL_LOG, log, 1e-4f, 900},
        {BL_LOG2, log2, 1e-4f, 4},  {BL_ASIN, asin, -1, 1},      {BL_ACOS, acos, -1, 1},
        {BL_ATAN, atan, -9, 9},     {BL_TANH, tanh, -9, 9},      {BL_FLOOR, floor, -1e6f, 1e6f},
        {BL_TRUNC, trunc, -7, 7},   {BL_ROUND, rint, -250, 250}, {BL_SQRT, sqrt, 0, 77}};
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++)
        for (int i = 0; i <= 1000; i++) {
            float x = cases[c].low + (cases[c].high - cases[c].low) * ((float)i / 1000);
            assert_near(cases[c].op, x, 0, cases[c].expected(x));
        }
}

static void functions_of_two_floats(void **state) {
    (void)state;
    for (int i = -20; i <= 20; i++)
        for (int k = -20; k <= 20; k++) {
            float x = 0.375f * (float)i, y = 0.25f * (float)k;
            if (i || k) assert_near(BL_ATAN2, x, y, atan2((double)x, (double)y));
            if (i > 0) assert_near(BL_POW, x, y, pow((double)x, (double)y));
            if (k) assert_near(BL_MOD, x, y, x - y * floor((double)x / y));
        }
}

static void integers_never_trap(void **state) {
    (void)state;
    bl_scalar least = {.i = INT32_MIN}, minus_one = {.i = -1}, zero = {.i = 0};
    assert_int_equal(compute(BL_SDIV, least, minus_one).i, INT32_MIN);
    assert_int_equal(compute(BL_SREM, least, minus_one).i, 0);
    assert_int_equal(compute(BL_UDIV, least, zero).i, 0);
    assert_int_equal(compute(BL_SMOD, (bl_scalar){.i = -7}, (bl_scalar){.i = 3}).i, 2);
    assert_int_equal(compute(BL_SREM, (bl_scalar){.i = -7}, (bl_scalar){.i = 3}).i, -1);
    assert_int_equal(compute(BL_F2S, (bl_scalar){.f = NAN}, zero).i, INT32_MIN);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(functions_of_one_float),
                                       cmocka_unit_test(functions_of_two_floats),
                                       cmocka_unit_test(integers_never_trap)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
