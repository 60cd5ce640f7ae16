#include "options/files.h"

#include "base/bounds.h"
#include "base/encoding.h"
#include "base/jsonc.h"
#include "platform/files.h"

#include <errno.h>
#include <stdio.h>

/* Stops just past the limit, so that an endless device is refused too. */
static int read_from_disk(const char *path, bl_buffer *bytes) {
    FILE *file = bl_open_file(path);
    if (!file) return errno;
    char block[4096];
    size_t size = 0;
    while (bytes->size <= BL_MIB(BL_MAX_FILE_MIB) && !bytes->failed &&
           (size = fread(block, 1, sizeof block, file)) > 0)
        bl_buffer_add(bytes, block, size);
    int error = ferror(file) ? errno : 0;
    fclose(file);
    return error;
}

static int read_from_host(const bl_options *options, const char *path, bl_buffer *bytes) {
    size_t size = 0;
    const void *data = options->read(options->user, path, &size);
    if (!data) return ENOENT;
    bool fits = size <= BL_MIB(BL_MAX_FILE_MIB);
    if (fits) bl_buffer_add(bytes, data, size);
    if (options->release) options->release(options->user, data);
    return fits ? 0 : EFBIG;
}

int bl_read_text(const bl_options *options, const char *path, bl_buffer *out) {
    bl_buffer bytes = {0};
    int error =
        options->read ? read_from_host(options, path, &bytes) : read_from_disk(path, &bytes);
    if (!error && bytes.size > BL_MIB(BL_MAX_FILE_MIB)) error = EFBIG;
    if (!error) bl_decode_text(bl_buffer_text(&bytes), bytes.size, out);
    if (!error && (bytes.failed || out->failed)) error = ENOMEM;
    bl_buffer_free(&bytes);
    return error;
}

int bl_read_plan(const bl_options *options, bl_buffer *out, bl_settings *settings) {
    int error = bl_read_text(options, options->plan_path, out);
    if (out->size) bl_blank_json_extensions(out->data);
    settings->plan_name = options->plan_path;
    settings->plan = bl_buffer_text(out);
    settings->plan_size = out->size;
    return error;
}

/* strerror is neither safe between threads nor the same in every locale. */
const char *bl_read_error(int error) {
    _Static_assert(BL_MAX_FILE_MIB == 16, "the message below names the limit");
    switch (error) {
    case ENOENT:
    case ENOTDIR: return "no such file";
    case EISDIR: return "it is a folder";
    case EACCES: return "permission denied";
    case EFBIG: return "it is over the size limit of 16 MiB";
    case ENOMEM: return "out of memory";
    default: return "it cannot be read";
    }
}
