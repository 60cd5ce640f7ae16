#include "commands/supersample.h"

#include "measure/reference.h"

#include <math.h>
#include <stdio.h>

enum { USUAL_DEPTH = 2 };

wb_option_group wb_supersampling_options(wb_supersampling *request) {
    static const wb_option options[] = {
        {"--reference", NULL, "follow -fbandlimit-pattern, -samples (16), -filter and -time",
         wb_read_switch, offsetof(wb_supersampling, reference)},
        {"--adaptive", "CONTRAST", "split each pixel wherever |A - B| / (|A| + |B|) is over this",
         wb_read_number, offsetof(wb_supersampling, threshold)},
        {"--depth", "N", "how often --adaptive may split (2)", wb_read_number,
         offsetof(wb_supersampling, depth)},
        {"--sample-map", "FILE", "save how many samples --adaptive took in each pixel",
         wb_read_text, offsetof(wb_supersampling, map)},
        {0}};
    *request = (wb_supersampling){.threshold = NAN, .depth = NAN};
    return (wb_option_group){"Supersampling the unmodified shader", options, request, false};
}

int wb_supersampling_choices(const wb_supersampling *r) {
    return r->reference + !isnan(r->threshold);
}

bool wb_check_supersampling(const wb_supersampling *r, wb_error *error) {
    if (isnan(r->threshold) && (r->map || !isnan(r->depth)))
        return wb_fail(error, "--depth and --sample-map need --adaptive");
    if (r->threshold < 0 || r->threshold > 1)
        return wb_fail(error, "--adaptive takes a contrast from 0 to 1");
    if (r->depth < 0 || r->depth > WB_DEEPEST_REFINEMENT || r->depth > floor(r->depth))
        return wb_fail(error, "--depth takes a whole number from 0 to %d", WB_DEEPEST_REFINEMENT);
    return true;
}

static bool save_map(const char *path, const wb_refined *refined, unsigned depth, wb_error *error) {
    wb_image map = wb_sample_map(refined, depth);
    bool saved = wb_image_save(path, &map, error);
    if (saved) fprintf(stderr, "%.2f samples a pixel on average\n", wb_mean_samples(refined));
    wb_image_free(&map);
    return saved;
}

bool wb_supersample(wb_renderer *renderer, const wb_supersampling *r, wb_image *picture,
                    wb_error *error) {
    if (r->reference) return wb_render_reference(renderer, picture, error);
    unsigned depth = isnan(r->depth) ? USUAL_DEPTH : (unsigned)r->depth;
    wb_refined refined;
    bool drawn = wb_render_adaptive(renderer, r->threshold, depth, &refined, error) &&
                 (!r->map || save_map(r->map, &refined, depth, error));
    *picture = refined.picture;
    refined.picture = (wb_image){0};
    wb_refined_free(&refined);
    return drawn;
}
