/* All pixels recurse together: a square is the same part of every pixel, its samples are whole
 * frames, and a list says which pixels have asked for it. */
#include "measure/adaptive.h"

#include "sampling/filter.h"
#include "support/memory.h"
#include "support/progress.h"

#include <math.h>

enum { FIRST_SAMPLES = 5, SAMPLES_PER_SPLIT = 3, QUADRATURE_STEPS = 8 };

typedef struct square {
    double x, y, size;          /* its centre, from the pixel's, and its side */
    const wb_image *corners[4]; /* bit 0 is right and bit 1 is down */
    const wb_image *centre;
    uint32_t *pixels;
    size_t pixel_count;
} square;

typedef struct refiner {
    const wb_refinement *how;
    wb_refined *result; /* until the end, the picture holds sums, with their weight as alpha */
    wb_progress progress;
    double area_done;
    wb_error *error;
} refiner;

static double towards(unsigned corner, unsigned bit) {
    return corner & bit ? 0.5 : -0.5;
}

static bool look_at_corner(refiner *r, const square *s, unsigned corner, wb_image *frame) {
    return r->how->draw(r->how->context, s->x + s->size * towards(corner, 1),
                        s->y + s->size * towards(corner, 2), frame, r->error);
}

static bool contrasts(const float *a, const float *b, double threshold) {
    float apart = 0, together = 0;
    for (size_t c = 0; c < 3; c++) {
        apart += fabsf(a[c] - b[c]);
        together += fabsf(a[c]) + fabsf(b[c]);
    }
    return apart > threshold * together;
}

/* The filter of the pixel (dx, dy) away, integrated over a square. */
static float filter_share(const wb_refinement *how, const square *s, int dx, int dy) {
    double sum = 0, step = s->size / QUADRATURE_STEPS;
    double left = s->x - dx + (step - s->size) / 2, top = s->y - dy + (step - s->size) / 2;
    for (int j = 0; j < QUADRATURE_STEPS; j++)
        for (int i = 0; i < QUADRATURE_STEPS; i++)
            sum += bl_filter_weight(how->filter, how->sigma, left + i * step, top + j * step);
    return (float)(sum * step * step);
}

static void add_to_neighbour(wb_image *sums, const square *leaf, unsigned corner, int dx, int dy,
                             float share) {
    for (size_t i = 0; i < leaf->pixel_count; i++) {
        size_t pixel = leaf->pixels[i];
        uint32_t x = (uint32_t)((int)(pixel % sums->width) + dx);
        uint32_t y = (uint32_t)((int)(pixel / sums->width) + dy);
        if (x >= sums->width || y >= sums->height) continue;
        const float *outer = leaf->corners[corner]->pixels + 4 * pixel;
        const float *inner = leaf->corners[corner ^ 3]->pixels + 4 * pixel;
        float *sum = wb_pixel(sums, x, y);
        for (size_t c = 0; c < 3; c++) sum[c] += share * (outer[c] + inner[c]) / 2;
        sum[3] += share;
    }
}

static void settle(refiner *r, const square *leaf, unsigned corner) {
    int reach = (int)ceil(bl_filter_reach(r->how->filter, r->how->sigma) - 0.5);
    for (int dy = -reach; dy <= reach; dy++)
        for (int dx = -reach; dx <= reach; dx++) {
            float share = filter_share(r->how, leaf, dx, dy);
            if (share != 0) add_to_neighbour(&r->result->picture, leaf, corner, dx, dy, share);
        }
}

static bool refine(refiner *r, const square *s, unsigned depth);

static bool split(refiner *r, square quadrant, unsigned corner, unsigned depth) {
    wb_image added[SAMPLES_PER_SPLIT] = {0};
    quadrant.corners[corner ^ 1] = &added[0];
    quadrant.corners[corner ^ 2] = &added[1];
    quadrant.centre = &added[2];
    for (size_t i = 0; i < quadrant.pixel_count; i++)
        r->result->samples[quadrant.pixels[i]] += SAMPLES_PER_SPLIT;
    bool done = look_at_corner(r, &quadrant, corner ^ 1, &added[0]) &&
                look_at_corner(r, &quadrant, corner ^ 2, &added[1]) &&
                r->how->draw(r->how->context, quadrant.x, quadrant.y, &added[2], r->error) &&
                refine(r, &quadrant, depth - 1);
    for (size_t i = 0; i < SAMPLES_PER_SPLIT; i++) wb_image_free(&added[i]);
    return done;
}

static bool refine_quadrant(refiner *r, const square *s, unsigned corner, unsigned depth) {
    square busy = {.x = s->x + s->size / 2 * towards(corner, 1),
                   .y = s->y + s->size / 2 * towards(corner, 2),
                   .size = s->size / 2};
    busy.corners[corner] = s->corners[corner];
    busy.corners[corner ^ 3] = s->centre;
    square flat = busy;
    busy.pixels = wb_alloc(s->pixel_count, sizeof(uint32_t));
    flat.pixels = wb_alloc(s->pixel_count, sizeof(uint32_t));
    for (size_t i = 0; i < s->pixel_count; i++) {
        size_t at = 4 * (size_t)s->pixels[i];
        bool differs =
            contrasts(s->corners[corner]->pixels + at, s->centre->pixels + at, r->how->threshold);
        square *list = depth && differs ? &busy : &flat;
        list->pixels[list->pixel_count++] = s->pixels[i];
    }
    settle(r, &flat, corner);
    if (!busy.pixel_count) wb_progress_update(&r->progress, r->area_done += flat.size * flat.size);
    bool done = !busy.pixel_count || split(r, busy, corner, depth);
    free(flat.pixels);
    free(busy.pixels);
    return done;
}

static bool refine(refiner *r, const square *s, unsigned depth) {
    for (unsigned corner = 0; corner < 4; corner++)
        if (!refine_quadrant(r, s, corner, depth)) return false;
    return true;
}

static bool refine_every_pixel(refiner *r, square whole) {
    wb_image *picture = &r->result->picture;
    *picture = wb_image_create(whole.centre->width, whole.centre->height);
    whole.pixel_count = wb_pixel_count(picture);
    whole.pixels = wb_alloc(whole.pixel_count, sizeof(uint32_t));
    r->result->samples = wb_alloc(whole.pixel_count, sizeof(uint32_t));
    for (uint32_t i = 0; i < whole.pixel_count; i++) {
        whole.pixels[i] = i;
        r->result->samples[i] = FIRST_SAMPLES;
    }
    bool done = refine(r, &whole, r->how->depth);
    for (size_t i = 0; i < 4 * whole.pixel_count; i++) picture->pixels[i] /= picture->pixels[i | 3];
    free(whole.pixels);
    return done;
}

bool wb_refine(const wb_refinement *how, wb_refined *refined, wb_error *error) {
    *refined = (wb_refined){0};
    if (how->sigma < 0.1 || how->sigma > 4)
        return wb_fail(error, "adaptive sampling takes a sigma from 0.1 to 4");
    refiner r = {how, refined, wb_progress_begin("Refining"), 0, error};
    wb_image frames[FIRST_SAMPLES] = {0};
    square whole = {.size = 1, .centre = &frames[4]};
    bool done = how->draw(how->context, 0, 0, &frames[4], error);
    for (unsigned corner = 0; done && corner < 4; corner++) {
        whole.corners[corner] = &frames[corner];
        done = look_at_corner(&r, &whole, corner, &frames[corner]);
    }
    done = done && refine_every_pixel(&r, whole);
    wb_progress_end(&r.progress);
    for (size_t i = 0; i < FIRST_SAMPLES; i++) wb_image_free(&frames[i]);
    return done;
}

void wb_refined_free(wb_refined *refined) {
    wb_image_free(&refined->picture);
    free(refined->samples);
    refined->samples = NULL;
}

double wb_mean_samples(const wb_refined *refined) {
    double sum = 0;
    for (size_t i = 0; i < wb_pixel_count(&refined->picture); i++) sum += refined->samples[i];
    return sum / (double)wb_pixel_count(&refined->picture);
}

wb_image wb_sample_map(const wb_refined *refined, unsigned depth) {
    wb_image map = wb_image_create(refined->picture.width, refined->picture.height);
    double most = pow(4, depth + 1) + 1, span = fmax(log(most / FIRST_SAMPLES), 1);
    for (size_t i = 0; i < 4 * wb_pixel_count(&map); i++) {
        uint32_t samples = refined->samples[i / 4];
        map.pixels[i] = i % 4 == 3 ? 1 : (float)(log((double)samples / FIRST_SAMPLES) / span);
    }
    return map;
}
