/* A shader works on an image if it reads one texture at several places, and lights no surface: a
 * blur, a resampler, TAA, FXAA, SSAO, a simulation's step. Its branches and wraps are its
 * algorithm.
 */
#ifndef BL_INTENT_IMAGE_PASS_H
#define BL_INTENT_IMAGE_PASS_H

#include "intent/clues.h"

/* A lookup that shows it to be one, or 0. */
bl_ref bl_find_image_pass(const bl_clues *c);

/* Whether a loop goes on until a lookup tells it to stop, as in parallax mapping. */
bool bl_marches_through_a_texture(const bl_facts *f);

#endif
