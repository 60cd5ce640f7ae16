/* The subject: a shader that has been lifted and analysed, with what the user asked for. */
#ifndef BL_RULES_CONTRACT_SUBJECT_H
#define BL_RULES_CONTRACT_SUBJECT_H

#include "analysis/facts.h"
#include "ir/module.h"
#include "rules/contract/settings.h"

typedef struct bl_subject {
    bl_graph *g;
    const bl_module *module;
    const bl_settings *settings;
    bl_facts facts;
    bl_refs roots;    /* the scalars of the colours */
    bl_ref discarded; /* the condition for it */
    bl_ref coverage;  /* 0; else the last root, which is 1 where the pixel is not discarded */
    bl_ref time;      /* 0; else the uniform that varies over the shutter */
    bl_ref seed;      /* 0; else the uniform that reshuffles random patterns */
    float sigma;      /* of the Gaussian that stands for the filter, in pixels */
    bl_string *trace; /* NULL unless the settings ask; see plan/trace.h */
} bl_subject;

/* The tag that the lifter gives to a pragma's scope. */
static inline uint8_t bl_scope_tag(bl_mode mode) {
    return (uint8_t)(mode + 1);
}

/* What the flags and pragmas ask for at this value. */
static inline bl_mode bl_mode_at(const bl_subject *s, bl_ref ref) {
    uint8_t scope = bl_at(s->g, ref)->place.scope;
    return scope ? (bl_mode)(scope - 1) : s->settings->mode;
}

#endif
