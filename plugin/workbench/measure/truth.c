#include "measure/truth.h"

#include "rewrite/optimise.h"
#include "rewrite/resample.h"
#include "support/progress.h"

#include <math.h>

static void hash_stage(wb_key *key, const wb_setup *setup, wb_stage stage) {
    const wb_interface *io = &setup->stages[stage];
    for (size_t i = 0; i < io->block_count; i++) {
        void *values = wb_alloc(io->blocks[i].size, 1);
        wb_fill_block(setup, stage, &io->blocks[i], (wb_shift){0}, values);
        wb_key_add(key, values, io->blocks[i].size);
        free(values);
    }
    for (size_t i = 0; i < io->sampler_count; i++) {
        const wb_texture *t = &io->samplers[i].texture;
        const uint32_t form[] = {t->width,  t->height, t->slices, t->texel + 1,
                                 t->floats, t->clamp,  t->nearest};
        wb_key_add(key, form, sizeof form);
        wb_key_add(key, t->texels.data, t->texels.size);
    }
}

/* The device counts, since a hash built on sin gives other noise on each. */
static wb_key hash_picture(const wb_renderer *renderer, const wb_shift *shifts, size_t count) {
    const wb_setup *setup = wb_renderer_setup(renderer);
    const uint32_t state[] = {setup->scene.width, setup->scene.height, setup->vertex_count,
                              setup->cull,        setup->depth_test,   wb_kernel_of(setup).clamp};
    wb_key key = {0};
    wb_key_add_text(&key, "truth 5");
    wb_key_add_text(&key, wb_gpu_name(wb_renderer_gpu(renderer)));
    wb_key_add_text(&key, wb_gpu_driver(wb_renderer_gpu(renderer)));
    wb_key_add(&key, state, sizeof state);
    if (setup->scene.strips > 1) wb_key_add(&key, &setup->scene.strips, sizeof(unsigned));
    if (setup->scene.blend != WB_BLEND_OPAQUE) {
        const uint32_t how[] = {setup->scene.blend, wb_kernel_of(setup).clamps_blend};
        wb_key_add(&key, how, sizeof how);
        wb_key_add(&key, setup->scene.background, sizeof setup->scene.background);
    }
    wb_key_add(&key, shifts, count * sizeof *shifts);
    const char *blurred = wb_flag_value(&setup->flags, "-fbandlimit-time=");
    if (blurred) wb_key_add_text(&key, blurred);
    wb_key_add(&key, setup->plain.data, setup->plain.size);
    wb_key_add(&key, setup->vertex.data, setup->vertex.size);
    hash_stage(&key, setup, WB_VERTEX);
    hash_stage(&key, setup, WB_FRAGMENT);
    if (!setup->attribute_count) return key;
    wb_key_add(&key, setup->attributes, setup->attribute_count * sizeof(wb_attribute));
    wb_key_add(&key, setup->mesh.vertices, setup->mesh.vertex_count * sizeof(wb_vertex));
    wb_key_add(&key, setup->mesh.indices, setup->mesh.index_count * sizeof(uint32_t));
    return key;
}

/* The sum's alpha counts the frames that covered the pixel; coincident surfaces count twice. */
static void average(wb_image *sum, size_t count) {
    for (float *pixel = sum->pixels; pixel < sum->pixels + 4 * wb_pixel_count(sum); pixel += 4) {
        bool whole = pixel[3] >= (float)count;
        float frames = whole ? pixel[3] : (float)count;
        for (size_t c = 0; c < 3; c++) {
            pixel[c] /= frames;
            whole &= !isnan(pixel[c]);
        }
        pixel[3] = whole;
    }
}

wb_program *wb_create_shifted(wb_renderer *renderer, wb_error *error) {
    const wb_setup *setup = wb_renderer_setup(renderer);
    wb_bytes spirv = wb_resample_shifted(&setup->plain, setup->spare_binding,
                                         wb_kernel_of(setup).clamp, setup->scene.blend);
    wb_program *program = wb_optimise(&spirv, error) ? wb_program_create(renderer, &spirv) : NULL;
    wb_bytes_free(&spirv);
    return program;
}

/* The device blends each frame with the background, so the sum is taken here. */
static bool add_blended(wb_program *shifted, const wb_shift *shifts, size_t count,
                        const char *label, wb_image *sum, wb_error *error) {
    const wb_scene *scene = &wb_program_setup(shifted)->scene;
    *sum = wb_image_create(scene->width, scene->height);
    wb_progress progress = wb_progress_begin(label);
    bool drawn = true, clamps = wb_kernel_of(wb_program_setup(shifted)).clamps_blend;
    for (size_t k = 0; drawn && k < count; k++) {
        wb_image frame;
        drawn = wb_render_shifted(shifted, WB_TARGET_FLOAT, shifts[k], &frame, error);
        for (size_t i = 0; drawn && i < 4 * wb_pixel_count(sum); i++) {
            float value = frame.pixels[i];
            if (clamps) value = value < 0 ? 0 : value > 1 ? 1 : value; /* a NaN stays one */
            sum->pixels[i] += i % 4 == 3 ? 1 : shifts[k].weight * value;
        }
        wb_image_free(&frame);
        wb_progress_update(&progress, (double)(k + 1) / (double)count);
    }
    wb_progress_end(&progress);
    return drawn;
}

bool wb_average_frames(wb_program *shifted, const wb_shift *shifts, size_t count, const char *label,
                       wb_image *image, wb_error *error) {
    bool is_opaque = wb_program_setup(shifted)->scene.blend == WB_BLEND_OPAQUE;
    if (!(is_opaque ? wb_accumulate : add_blended)(shifted, shifts, count, label, image, error))
        return false;
    average(image, count);
    return true;
}

/* Under blending a discard counts, so only the geometry says which pixels to leave out. */
static bool leave_out_silhouettes(wb_renderer *renderer, const wb_shift *shifts, size_t count,
                                  const char *label, wb_image *image, wb_error *error) {
    wb_bytes spirv = wb_resample_nothing(&wb_renderer_setup(renderer)->plain);
    if (!wb_optimise(&spirv, error)) return false;
    wb_program *program = wb_program_create(renderer, &spirv);
    wb_image frames;
    bool drawn = wb_accumulate(program, shifts, count, label, &frames, error);
    for (size_t i = 3; drawn && i < 4 * wb_pixel_count(image); i += 4)
        if (frames.pixels[i] < (float)count) image->pixels[i] = 0;
    wb_image_free(&frames);
    wb_program_destroy(program);
    wb_bytes_free(&spirv);
    return drawn;
}

static bool integrate(wb_renderer *renderer, const wb_shift *shifts, size_t count, wb_image *image,
                      wb_error *error) {
    const wb_setup *setup = wb_renderer_setup(renderer);
    wb_program *program = wb_create_shifted(renderer, error);
    if (!program) return false;
    char *label = wb_format("Rendering the truth of %s", setup->path);
    bool summed = wb_average_frames(program, shifts, count, label, image, error) &&
                  (setup->scene.blend == WB_BLEND_OPAQUE ||
                   leave_out_silhouettes(renderer, shifts, count, label, image, error));
    free(label);
    wb_program_destroy(program);
    return summed;
}

/* A device that is held to one thread for timing would be slow, so another takes its place. */
static bool integrate_at_full_speed(wb_renderer *renderer, const wb_shift *shifts, size_t count,
                                    wb_image *image, wb_error *error) {
    if (wb_gpu_purpose_of(wb_renderer_gpu(renderer)) == WB_GPU_DRAWING)
        return integrate(renderer, shifts, count, image, error);
    wb_gpu *gpu = wb_gpu_open(WB_GPU_DRAWING, error);
    wb_renderer *other = gpu ? wb_renderer_create(gpu, wb_renderer_setup(renderer), error) : NULL;
    bool summed = other && integrate(other, shifts, count, image, error);
    wb_renderer_destroy(other);
    wb_gpu_close(gpu);
    return summed;
}

bool wb_find_truth_at(wb_renderer *renderer, const wb_shift *shifts, size_t count, wb_truth *truth,
                      wb_error *error) {
    const wb_setup *setup = wb_renderer_setup(renderer);
    truth->key = hash_picture(renderer, shifts, count);
    truth->image = wb_image_create(setup->scene.width, setup->scene.height);
    size_t size = 4 * sizeof(float) * wb_pixel_count(&truth->image);
    if (wb_cache_load_exactly(truth->key, truth->image.pixels, size)) return true;
    wb_image_free(&truth->image);
    if (!integrate_at_full_speed(renderer, shifts, count, &truth->image, error)) return false;
    wb_cache_store(truth->key, truth->image.pixels, size);
    return true;
}

bool wb_find_truth(wb_renderer *renderer, unsigned samples, wb_truth *truth, wb_error *error) {
    wb_shift *shifts = wb_kernel_shifts(wb_kernel_of(wb_renderer_setup(renderer)), samples);
    bool found = wb_find_truth_at(renderer, shifts, samples, truth, error);
    free(shifts);
    return found;
}
