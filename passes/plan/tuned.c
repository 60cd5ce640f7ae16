/* While the shader's sites are exactly the file's, a point is the whole plan and the planner does
 * not run. Otherwise the planner's plan lies beneath, and the point's choices replace it at the
 * sites that are still there. A point names only the sites that it reads, so what it had merely
 * looked through is planned afresh when the value that looked through it changes. */
#include "plan/tuned.h"

#include "plan/candidates.h"
#include "plan/sites.h"
#include "rules/table.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_RANGES_SHOWN = 24 };

typedef BL_LIST(bl_place) places;

typedef struct fit {
    bl_ref *refs;                   /* by the file's site: the value that it is now, or 0 */
    places changed, governed, gone; /* the last are places in the shader as it was */
} fit;

static int by_file_then_line(const void *left, const void *right) {
    const bl_place *a = left, *b = right;
    int order = strcmp(a->file ? a->file : "", b->file ? b->file : "");
    return order ? order : (a->line > b->line) - (a->line < b->line);
}

static bool in_one_file(bl_place a, bl_place b) {
    a.line = b.line;
    return by_file_then_line(&a, &b) == 0;
}

/* Such as "a.frag:7-9, 12; noise.glsl:3". Sorts the list. */
static const char *name_places(bl_arena *arena, places list) {
    qsort(list.at, list.count, sizeof *list.at, by_file_then_line);
    bl_string text = {0};
    for (uint32_t i = 0, shown = 0; i < list.count; i++, shown++) {
        if (shown == MOST_RANGES_SHOWN) return bl_format(arena, "%s and more", text.at);
        bl_place first = list.at[i];
        if (i && in_one_file(list.at[i - 1], first))
            bl_append(arena, &text, ", ");
        else
            bl_append(arena, &text, "%s%s:", i ? "; " : "", first.file ? first.file : "?");
        while (i + 1 < list.count && in_one_file(first, list.at[i + 1]) &&
               list.at[i + 1].line - list.at[i].line <= 1)
            i++;
        bl_append(arena, &text, list.at[i].line > first.line ? "%u-%u" : "%u", first.line,
                  list.at[i].line);
    }
    return text.at;
}

static bool is_unedited(const bl_plan_file *file, bl_sites sites) {
    for (uint32_t i = 0; i < sites.count; i++)
        if (!bl_plan_file_find(file, sites.at[i].key)) return false;
    return sites.count == file->sites.count;
}

/* Only their order tells twins apart, and any edit may have changed that. */
static fit match(const bl_subject *s, const bl_plan_file *file, bl_sites sites, bool is_edited) {
    bl_arena *arena = s->g->arena;
    fit f = {.refs = BL_NEW(arena, bl_ref, file->sites.count)};
    for (const bl_site *site = sites.at; site && site < sites.at + sites.count; site++) {
        const bl_tuned_site *tuned = bl_plan_file_find(file, site->key);
        if (tuned && !(site->is_twin && is_edited))
            f.refs[tuned - file->sites.at] = site->ref;
        else if (!site->is_governed)
            BL_PUSH(arena, f.changed, bl_at(s->g, site->ref)->place);
    }
    for (uint32_t i = 0; i < file->sites.count; i++)
        if (!f.refs[i])
            BL_PUSH(arena, f.gone, (bl_place){file->sites.at[i].file, file->sites.at[i].line, 0});
    return f;
}

static bool is_any_governed(bl_sites sites) {
    for (uint32_t i = 0; i < sites.count; i++)
        if (sites.at[i].is_governed) return true;
    return false;
}

static void assign(const bl_subject *s, const bl_plan_point *point, fit *f, bl_plan *plan) {
    for (uint32_t i = 0; i < point->assignments.count; i++) {
        bl_assignment assignment = point->assignments.at[i];
        bl_ref ref = f->refs[assignment.site];
        if (!ref) continue;
        if (bl_mode_at(s, ref) != BL_MODE_AUTO) {
            BL_PUSH(s->g->arena, f->governed, bl_at(s->g, ref)->place);
            continue;
        }
        bl_choice choice = *assignment.choice;
        choice.rule = bl_rule_fitted(choice.rule, s, ref);
        if (choice.rule->family != BL_SUBSTITUTE || choice.rule->matches(s, ref))
            plan->choices[ref] = choice;
    }
}

static void explain(const bl_subject *s, const fit *f, bl_warner w) {
    bl_arena *arena = s->g->arena;
    const char *name = s->settings->plan_name;
    if (f->changed.count) {
        const char *text = bl_format(arena,
                                     "the shader has changed since %s was tuned; the new values, "
                                     "and those that read them, get the default rules: %s",
                                     name, name_places(arena, f->changed));
        w.warn(w.context, f->changed.at[0], text);
    } else if (f->gone.count) {
        w.warn(w.context, (bl_place){0},
               bl_format(arena, "the shader has lost values since %s was tuned; they were at %s",
                         name, name_places(arena, f->gone)));
    }
    if (f->governed.count) {
        const char *text = bl_format(arena, "a pragma or -fbandlimit= overrides %s at %s", name,
                                     name_places(arena, f->governed));
        w.warn(w.context, f->governed.at[0], text);
    }
}

bl_plan bl_tuned_plan(const bl_task *task, const bl_plan_file *file, bl_warner warner) {
    const bl_subject *s = &task->s;
    const bl_settings *settings = s->settings;
    const bl_plan_point *point = bl_plan_file_pick(file, settings->max_cost);
    if (settings->max_cost > 0 && point->cost > settings->max_cost)
        warner.warn(warner.context, (bl_place){.file = settings->plan_name},
                    "no point is within -fbandlimit-max-cost, so the cheapest is used");
    bl_sites sites = bl_find_sites(task);
    bool is_edited = !is_unedited(file, sites);
    fit f = match(s, file, sites, is_edited);
    bool is_whole = !is_edited && !is_any_governed(sites);
    bl_plan plan = is_whole ? bl_plan_create(s) : bl_make_plan(task).plan;
    if (is_whole) bl_add_substitutes(task, &plan);
    assign(s, point, &f, &plan);
    explain(s, &f, warner);
    return plan;
}
