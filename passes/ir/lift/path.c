#include "ir/lift/path.h"

#include "ir/build.h"

typedef BL_LIST(const bl_path *) path_list;

const bl_path *bl_path_root(bl_graph *g) {
    bl_path *root = BL_NEW(g->arena, bl_path, 1);
    root->step = root->whole = root->uniform = bl_bool(g, true);
    return root;
}

static bl_path *child(bl_graph *g, const bl_path *parent, bl_ref step) {
    bl_path *path = BL_NEW(g->arena, bl_path, 1);
    *path = (bl_path){.parent = parent, .depth = parent->depth + 1, .step = step};
    if (!step) return path;
    path->whole = bl_and(g, parent->whole, step);
    path->uniform = bl_at(g, step)->varies ? parent->uniform : bl_and(g, parent->uniform, step);
    return path;
}

const bl_path *bl_path_branch(bl_graph *g, const bl_path *from, bl_ref condition) {
    bl_path *yes = child(g, from, condition);
    bl_path *no = child(g, from, bl_not(g, condition));
    yes->sibling = no;
    no->sibling = yes;
    return yes;
}

const bl_path *bl_path_common(const bl_path *a, const bl_path *b) {
    while (a != b) {
        if (a->depth > b->depth)
            a = a->parent;
        else
            b = b->parent;
    }
    return a;
}

static bl_ref relative(bl_graph *g, const bl_path *path, const bl_path *ancestor) {
    bl_ref condition = bl_bool(g, true);
    for (; path != ancestor; path = path->parent)
        condition = bl_and(g, bl_path_finish(g, path)->step, condition);
    return condition;
}

const bl_path *bl_path_finish(bl_graph *g, const bl_path *path) {
    if (path->step) return path;
    bl_ref step = bl_bool(g, false);
    for (uint32_t i = 0; i < path->member_count; i++)
        step = bl_or(g, step, relative(g, path->members[i], path->parent));
    bl_path *finished = child(g, path->parent, step);
    finished->members = path->members;
    finished->member_count = path->member_count;
    return finished;
}

/* Adds a path to a set of branch sides, taking unions apart and collapsing siblings. */
static void add_sides(bl_graph *g, path_list *sides, const bl_path *path) {
    path_list waiting = {0};
    BL_PUSH(g->arena, waiting, path);
    while (waiting.count) {
        path = waiting.at[--waiting.count];
        for (uint32_t i = 0; i < path->member_count; i++)
            BL_PUSH(g->arena, waiting, path->members[i]);
        if (path->member_count) continue;
        uint32_t at = 0;
        while (at < sides->count && sides->at[at] != path->sibling) at++;
        if (at == sides->count) {
            BL_PUSH(g->arena, *sides, path);
        } else {
            sides->at[at] = sides->at[--sides->count];
            BL_PUSH(g->arena, waiting, path->parent);
        }
    }
}

const bl_path *bl_path_join(bl_graph *g, const bl_path *a, const bl_path *b) {
    if (a->sibling == b) return a->parent;
    path_list sides = {0};
    add_sides(g, &sides, a);
    add_sides(g, &sides, b);
    if (sides.count <= 1) return sides.count ? sides.at[0] : a;
    const bl_path *common = sides.at[0];
    for (uint32_t i = 1; i < sides.count; i++) common = bl_path_common(common, sides.at[i]);
    bl_path *path = child(g, common, 0);
    path->members = sides.at;
    path->member_count = sides.count;
    return path;
}

static const bl_path *first_below(const bl_path *ancestor, const bl_path *path) {
    while (path != ancestor && path->parent != ancestor) path = path->parent;
    return path;
}

bl_ref bl_path_tell_apart(bl_graph *g, const bl_path *a, const bl_path *b) {
    const bl_path *common = bl_path_common(a, b);
    const bl_path *x = first_below(common, a), *y = first_below(common, b);
    if (x->sibling == y) return x->step;
    bool a_is_simpler = a != common && (x->sibling || !y->sibling || b == common);
    return a_is_simpler ? relative(g, a, common) : bl_not(g, relative(g, b, common));
}
