#include "scene/texture.h"

#include "diffraction/table.h"
#include "support/memory.h"

#include <string.h>

enum { CUBE_FACES = 6 };

static void append_texels(wb_texture *texture, const float *rgba, uint32_t count) {
    if (texture->floats) {
        wb_bytes_append(&texture->texels, rgba, 4 * sizeof(float) * count);
        return;
    }
    uint8_t *row = wb_alloc(count, 4);
    for (size_t i = 0; i < 4 * (size_t)count; i++) row[i] = wb_to_byte(rgba[i]);
    wb_bytes_append(&texture->texels, row, 4 * (size_t)count);
    free(row);
}

/* Takes every slice from a picture that holds one, or a row or column of them. */
static void append_slices(wb_texture *texture, const wb_image *image) {
    for (uint32_t top = 0; top < image->height; top += texture->height)
        for (uint32_t left = 0; left < image->width; left += texture->width) {
            for (uint32_t y = 0; y < texture->height; y++)
                append_texels(texture, wb_pixel(image, left, top + y), texture->width);
            texture->slices++;
        }
}

static bool has_slices(wb_texture_shape shape) {
    return shape != WB_TEXTURE_1D && shape != WB_TEXTURE_2D;
}

static bool add_file(wb_texture *texture, const char *path, bool is_strip, wb_error *error) {
    wb_image image;
    bool deep = wb_has_extension(path, ".ktx2");
    if (!(deep ? table_load_texture(path, &image, error)
               : wb_image_load(path, &image, &deep, error)))
        return false;
    uint32_t side = image.width < image.height ? image.width : image.height;
    uint32_t width = is_strip ? side : image.width, height = is_strip ? side : image.height;
    if (texture->slices == 0) {
        texture->width = width;
        texture->height = height;
        texture->floats = deep;
    }
    bool fits = true;
    if (image.width % width || image.height % height)
        fits = wb_fail(error, "'%s' is %ux%u, which is not a row or column of squares", path,
                       image.width, image.height);
    else if (width != texture->width || height != texture->height)
        fits = wb_fail(error, "'%s' is %ux%u, but the image before it is %ux%u", path, width,
                       height, texture->width, texture->height);
    else
        append_slices(texture, &image);
    wb_image_free(&image);
    return fits;
}

static bool check_shape(const wb_texture *texture, wb_error *error) {
    if (texture->slices == 0) return wb_fail(error, "no image file is given");
    if (!has_slices(texture->shape) && texture->slices > 1)
        return wb_fail(error, "this sampler takes one image, not %u", texture->slices);
    if (texture->shape == WB_TEXTURE_1D && texture->height > 1)
        return wb_fail(error, "a sampler1D takes an image of one row, not %u", texture->height);
    if (texture->shape == WB_TEXTURE_CUBE &&
        (texture->slices != CUBE_FACES || texture->width != texture->height))
        return wb_fail(error, "a cube map takes six square faces (+X -X +Y -Y +Z -Z), as six files "
                              "or as one row or column");
    return true;
}

bool wb_is_texture_setting(const char *part) {
    return strcmp(part, "clamp") == 0 || strcmp(part, "nearest") == 0;
}

bool wb_texture_load(const char *source, wb_texture_shape shape, wb_texture *texture,
                     wb_error *error) {
    *texture = (wb_texture){.shape = shape, .levels = 1};
    wb_strings parts = wb_split(source, ",");
    size_t files = 0;
    for (size_t i = 0; i < parts.count; i++) files += !wb_is_texture_setting(parts.items[i]);
    bool loaded = true;
    for (size_t i = 0; loaded && i < parts.count; i++) {
        const char *part = parts.items[i];
        texture->clamp |= strcmp(part, "clamp") == 0;
        texture->nearest |= strcmp(part, "nearest") == 0;
        if (!wb_is_texture_setting(part))
            loaded = add_file(texture, part, files == 1 && has_slices(shape), error);
    }
    wb_strings_free(&parts);
    if (loaded && check_shape(texture, error)) return true;
    wb_texture_free(texture);
    return false;
}

wb_texture wb_texture_noise(wb_texture_shape shape) {
    uint32_t side = has_slices(shape) ? 32 : 256;
    wb_texture texture = {.shape = shape, .width = side, .levels = 1};
    texture.height = shape == WB_TEXTURE_1D ? 1 : side;
    texture.slices = shape == WB_TEXTURE_CUBE ? CUBE_FACES : has_slices(shape) ? side : 1;
    uint64_t state = 1;
    for (uint32_t i = 0; i < 4 * texture.width * texture.height * texture.slices; i++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        uint8_t value = (uint8_t)(state >> 56);
        wb_bytes_append(&texture.texels, &value, 1);
    }
    return texture;
}

void wb_texture_free(wb_texture *texture) {
    wb_bytes_free(&texture->texels);
}
