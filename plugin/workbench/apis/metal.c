/* MSL without Metal. MSL is nearly C++, so Clang compiles it against the stand-in in assets/ into a
 * library, which we load. Only the attributes need rewriting: each becomes a default value, so the
 * entry point can be called with no arguments. */
#include "apis/metal.h"

#include "platform/native_code.h"
#include "platform/process.h"
#include "support/json.h"
#include "wb_assets.h"

#include <ctype.h>
#include <string.h>

static const char *const HEADERS[] = {"metal_stdlib",    "metal_host.h",     "metal_types.inc",
                                      "metal_maths.inc", "metal_pixels.inc", "metal_main.inc"};

/* `name` is what the attribute is on; `colour` gets the name of the first colour output. */
static void adapt_attribute(const char *attribute, const char *name, wb_bytes *text,
                            wb_bytes *colour) {
    const char *location = bl_after(attribute, "user(locn");
    int length = (int)strcspn(attribute, ",]");
    if (bl_after(attribute, "color(0)") && !colour->size)
        wb_bytes_print(colour, "%.*s", (int)strcspn(name, " "), name);
    if (location)
        wb_bytes_print(text, "= stand_in::input(%lu)", strtoul(location, NULL, 10));
    else if (!bl_after(attribute, "color(") && !bl_after(attribute, "depth(") &&
             !bl_after(attribute, " early_fragment_tests"))
        wb_bytes_print(text, "= stand_in::%.*s%s", length, attribute,
                       length && attribute[length - 1] == ')' ? "" : "()");
}

static void adapt_line(const char *line, wb_bytes *text, wb_bytes *colour) {
    for (const char *open, *close; (open = strstr(line, "[[")) && (close = strstr(open, "]]"));
         line = close + 2) {
        const char *name = open > line ? open - 1 : open;
        while (name > line && (isalnum((unsigned char)name[-1]) || name[-1] == '_')) name--;
        wb_bytes_print(text, "%.*s", (int)(open - line), line);
        adapt_attribute(open + 2, name, text, colour);
    }
    wb_bytes_print(text, "%s\n", line);
}

static wb_bytes adapt(const char *msl) {
    wb_strings lines = wb_split(msl, "\n");
    wb_bytes text = {0}, colour = {0};
    bool replaced = false; /* within a struct that the stand-in has its own version of */
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = lines.items[i];
        replaced |= i + 1 < lines.count && bl_after(lines.items[i + 1], "struct spvUnsafeArray");
        if (!replaced && !bl_after(line, "#include <simd/")) adapt_line(line, &text, &colour);
        replaced &= !bl_after(line, "};");
    }
    wb_bytes_print(&text, "#define COLOUR %s\n#include <metal_main.inc>\n",
                   colour.size ? (char *)colour.data : "");
    wb_bytes_free(&colour);
    wb_strings_free(&lines);
    return text;
}

/* A temporary folder, and the files to remove from it. */
typedef struct scratch {
    char *folder, *clang;
    wb_strings files;
} scratch;

static char *file_in(scratch *w, const char *name) {
    wb_strings_add(&w->files, "%s/%s", w->folder, name);
    return w->files.items[w->files.count - 1];
}

static bool open_scratch(scratch *w, wb_error *error) {
    *w = (scratch){bl_make_temporary_folder(), bl_environment_variable("BANDLIMIT_CLANG"), {0}};
    if (!w->clang) w->clang = wb_format("clang++");
    bool ready = w->folder || wb_fail(error, "cannot create a temporary folder");
    for (size_t i = 0; ready && i < WB_COUNT(HEADERS); i++) {
        const bl_embedded_file *header = wb_assets_find(HEADERS[i]);
        ready = wb_write_file(file_in(w, header->name), header->data, header->size, error);
    }
    return ready;
}

static void close_scratch(scratch *w) {
    for (size_t i = 0; i < w->files.count; i++) remove(w->files.items[i]);
    if (w->folder) remove(w->folder);
    wb_strings_free(&w->files);
    free(w->folder);
    free(w->clang);
}

static bool run_clang(char *const *words, const char *log_path, wb_error *error) {
    bl_run_outcome outcome = bl_run_program(words, log_path);
    if (outcome == BL_CANNOT_RUN)
        return wb_fail(error, "cannot run '%s': install Clang, or name it in BANDLIMIT_CLANG",
                       words[0]);
    if (outcome == BL_RAN) return true;
    wb_bytes log;
    if (!wb_read_file(log_path, &log, error)) return false;
    wb_set_error(error, "it does not compile against the stand-in:\n%s", (char *)log.data);
    wb_bytes_free(&log);
    return false;
}

/* Fast maths is Metal's default. Its start file would change how this whole process rounds. */
static void *build_library(scratch *w, const char *msl, wb_error *error) {
    char *source = file_in(w, "shader.cpp"), *library = file_in(w, "shader.so");
    wb_strings words = wb_split("-std=c++17 -O1 -w -shared -fPIC -nostdlib++ -fno-exceptions "
                                "-ffast-math -nostartfiles "
                                "-fwrapv -ffp-contract=off -fno-strict-aliasing -ferror-limit=3 "
                                "-flax-vector-conversions=none "
                                "-Xclang -cl-single-precision-constant -lm",
                                " ");
    char **command = wb_alloc(words.count + 7, sizeof *command);
    char *const files[] = {w->clang, source, "-o", library, "-I", w->folder};
    memcpy(command, files, sizeof files);
    memcpy(command + WB_COUNT(files), words.items, words.count * sizeof *command);
    wb_bytes text = adapt(msl);
    bool built = wb_write_file(source, text.data, text.size, error) &&
                 run_clang(command, file_in(w, "log"), error);
    wb_bytes_free(&text);
    free(command);
    wb_strings_free(&words);
    const char *reason = NULL;
    void *handle = built ? bl_load_library(library, &reason) : NULL;
    if (reason) wb_set_error(error, "%s", reason);
    return handle;
}

/* Where reflection says that Metal expects a resource; WB_METAL_SLOTS or more if nowhere. */
static size_t metal_index(const json_t *resources, const char *name, const char *kind) {
    size_t length = strcspn(name, "[");
    for (size_t i = 0; i < json_array_size(resources); i++) {
        const json_t *resource = json_array_get(resources, i);
        const json_t *index = json_object_get(json_object_get(resource, "msl"), kind);
        const char *other = json_string_value(json_object_get(resource, "name"));
        if (index && other && strlen(other) == length && strncmp(name, other, length) == 0)
            return (size_t)json_integer_value(index);
    }
    return WB_METAL_SLOTS;
}

static wb_metal_table *bind_resources(const wb_setup *setup, const char *reflection) {
    const wb_interface *io = &setup->stages[WB_FRAGMENT];
    json_t *root = json_loads(reflection, 0, NULL), *resources = json_object_get(root, "resources");
    wb_metal_table *table = wb_alloc(1, sizeof *table);
    for (size_t i = 0; i < io->block_count; i++) {
        size_t at = metal_index(resources, io->blocks[i].type_name, "buffer");
        if (at >= WB_METAL_SLOTS || table->buffers[at]) continue;
        table->buffers[at] = wb_alloc(io->blocks[i].size + 16, 1);
        wb_fill_block(setup, WB_FRAGMENT, &io->blocks[i], (wb_shift){0}, table->buffers[at]);
    }
    for (size_t i = 0; i < io->sampler_count; i++) {
        size_t at =
            metal_index(resources, io->samplers[i].name, "texture") + io->samplers[i].element;
        if (at < WB_METAL_SLOTS)
            table->textures[at] = wb_mip_chain_create(&io->samplers[i].texture);
    }
    json_decref(root);
    return table;
}

static bool draw_with(void *library, wb_renderer *renderer, const char *reflection,
                      wb_image *picture, wb_error *error) {
    wb_shade_function *shade = (wb_shade_function *)bl_find_symbol(library, "wb_shade");
    wb_metal_table *table = bind_resources(wb_renderer_setup(renderer), reflection);
    wb_surfaces surfaces;
    bool drawn = wb_rasterize_inputs(renderer, &surfaces, error) &&
                 wb_shade_quads(shade, &surfaces, table, picture, error);
    wb_surfaces_free(&surfaces);
    for (size_t i = 0; i < WB_METAL_SLOTS; i++) {
        free(table->buffers[i]);
        wb_mip_chain_free(&table->textures[i]);
    }
    free(table);
    return drawn;
}

bool wb_draw_metal(wb_renderer *renderer, const wb_emitted *shader, wb_drawing *drawing,
                   wb_error *error) {
    scratch w;
    void *library = open_scratch(&w, error) ? build_library(&w, shader->code.data, error) : NULL;
    snprintf(drawing->ran_on, sizeof drawing->ran_on,
             "not Metal: %s with a stand-in for metal_stdlib on the CPU, rasterized by Vulkan",
             w.clang);
    close_scratch(&w);
    if (!library) return false;
    bool drawn = draw_with(library, renderer, shader->reflection, &drawing->picture, error);
    bl_unload_library(library);
    return drawn;
}
