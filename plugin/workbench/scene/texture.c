#include "scene/texture.h"

#include "diffraction/table.h"
#include "scene/stand_in.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>

enum { CUBE_FACES = 6, STAND_IN_SIDE = 256, STAND_IN_SLICE_SIDE = 64, STAND_IN_SLICES = 4 };

/* An integer is the file's own, of 8 bits or of 16. */
static void append_texel(wb_texture *texture, const float *rgba) {
    wb_bytes *texels = &texture->texels;
    for (size_t c = 0; c < (texture->texel == WB_TEXEL_DEPTH ? 1 : 4); c++) {
        float depth = wb_saturate(rgba[c]);
        uint8_t byte = wb_to_byte(rgba[c]);
        uint32_t whole = texture->floats ? (uint32_t)(depth * 65535 + 0.5f) : byte;
        if (texture->texel == WB_TEXEL_DEPTH)
            wb_bytes_append(texels, &depth, sizeof depth);
        else if (texture->texel != WB_TEXEL_COLOUR)
            wb_bytes_append(texels, &whole, sizeof whole);
        else if (texture->floats)
            wb_bytes_append(texels, &rgba[c], sizeof *rgba);
        else
            wb_bytes_append(texels, &byte, 1);
    }
}

/* Takes every slice from a picture that holds one, or a row or column of them. */
static void append_slices(wb_texture *texture, const wb_image *image) {
    for (uint32_t top = 0; top < image->height; top += texture->height)
        for (uint32_t left = 0; left < image->width; left += texture->width) {
            for (uint32_t y = 0; y < texture->height; y++)
                for (uint32_t x = 0; x < texture->width; x++)
                    append_texel(texture, wb_pixel(image, left + x, top + y));
            texture->slices++;
        }
}

static bool has_slices(wb_texture_shape shape) {
    return shape != WB_TEXTURE_1D && shape != WB_TEXTURE_2D;
}

/* Decoded before it is filtered, as a GPU does it. */
static void decode_srgb(wb_image *image) {
    for (size_t i = 0; i < 4 * wb_pixel_count(image); i++) {
        float *c = &image->pixels[i];
        if (i % 4 < 3) *c = *c <= 0.04045f ? *c / 12.92f : powf((*c + 0.055f) / 1.055f, 2.4f);
    }
}

static bool add_stand_in(wb_texture *texture, const char *name, wb_error *error) {
    if (texture->slices) return wb_fail(error, "a stand-in is a whole texture, not one slice");
    texture->width = has_slices(texture->shape) ? STAND_IN_SLICE_SIDE : STAND_IN_SIDE;
    texture->height = texture->shape == WB_TEXTURE_1D ? 1 : texture->width;
    uint32_t count = wb_is_cube(texture->shape)   ? CUBE_FACES
                     : has_slices(texture->shape) ? STAND_IN_SLICES
                                                  : 1;
    for (uint32_t slice = 0; slice < count; slice++) {
        wb_image image;
        if (!wb_draw_stand_in(name, texture->width, texture->height, slice, &image, error))
            return false;
        append_slices(texture, &image);
        wb_image_free(&image);
    }
    return true;
}

static bool add_file(wb_texture *texture, const char *path, bool is_strip, bool srgb,
                     wb_error *error) {
    wb_image image;
    bool deep = bl_has_extension(path, ".ktx2");
    if (!(deep ? table_load_texture(path, &image, error)
               : wb_image_load(path, &image, &deep, error)))
        return false;
    if (srgb) decode_srgb(&image);
    uint32_t side = image.width < image.height ? image.width : image.height;
    uint32_t width = is_strip ? side : image.width, height = is_strip ? side : image.height;
    if (texture->slices == 0) {
        texture->width = width;
        texture->height = height;
        texture->floats = deep || srgb;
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
    uint32_t spare = texture->shape == WB_TEXTURE_CUBE ? texture->slices - CUBE_FACES
                                                       : texture->slices % CUBE_FACES;
    if (wb_is_cube(texture->shape) && (spare || texture->width != texture->height))
        return wb_fail(error, "a cube map takes six square faces (+X -X +Y -Y +Z -Z), as six files "
                              "or as one row or column");
    return true;
}

bool wb_is_texture_file(const char *part) {
    return strcmp(part, "clamp") != 0 && strcmp(part, "nearest") != 0 &&
           strcmp(part, "srgb") != 0 && !bl_after(part, WB_STAND_IN);
}

bool wb_texture_load(const char *source, wb_texture *texture, wb_error *error) {
    wb_strings parts = wb_split(source, ",");
    size_t files = 0;
    bool srgb = false;
    for (size_t i = 0; i < parts.count; i++) {
        files += wb_is_texture_file(parts.items[i]);
        srgb |= strcmp(parts.items[i], "srgb") == 0;
        texture->clamp |= strcmp(parts.items[i], "clamp") == 0;
        texture->nearest |= strcmp(parts.items[i], "nearest") == 0;
    }
    bool loaded =
        !srgb || texture->texel == WB_TEXEL_COLOUR || wb_fail(error, "only colours can be srgb");
    for (size_t i = 0; loaded && i < parts.count; i++) {
        const char *part = parts.items[i], *stand_in = bl_after(part, WB_STAND_IN);
        if (stand_in) loaded = add_stand_in(texture, stand_in, error);
        if (wb_is_texture_file(part))
            loaded = add_file(texture, part, files == 1 && has_slices(texture->shape), srgb, error);
    }
    wb_strings_free(&parts);
    return loaded && check_shape(texture, error);
}

char *wb_name_sampler(const wb_texture *texture) {
    static const char *const shapes[] = {"2D", "1D", "2DArray", "3D", "Cube", "CubeArray"};
    static const char *const prefixes[] = {"", "", "i", "u"};
    return wb_format("%ssampler%s%s", prefixes[texture->texel], shapes[texture->shape],
                     texture->texel == WB_TEXEL_DEPTH ? "Shadow" : "");
}

wb_texture wb_texture_noise(wb_texture_shape shape) {
    uint32_t side = has_slices(shape) ? 32 : 256;
    wb_texture texture = {.shape = shape, .width = side};
    texture.height = shape == WB_TEXTURE_1D ? 1 : side;
    texture.slices = wb_is_cube(shape) ? CUBE_FACES : has_slices(shape) ? side : 1;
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
