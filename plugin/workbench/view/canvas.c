/* The picture: its two sides, the magnifier, and what dragging in it does. */
#include "view/viewer.h"

#include <cglm/cglm.h>
#include <stdio.h>
#include <string.h>

enum { GRIP = 8, MARGIN = 6, LOUPE = 128, CAPTION_HEIGHT = 28 };

#define RADIANS_PER_PIXEL 0.008f

/* The uniform that follows the pointer, as Shadertoy's iMouse does; or NULL. */
static const wb_uniform *mouse_uniform(const wb_setup *setup) {
    const wb_interface *io = &setup->stages[WB_FRAGMENT];
    for (size_t b = 0; b < io->block_count; b++)
        for (size_t i = 0; i < io->blocks[b].uniform_count; i++) {
            const wb_uniform *u = &io->blocks[b].uniforms[i];
            if (u->used && u->role == WB_UNIFORM_MOUSE && u->type.columns * u->type.count == 1)
                return u;
        }
    return NULL;
}

/* A shader that reads nothing from a surface looks the same from anywhere. */
static bool has_camera(const wb_setup *setup) {
    return setup->stages[WB_FRAGMENT].input_count || setup->attribute_count;
}

/* The fixed views have no camera to move, so the first orbit reloads the scene with one. */
static void orbit(wb_viewer *v, wb_xy moved, float wheel) {
    const wb_scene *scene = &v->preview->setup->scene;
    wb_camera camera = scene->camera;
    vec3 away, side;
    glm_vec3_sub(camera.eye, camera.target, away);
    glm_vec3_rotate(away, -RADIANS_PER_PIXEL * moved.x, camera.up);
    glm_vec3_crossn(camera.up, away, side);
    float from_pole = glm_vec3_angle(camera.up, away);
    float wanted = glm_clamp(from_pole - RADIANS_PER_PIXEL * moved.y, 0.02f, GLM_PIf - 0.02f);
    glm_vec3_rotate(away, wanted - from_pole, side);
    glm_vec3_scale_as(away, glm_clamp(glm_vec3_norm(away) * powf(0.9f, wheel), 1e-4f, 1e8f), away);
    glm_vec3_add(camera.target, away, v->choices.eye);
    v->choices.orbiting = true;
    v->needs_reload |= !scene->free_camera;
    wb_viewer_expire(v);
}

/* Shadertoy's: the pointer from the bottom left, then where it was pressed, negated once let go. */
static void move_mouse(wb_viewer *v, wb_pointer pointer) {
    const wb_uniform *mouse = mouse_uniform(v->preview->setup);
    double sign = pointer.held ? 1 : -1;
    const double numbers[] = {pointer.at.x, v->size.y - pointer.at.y, sign * v->pressed_at.x,
                              sign * (v->size.y - v->pressed_at.y)};
    if (mouse) wb_viewer_set_value(v, mouse->name, numbers, mouse->type.rows);
}

static wb_drag drag_from(const wb_viewer *v, wb_xy at) {
    if (fabsf(at.x - v->choices.split * v->size.x) <= GRIP) return WB_DRAG_SPLIT;
    if (has_camera(v->preview->setup)) return WB_DRAG_CAMERA;
    return mouse_uniform(v->preview->setup) ? WB_DRAG_MOUSE : WB_DRAG_SPLIT;
}

static void follow(wb_viewer *v, wb_pointer pointer) {
    if (pointer.pressed) {
        v->drag = drag_from(v, pointer.at);
        v->pressed_at = pointer.at;
    }
    bool moved = !pointer.pressed && (pointer.moved.x != 0 || pointer.moved.y != 0);
    if (v->drag == WB_DRAG_SPLIT) v->choices.split = glm_clamp_zo(pointer.at.x / v->size.x);
    if (v->drag == WB_DRAG_CAMERA && moved) orbit(v, pointer.moved, 0);
    if (v->drag == WB_DRAG_MOUSE) move_mouse(v, pointer);
    if (pointer.wheel != 0 && has_camera(v->preview->setup)) orbit(v, (wb_xy){0}, pointer.wheel);
    if (!pointer.held) v->drag = WB_DRAG_NOTHING;
}

static wb_rect as_fractions(wb_rect pixels, wb_xy size) {
    return (wb_rect){{pixels.from.x / size.x, pixels.from.y / size.y},
                     {pixels.to.x / size.x, pixels.to.y / size.y}};
}

static void show_sides(const wb_viewer *v) {
    float split = roundf(v->choices.split * v->size.x);
    const wb_rect places[] = {{{0, 0}, {split, v->size.y}}, {{split, 0}, v->size}};
    for (int which = WB_LEFT; which <= WB_RIGHT; which++)
        wb_ui_picture(v->sides[which].texture, places[which], as_fractions(places[which], v->size));
    wb_ui_outline((wb_rect){{split - 1, 0}, {split + 1, v->size.y}});
    wb_ui_outline((wb_rect){{split - 4, v->size.y / 2 - 12}, {split + 4, v->size.y / 2 + 12}});
}

static void show_name(const wb_viewer *v, int which) {
    const wb_side *side = &v->sides[which];
    char text[64];
    snprintf(text, sizeof text, isnan(side->error) ? "%s" : "%s\nerror %.4f",
             WB_SOURCE_NAMES[side->source], side->error);
    wb_xy at = {which == WB_LEFT ? MARGIN : v->size.x - MARGIN, MARGIN};
    wb_ui_caption(at, (float)which, fmaxf(v->size.x / 2, LOUPE), false, text);
}

/* The same pixels of both sides, next to each other and clear of the pointer. */
static void show_magnifier(const wb_viewer *v, wb_xy at) {
    float zoom = roundf(v->choices.zoom), span = floorf(LOUPE / zoom), side = span * zoom;
    wb_xy from = {floorf(glm_clamp(at.x - span / 2, 0, fmaxf(v->size.x - span, 0))),
                  floorf(glm_clamp(at.y - span / 2, 0, fmaxf(v->size.y - span, 0)))};
    const wb_rect seen = {from, {from.x + span, from.y + span}};
    float left = floorf(glm_clamp(at.x - side, 0, fmaxf(v->size.x - 2 * side, 0)));
    bool fits_above = from.y >= side + MARGIN;
    float top = fits_above ? from.y - MARGIN - side : seen.to.y + MARGIN;
    wb_ui_outline(seen);
    for (int which = WB_LEFT; which <= WB_RIGHT; which++) {
        float x = left + (float)which * side;
        const wb_rect place = {{x, top}, {x + side, top + side}};
        wb_ui_picture(v->sides[which].texture, place, as_fractions(seen, v->size));
        wb_ui_outline(place);
    }
}

/* Files are named from the shader's folder, or a deep path would hide the picture. */
static void show_problem(const wb_viewer *v) {
    const char *text = v->problem.text;
    size_t folder = (size_t)(bl_file_name(v->path) - v->path), length = 0;
    char shown[sizeof v->problem.text];
    for (const char *at = text; *at;) {
        bool starts_word = at == text || strchr(" \n'\"", at[-1]);
        if (folder && starts_word && strncmp(at, v->path, folder) == 0)
            at += folder;
        else
            shown[length++] = *at++;
    }
    shown[length] = '\0';
    wb_ui_caption((wb_xy){MARGIN, MARGIN + CAPTION_HEIGHT}, 0, fmaxf(v->size.x - 2 * MARGIN, LOUPE),
                  true, shown);
}

void wb_show_canvas(wb_viewer *v) {
    if (v->preview) {
        wb_pointer pointer = wb_ui_pointer();
        wb_xy at = pointer.at;
        follow(v, pointer);
        show_sides(v);
        show_name(v, WB_LEFT);
        show_name(v, WB_RIGHT);
        if (v->choices.magnifier && at.x >= 0 && at.y >= 0 && at.x < v->size.x && at.y < v->size.y)
            show_magnifier(v, at);
    }
    if (*v->problem.text) show_problem(v);
}
