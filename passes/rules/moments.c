#include "rules/moments.h"

bl_moments bl_rule_moments(bl_rewriter *r, bl_ref ref) {
    return bl_rule_none(r, ref);
}
