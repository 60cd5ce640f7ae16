/* The one price: what filtered code costs a wave, as a multiple of the plain code's cost.
 *
 * Both are run on the probe's random quads. A loop counts as often as it went round there, and each
 * side of a branch as often as a wave would take it. Values that crowd the registers count too. */
#ifndef BL_PLAN_PRICE_H
#define BL_PLAN_PRICE_H

#include "scene/probe.h"

typedef struct bl_price {
    /* With none of the rules' own branches taken, with those that the probe takes, and with all. */
    float least, typical, most;
    float plain; /* in multiply-adds */
} bl_price;

bl_price bl_price_of(bl_probe *p, bl_refs plain, bl_refs means);

/* The typical cost, with blending and the like counted on both sides. */
float bl_felt_cost(bl_price price);
/* From 0 to 1: how much of the work under the rules' branches is typically done. */
float bl_busy_share(bl_price price);
/* A guess at the price if only this part of its samples were taken. */
bl_price bl_price_with_fewer(bl_price price, float part);

#endif
