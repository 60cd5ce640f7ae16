/* bandlimit view: the options, and the loop that runs the window. */
#include "commands/commands.h"

#include "support/progress.h"
#include "view/viewer.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LEAST_WINDOW_HEIGHT = 480, LEAST_SIDE = 16 };

#define IDLE_SECONDS 0.004

typedef struct request {
    int left, right;
    bool paused;
    unsigned frames;
    const char *screenshot;
} request;

static bool read_source(void *field, const char *text, wb_error *error) {
    for (int source = 0; source < WB_SOURCE_COUNT; source++)
        if (strcmp(text, WB_SOURCE_NAMES[source]) == 0) {
            *(int *)field = source;
            return true;
        }
    return wb_fail(error, "'%s' is not plain, band-limited, supersampled or truth", text);
}

#define AT(field) offsetof(request, field)

static const wb_option OPTIONS[] = {
    {"--left", "PICTURE", "plain (default), band-limited, supersampled or truth", read_source,
     AT(left)},
    {"--right", "PICTURE", "the same (band-limited)", read_source, AT(right)},
    {"--paused", NULL, "start with time stopped", wb_read_switch, AT(paused)},
    {"--frames", "N", "close after N frames; fails if an error is showing", wb_read_count,
     AT(frames)},
    {"--screenshot", "FILE", "save the window as it is on closing", wb_read_text, AT(screenshot)},
    {0}};

typedef struct session {
    const request *request;
    wb_viewer viewer;
    wb_window *window;
    wb_xy window_size;
    double clock; /* when time last advanced */
    bool quit;
} session;

static void show_frame(session *s, uint8_t *rgba) {
    wb_xy size = s->window_size;
    wb_window_begin_frame(s->window, size);
    s->quit |= wb_ui_typed('q');
    wb_show_canvas(&s->viewer);
    wb_show_panel(&s->viewer, (wb_rect){{size.x - WB_PANEL_WIDTH, 0}, size});
    wb_window_end_frame(s->window, rgba);
}

/* The picture keeps the scene's size until the window is given another. */
static void follow_window(session *s) {
    wb_xy size = wb_window_size(s->window);
    if (size.x == s->window_size.x && size.y == s->window_size.y) return;
    s->window_size = size;
    s->viewer.size = (wb_xy){fmaxf(size.x - WB_PANEL_WIDTH, LEAST_SIDE), fmaxf(size.y, LEAST_SIDE)};
    wb_viewer_expire(&s->viewer);
}

static void advance_time(session *s) {
    double now = bl_seconds();
    if (!s->viewer.choices.paused) {
        s->viewer.choices.time += now - s->clock;
        wb_viewer_expire(&s->viewer);
    }
    s->clock = now;
}

static void draw_sides(wb_viewer *v) {
    wb_viewer_draw(v, WB_LEFT);
    wb_viewer_draw(v, WB_RIGHT);
}

/* The driver takes a while over each program, so the band-limited side goes up without the other.
 */
static void show_reloaded(session *s, double started) {
    wb_viewer *v = &s->viewer;
    for (int side = WB_LEFT; side <= WB_RIGHT; side++)
        if (v->sides[side].source == WB_OURS) wb_viewer_draw(v, side);
    show_frame(s, NULL);
    printf("%s: band-limited after %.0f ms,", v->path, 1e3 * (bl_seconds() - started));
    fflush(stdout);
    draw_sides(v);
    show_frame(s, NULL);
    printf(" both sides after %.0f ms\n", 1e3 * (bl_seconds() - started));
    fflush(stdout);
}

static bool is_busy(const session *s) {
    const wb_viewer *v = &s->viewer;
    bool drawn = v->sides[WB_LEFT].current && v->sides[WB_RIGHT].current;
    return s->request->frames || (v->preview && (!drawn || !v->choices.paused));
}

/* Draws a frame only if there is something new to show. */
static void step(session *s) {
    wb_viewer *v = &s->viewer;
    bool wanted = wb_window_poll(s->window, is_busy(s) ? 0 : IDLE_SECONDS);
    double started = bl_seconds();
    bool is_saved = !v->needs_reload || !v->preview;
    follow_window(s);
    advance_time(s);
    wanted |= is_busy(s);
    bool reloaded = wb_viewer_reload(v);
    if (reloaded && is_saved && !*v->problem.text) {
        show_reloaded(s, started);
        return;
    }
    draw_sides(v);
    if (wb_viewer_time(v) || wanted || reloaded) show_frame(s, NULL);
}

static bool save_screenshot(session *s, wb_error *error) {
    wb_image shot = wb_image_create((uint32_t)s->window_size.x, (uint32_t)s->window_size.y);
    uint8_t *rgba = wb_alloc(wb_pixel_count(&shot), 4);
    show_frame(s, rgba);
    const uint8_t *next = rgba;
    for (uint32_t y = shot.height; y-- > 0;)
        for (uint32_t i = 0; i < 4 * shot.width; i++)
            wb_pixel(&shot, 0, y)[i] = (float)*next++ / 255;
    bool saved = wb_image_save(s->request->screenshot, &shot, error);
    free(rgba);
    wb_image_free(&shot);
    return saved;
}

static bool run(session *s, wb_error *error) {
    const request *r = s->request;
    bl_catch_interrupts();
    s->clock = bl_seconds();
    for (unsigned frame = 0; !r->frames || frame < r->frames; frame++) {
        if (bl_is_interrupted() || s->quit || wb_window_is_closing(s->window)) break;
        step(s);
    }
    if (r->screenshot && !save_screenshot(s, error)) return false;
    return !r->frames || !*s->viewer.problem.text || wb_fail(error, "the shader was not shown");
}

static void watch_scene_files(wb_viewer *v) {
    char *file = wb_scene_file_for(v->path, v->settings);
    wb_watch(&v->watcher, v->path);
    wb_watch(&v->watcher, file);
    free(file);
    for (size_t i = 0; i + 1 < v->settings->count; i += 2)
        if (strcmp(v->settings->items[i], "--scene") == 0)
            wb_watch(&v->watcher, v->settings->items[i + 1]);
}

/* A shader that does not compile still gets its window, to be fixed in. */
static bool take_start(wb_viewer *v, const request *r, wb_error *error) {
    double sigma = wb_flag_number(v->flags, "-fbandlimit-sigma=", 0.5);
    const char *quality = wb_flag_value(v->flags, "-fbandlimit-quality=");
    wb_scene scene = {0};
    wb_bytes source = {0};
    bool found = wb_read_file(v->path, &source, error) &&
                 wb_scene_resolve(v->path, v->settings, &scene, error);
    v->size = (wb_xy){(float)scene.width, (float)scene.height};
    v->choices = (wb_choices){.quality = 1,
                              .sigma = (float)sigma,
                              .rival = 1,
                              .time = scene.time,
                              .paused = r->paused,
                              .split = 0.5f,
                              .zoom = 8};
    for (int i = 0; quality && i < (int)WB_COUNT(WB_QUALITIES); i++)
        if (strcmp(quality, WB_QUALITIES[i]) == 0) v->choices.quality = i;
    wb_scene_free(&scene);
    wb_bytes_free(&source);
    return found;
}

static bool open_window(session *s, wb_error *error) {
    const wb_viewer *v = &s->viewer;
    const char *reason = NULL;
    char *title = wb_format("%s - Bandlimit", v->path);
    s->window_size = (wb_xy){v->size.x + WB_PANEL_WIDTH, fmaxf(v->size.y, LEAST_WINDOW_HEIGHT)};
    s->window = wb_window_open(title, s->window_size, &reason);
    free(title);
    return s->window ||
           wb_fail(error,
                   "there is no display to open a window on (%s); 'bandlimit compare %s --html "
                   "report.html' needs none",
                   reason ? reason : "no reason given", v->path);
}

static bool start(void *context, wb_arguments *arguments, wb_error *error) {
    const request *r = context;
    if (!wb_expect_one_file(arguments, "shader", error)) return false;
    session s = {r, .viewer = {.path = arguments->files.items[0],
                               .flags = &arguments->flags,
                               .settings = &arguments->settings,
                               .compiler = bl_compiler_create(),
                               .needs_reload = true,
                               .sides = {{r->left, .error = NAN}, {r->right, .error = NAN}}}};
    wb_viewer *v = &s.viewer;
    watch_scene_files(v);
    if (take_start(v, r, error) && open_window(&s, error))
        v->gpu = wb_gpu_open(WB_GPU_DRAWING, error);
    bool done = v->gpu && run(&s, error);
    wb_preview_destroy(v->preview);
    wb_gpu_close(v->gpu);
    wb_window_close(s.window);
    wb_watcher_free(&v->watcher);
    wb_strings_free(&v->choices.values);
    if (v->compiler) bl_compiler_destroy(v->compiler);
    return done;
}

bool wb_view_command(int argc, char **argv, wb_error *error) {
    request r = {.left = WB_PLAIN, .right = WB_OURS};
    const wb_option_group groups[] = {{"Window", OPTIONS, &r, false}, wb_scene_options()};
    const wb_syntax syntax = {
        "view SHADER [options]",
        "Shows a fragment shader plain and band-limited in a window, and reloads it whenever\n"
        "it, an include, a texture or the scene is saved.",
        groups,
        WB_COUNT(groups),
        true,
        start};
    return wb_run_command(&syntax, &r, argc, argv, error);
}
