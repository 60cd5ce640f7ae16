/* cmocka, with the headers that it needs first and a comparison of doubles. */
#ifndef TESTS_SAMPLING_CHECK_H
#define TESTS_SAMPLING_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, #actual, __LINE__)

static inline void check_near(double actual, double expected, double tolerance, const char *what,
                              int line) {
    if (!(fabs(actual - expected) <= tolerance))
        fail_msg("line %d: %s is %g, not %g within %g", line, what, actual, expected, tolerance);
}

#endif
