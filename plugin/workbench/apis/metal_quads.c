/* Runs a shader as a GPU does: the four pixels of a 2x2 quad together, so that each can read its
 * neighbours' values.
 *
 * Each pixel is a coroutine that stops at every derivative. Those waiting at the earliest line of
 * the text then trade values and carry on, which brings pixels that parted at a branch together
 * again after it. A quad runs once for each triangle that shows in it. */
#include "apis/metal.h"

#include "platform/native_code.h"

#include <limits.h>
#include <string.h>

enum { FINISHED = INT_MAX, MOST_SECONDS = 600 };

typedef struct lane {
    bl_coroutine *coroutine;
    int line; /* where it waits */
    bool discarded;
    float offered[4], colour[4];
} lane;

typedef struct quad {
    wb_metal_host host; /* first, so that the callbacks can find the rest */
    wb_shade_function *shade;
    const wb_surfaces *surfaces;
    const wb_metal_table *table;
    lane lanes[WB_QUAD];
    int running;
    size_t pixel; /* whose triangle is being shaded */
    float traded[WB_QUAD][4];
    bool took_part[WB_QUAD];
} quad;

static const void *buffer(wb_metal_host *host, int index) {
    return ((quad *)host)->table->buffers[index];
}

static const float *input(wb_metal_host *host, int location) {
    static const float unread[4] = {0};
    const quad *q = (quad *)host;
    for (size_t i = 0; i < q->surfaces->count; i++)
        if (q->surfaces->inputs[i].location == location)
            return q->surfaces->inputs[i].places[q->running].pixels + 4 * q->pixel;
    return unread;
}

static void discard(wb_metal_host *host) {
    quad *q = (quad *)host;
    q->lanes[q->running].discarded = true;
}

static void wait_at(quad *q, int line) {
    q->lanes[q->running].line = line;
    bl_yield(q->lanes[q->running].coroutine);
}

/* A neighbour that took another branch seems to hold the same value. */
static int exchange(wb_metal_host *host, int line, const float *value, float (*values)[4]) {
    quad *q = (quad *)host;
    memcpy(q->lanes[q->running].offered, value, sizeof *values);
    wait_at(q, line);
    for (int i = 0; i < WB_QUAD; i++)
        memcpy(values[i], q->took_part[i] ? q->traded[i] : value, sizeof *values);
    return q->running;
}

static void look_up(wb_metal_host *host, int texture, const wb_lookup *lookup, float *colour) {
    wb_mip_chain_sample(&((quad *)host)->table->textures[texture], lookup, colour);
}

static void fetch(wb_metal_host *host, int texture, const int *at, int level, float *colour) {
    wb_mip_chain_fetch(&((quad *)host)->table->textures[texture], at, level, colour);
}

static void measure(wb_metal_host *host, int texture, int level, int *size) {
    const wb_mip_chain *chain = &((quad *)host)->table->textures[texture];
    memcpy(size, wb_mip_chain_level(chain, level)->size, 3 * sizeof *size);
    size[3] = chain->count;
}

static void run_lane(void *context) {
    for (quad *q = context;; wait_at(q, FINISHED)) {
        lane *own = &q->lanes[q->running];
        own->discarded = false;
        q->shade(&q->host, own->colour);
    }
}

/* Lets those that wait at a line run on, and returns the earliest line at which any then waits. */
static int release(quad *q, int line) {
    int earliest = FINISHED;
    for (int i = 0; i < WB_QUAD; i++) {
        q->took_part[i] = q->lanes[i].line == line;
        memcpy(q->traded[i], q->lanes[i].offered, sizeof q->traded[i]);
    }
    for (q->running = 0; q->running < WB_QUAD; q->running++) {
        lane *l = &q->lanes[q->running];
        if (q->took_part[q->running]) bl_resume(l->coroutine);
        if (l->line < earliest) earliest = l->line;
    }
    return earliest;
}

static bool on_one_triangle(const wb_surfaces *surfaces, size_t pixel, size_t other) {
    for (size_t i = 0; i < surfaces->count * WB_QUAD; i++) {
        const void *values = surfaces->inputs[i / WB_QUAD].places[i % WB_QUAD].pixels;
        const uint32_t(*bits)[4] = (const uint32_t(*)[4])values;
        if (memcmp(bits[pixel], bits[other], sizeof *bits) != 0) return false;
    }
    return true;
}

static void shade_quad(quad *q, uint32_t left, uint32_t top, float *pixels) {
    const wb_image *coverage = q->surfaces->inputs[0].places;
    bool shaded = false;
    for (uint32_t place = 0; place < WB_QUAD; place++) {
        uint32_t x = left + place % 2, y = top + place / 2;
        if (x >= coverage->width || y >= coverage->height || wb_pixel(coverage, x, y)[0] == 0)
            continue;
        size_t pixel = (size_t)y * coverage->width + x;
        if (!shaded || !on_one_triangle(q->surfaces, pixel, q->pixel)) {
            q->pixel = pixel;
            for (int line = release(q, FINISHED); line != FINISHED;) line = release(q, line);
            shaded = true;
        }
        const lane *own = &q->lanes[place];
        if (!own->discarded) memcpy(pixels + 4 * pixel, own->colour, sizeof own->colour);
    }
}

static void shade_all(void *context, void *pixels) {
    quad *q = context;
    const wb_image *coverage = q->surfaces->inputs[0].places;
    for (int i = 0; i < WB_QUAD; i++) {
        q->lanes[i] = (lane){.coroutine = bl_coroutine_create(run_lane, q), .line = FINISHED};
        if (!q->lanes[i].coroutine) abort();
    }
    for (uint32_t top = 0; top < coverage->height; top += 2)
        for (uint32_t left = 0; left < coverage->width; left += 2) shade_quad(q, left, top, pixels);
}

bool wb_shade_quads(wb_shade_function *shade, const wb_surfaces *surfaces,
                    const wb_metal_table *table, wb_image *picture, wb_error *error) {
    const wb_image *coverage = surfaces->inputs[0].places;
    quad q = {.host = {buffer, input, discard, exchange, look_up, fetch, measure},
              .shade = shade,
              .surfaces = surfaces,
              .table = table};
    *picture = wb_image_create(coverage->width, coverage->height);
    bool shaded = bl_run_apart(shade_all, &q, picture->pixels,
                               4 * sizeof(float) * wb_pixel_count(picture), MOST_SECONDS);
    if (!shaded) wb_image_free(picture);
    return shaded || wb_fail(error, "the shader crashed, or did not end within %d s", MOST_SECONDS);
}
