/* What filtered code costs a wave, as a multiple of the plain shader's cost.
 *
 * Both are run on the probe's random quads. A loop counts as often as it went round there, and each
 * side of a branch as often as a wave would take it. */
#ifndef BL_PLAN_PRICE_H
#define BL_PLAN_PRICE_H

#include "scene/probe.h"

typedef struct bl_price {
    float least, typical, most; /* with no samples wanted, as on the probe, and with all wanted */
    float plain;                /* in multiply-adds */
} bl_price;

bl_price bl_price_of(bl_probe *p, bl_refs means);

#endif
