#include "support/image.h"

#include "support/memory.h"
#include "support/pnm.h"

#include <stb_image.h>
#include <stb_image_write.h>
#include <string.h>

wb_image wb_image_create(uint32_t width, uint32_t height) {
    return (wb_image){width, height, wb_alloc((size_t)width * height, 4 * sizeof(float))};
}

void wb_image_free(wb_image *image) {
    free(image->pixels);
    *image = (wb_image){0};
}

bool wb_check_size(double width, double height, wb_error *error) {
    if (width >= 1 && height >= 1 && width <= WB_LONGEST_SIDE && height <= WB_LONGEST_SIDE &&
        width * height <= WB_MOST_PIXELS)
        return true;
    return wb_fail(error,
                   "the size %.0fx%.0f is out of range: a side has 1 to %d pixels, and a picture "
                   "at most %d",
                   width, height, WB_LONGEST_SIDE, WB_MOST_PIXELS);
}

static bool decode(const stbi_uc *data, int size, wb_image *image, bool *deep, wb_error *error) {
    int width, height, channels;
    if (!stbi_info_from_memory(data, size, &width, &height, &channels))
        return wb_fail(error, "it is damaged, or not a PNG, JPEG, BMP, TGA, PNM or HDR image");
    if (!wb_check_size(width, height, error)) return false;
    bool floats = stbi_is_hdr_from_memory(data, size);
    void *texels = floats
                       ? (void *)stbi_loadf_from_memory(data, size, &width, &height, &channels, 4)
                       : stbi_load_16_from_memory(data, size, &width, &height, &channels, 4);
    if (!texels) return wb_fail(error, "it is damaged (%s)", stbi_failure_reason());
    *image = wb_image_create((uint32_t)width, (uint32_t)height);
    for (size_t i = 0; i < 4 * wb_pixel_count(image); i++)
        image->pixels[i] = floats ? ((float *)texels)[i] : (float)((stbi_us *)texels)[i] / 65535;
    if (deep) *deep = floats || stbi_is_16_bit_from_memory(data, size);
    stbi_image_free(texels);
    return true;
}

static bool decode_pnm(const wb_bytes *file, wb_image *image, bool *deep, wb_error *error) {
    wb_pnm pnm;
    if (!wb_pnm_open(file, &pnm, error) ||
        !wb_check_size((double)pnm.width, (double)pnm.height, error))
        return false;
    *image = wb_image_create((uint32_t)pnm.width, (uint32_t)pnm.height);
    for (size_t i = 0; i < wb_pixel_count(image); i++) {
        double rgba[] = {0, 0, 0, 1};
        if (!wb_pnm_next(&pnm, rgba, error)) {
            wb_image_free(image);
            return false;
        }
        for (size_t c = 0; c < 4; c++) image->pixels[4 * i + c] = (float)rgba[c];
    }
    if (deep) *deep = pnm.white > UINT8_MAX;
    return true;
}

bool wb_image_load(const char *path, wb_image *image, bool *deep, wb_error *error) {
    *image = (wb_image){0};
    wb_bytes file;
    if (!wb_read_file(path, &file, error)) return false;
    bool decoded = wb_is_pnm(&file) ? decode_pnm(&file, image, deep, error)
                                    : decode(file.data, (int)file.size, image, deep, error);
    wb_bytes_free(&file);
    return decoded || wb_fail(error, "cannot use the image '%s': %s", path, error->text);
}

static void collect(void *bytes, void *data, int size) {
    wb_bytes_append(bytes, data, (size_t)size);
}

wb_bytes wb_image_png(const wb_image *image) {
    uint8_t *rgb = wb_alloc(wb_pixel_count(image), 3);
    for (size_t i = 0; i < wb_pixel_count(image); i++)
        for (size_t c = 0; c < 3; c++) rgb[3 * i + c] = wb_to_byte(image->pixels[4 * i + c]);
    wb_bytes png = {0};
    stbi_write_png_to_func(collect, &png, (int)image->width, (int)image->height, 3, rgb, 0);
    free(rgb);
    return png;
}

/* A PFM's rows run from the bottom, and the sign of its scale gives the byte order. */
static wb_bytes encode_pfm(const wb_image *image) {
    const uint16_t one = 1;
    char *header = wb_format("PF\n%u %u\n%s1.0\n", image->width, image->height,
                             *(const uint8_t *)&one ? "-" : "");
    wb_bytes pfm = {0};
    wb_bytes_append(&pfm, header, strlen(header));
    free(header);
    for (uint32_t y = image->height; y-- > 0;)
        for (uint32_t x = 0; x < image->width; x++)
            wb_bytes_append(&pfm, wb_pixel(image, x, y), 3 * sizeof(float));
    return pfm;
}

bool wb_image_save(const char *path, const wb_image *image, wb_error *error) {
    wb_bytes file = bl_has_extension(path, ".pfm") ? encode_pfm(image) : wb_image_png(image);
    bool saved = file.size ? wb_write_file(path, file.data, file.size, error)
                           : wb_fail(error, "cannot encode '%s': out of memory", path);
    wb_bytes_free(&file);
    return saved;
}
