/* A fresh graph for each test, as its state. */
#ifndef TESTS_GRAPH_FIXTURE_H
#define TESTS_GRAPH_FIXTURE_H

#include "ir/build.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

static inline int make_graph(void **state) {
    *state = bl_graph_create(bl_arena_create());
    return 0;
}

static inline int drop_graph(void **state) {
    bl_arena_destroy(((bl_graph *)*state)->arena);
    return 0;
}

#define GRAPH_TEST(test) cmocka_unit_test_setup_teardown(test, make_graph, drop_graph)

/* An interpolated input, and a uniform. */
static inline bl_ref input(bl_graph *g, uint32_t index) {
    return bl_intern(g, BL_INPUT, BL_FLOAT, index, NULL, 0);
}

static inline bl_ref uniform(bl_graph *g, uint32_t index) {
    return bl_intern(g, BL_GLOBAL, BL_FLOAT, index, NULL, 0);
}

#endif
