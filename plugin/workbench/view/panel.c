/* The controls beside the picture, and the keys that stand for them. */
#include "view/viewer.h"

#include "report/figures.h"

static void show_sources(wb_viewer *v) {
    static const char *const counts[] = {"2", "4", "8", "16"};
    wb_choices *c = &v->choices;
    wb_ui_heading("Picture");
    bool changed =
        wb_ui_choose("left", &v->sides[WB_LEFT].source, WB_SOURCE_NAMES, WB_SOURCE_COUNT);
    changed |=
        wb_ui_choose("right (1-4)", &v->sides[WB_RIGHT].source, WB_SOURCE_NAMES, WB_SOURCE_COUNT);
    changed |= wb_ui_choose("supersamples", &c->rival, counts, WB_COUNT(counts));
    changed |= wb_ui_check("error maps (e)", &c->error_maps);
    wb_ui_same_line();
    wb_ui_check("magnifier (m)", &c->magnifier);
    if (c->magnifier) wb_ui_slider("zoom", &c->zoom, 2, 32);
    if (changed) wb_viewer_expire(v);
}

static void show_filter(wb_viewer *v) {
    wb_ui_heading("Filter");
    v->needs_reload |=
        wb_ui_choose("quality", &v->choices.quality, WB_QUALITIES, WB_COUNT(WB_QUALITIES));
    v->needs_reload |= wb_ui_slider("sigma, px", &v->choices.sigma, 0, 2);
}

static void show_time(wb_viewer *v) {
    wb_choices *c = &v->choices;
    wb_ui_heading("Time and camera");
    if (wb_ui_drag("seconds", &c->time, 1, 0.01f, "%.2f")) {
        c->paused = true;
        wb_viewer_expire(v);
    }
    wb_ui_check("pause (space)", &c->paused);
    wb_ui_same_line();
    if (wb_ui_button("reset camera")) {
        c->orbiting = false;
        v->needs_reload = true;
    }
}

static void show_cost(const wb_viewer *v) {
    const wb_preview *p = v->preview;
    char line[96], *device = wb_describe_device(v->gpu);
    snprintf(line, sizeof line, "Cost of a frame at %.0fx%.0f", v->size.x, v->size.y);
    wb_ui_heading(line);
    for (int source = WB_PLAIN; source < WB_TRUTH; source++) {
        bool shown = source == v->sides[WB_LEFT].source || source == v->sides[WB_RIGHT].source;
        if (!shown && source != WB_PLAIN) continue;
        snprintf(line, sizeof line, p->seconds[source] > 0 ? "%-13s%8.2f ms %6.1fx" : "%s",
                 WB_SOURCE_NAMES[source], 1e3 * p->seconds[source],
                 p->seconds[source] / p->seconds[WB_PLAIN]);
        wb_ui_text(line);
    }
    snprintf(line, sizeof line, "truth: %u of %d samples%s", p->frames, WB_PREVIEW_FRAMES,
             v->choices.paused ? "" : "; pause for more");
    if (p->frames) wb_ui_text(line);
    wb_ui_text(device);
    free(device);
}

static void read_keys(wb_viewer *v) {
    wb_choices *c = &v->choices;
    c->paused ^= wb_ui_typed(' ');
    c->magnifier ^= wb_ui_typed('m');
    bool changed = wb_ui_typed('e');
    c->error_maps ^= changed;
    for (int source = 0; source < WB_SOURCE_COUNT; source++)
        if (wb_ui_typed((char)('1' + source))) {
            v->sides[WB_RIGHT].source = source;
            changed = true;
        }
    if (changed) wb_viewer_expire(v);
}

static bool shows_truth(const wb_viewer *v) {
    return v->choices.error_maps || v->sides[WB_LEFT].source == WB_TRUTH ||
           v->sides[WB_RIGHT].source == WB_TRUTH;
}

/* The truth only builds up while the picture holds still, so asking for it pauses. */
void wb_show_panel(wb_viewer *v, wb_rect place) {
    bool showed_truth = shows_truth(v);
    read_keys(v);
    wb_ui_begin_panel(place);
    show_sources(v);
    show_filter(v);
    show_time(v);
    if (v->preview) {
        wb_show_uniforms(v);
        show_cost(v);
    }
    wb_ui_end_panel();
    v->choices.paused |= shows_truth(v) && !showed_truth;
}
