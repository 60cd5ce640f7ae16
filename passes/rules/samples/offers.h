/* The ways to take samples that the planner is offered. */
#ifndef BL_RULES_SAMPLES_OFFERS_H
#define BL_RULES_SAMPLES_OFFERS_H

#include "rules/contract/rewriter.h"

bl_offers bl_offer_samples(bl_rewriter *r, bl_refs values);

#endif
