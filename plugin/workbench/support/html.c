#include "support/html.h"

#include "wb_assets.h"

#include <stdlib.h>
#include <string.h>

static const char PLACEHOLDER[] = "@DATA@";

static void append_base64(wb_bytes *out, const uint8_t *data, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < size; i += 3) {
        uint32_t bits = 0;
        for (size_t b = i; b < i + 3; b++) bits = bits << 8 | (b < size ? data[b] : 0);
        char group[] = "====";
        for (size_t d = 0; d < 4 && i + d <= size; d++)
            group[d] = digits[bits >> (18 - 6 * d) & 63];
        wb_bytes_append(out, group, 4);
    }
}

json_t *wb_picture_url(const wb_image *picture) {
    wb_bytes png = wb_image_png(picture), url = {0};
    wb_bytes_print(&url, "data:image/png;base64,");
    append_base64(&url, png.data, png.size);
    json_t *json = json_string(url.data);
    wb_bytes_free(&url);
    wb_bytes_free(&png);
    return json;
}

static wb_bytes fill_template(const char *asset, const char *json) {
    const char *template = wb_assets_find(asset)->data;
    const char *gap = strstr(template, PLACEHOLDER);
    wb_bytes page = {0};
    wb_bytes_append(&page, template, (size_t)(gap - template));
    while (*json) {
        size_t safe = strcspn(json, "<");
        wb_bytes_append(&page, json, safe);
        json += safe;
        for (; *json == '<'; json++) wb_bytes_print(&page, "\\u003c");
    }
    wb_bytes_print(&page, "%s", gap + strlen(PLACEHOLDER));
    return page;
}

bool wb_save_html(const char *path, const char *asset, json_t *data, wb_error *error) {
    char *json = json_dumps(data, JSON_COMPACT | JSON_REAL_PRECISION(6));
    json_decref(data);
    if (!json) return wb_fail(error, "cannot express the result as JSON");
    wb_bytes page = fill_template(asset, json);
    free(json);
    bool saved = wb_write_file(path, page.data, page.size, error);
    wb_bytes_free(&page);
    return saved;
}
