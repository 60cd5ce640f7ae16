/* The table of rules. rules/contract/rule.h says what a rule is. */
#ifndef BL_RULES_TABLE_H
#define BL_RULES_TABLE_H

#include "rules/contract/rule.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name that it declares */
#define BL_EACH_RULE(rule)                                                                         \
    for (const bl_rule *const *row_ = bl_rule_rows(), *rule = *row_; rule; rule = *++row_)
/* NOLINTEND(bugprone-macro-parentheses) */

/* In order, and ending with NULL. */
const bl_rule *const *bl_rule_rows(void);

/* The first rule of this name; NULL if there is none. */
const bl_rule *bl_rule_named(const char *name);
/* The first with the name of `rule` that matches the value; `rule` itself if none does. */
const bl_rule *bl_rule_fitted(const bl_rule *rule, const bl_subject *s, bl_ref ref);
/* The first rule of a family. */
const bl_rule *bl_rule_of_family(bl_family family);
/* The rule of a value that has none: its operation, on its operands' means. */
const bl_rule *bl_passing_rule(void);
/* The rule that leaves a value as the shader has it. */
const bl_rule *bl_keeping_rule(void);
/* The rule that a flag or pragma asks for; NULL for "auto" and "off". */
const bl_rule *bl_rule_of_mode(bl_mode mode);
/* Whether the planner may try the rule on this value as a closed form. */
bool bl_is_closed_form_for(const bl_rule *rule, const bl_subject *s, bl_ref ref);

#endif
