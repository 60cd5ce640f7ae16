#include "rules/idioms.h"

bl_ref bl_rule_idiom(bl_rewriter *r, bl_ref ref, bl_rule rule) {
    (void)r, (void)rule;
    return ref;
}

bl_ref bl_fade(bl_rewriter *r, bl_ref ref, bl_ref near) {
    (void)r, (void)ref;
    return near;
}
