/* Plausible values for what a shader reads and its scene does not give, from names and types. They
 * aim at a lit torus of radius 1 at the origin. */
#ifndef WB_SCENE_GUESS_H
#define WB_SCENE_GUESS_H

#include "scene/reflect.h"

/* Each is the text that --set or --texture takes after the name. The first two allocate. */
char *wb_guess_uniform(const wb_block *block, const wb_uniform *uniform, uint32_t width,
                       uint32_t height);
char *wb_guess_input(const wb_varying *input);
const char *wb_guess_texture(const wb_sampler *sampler);

#endif
