/* What the scene takes each uniform to hold, from how the shader uses it. */
#ifndef BL_SCENE_UNIFORMS_H
#define BL_SCENE_UNIFORMS_H

#include "analysis/facts.h"

typedef enum bl_role {
    BL_NO_ROLE,
    BL_SIZE,     /* of the picture: gl_FragCoord is divided by it */
    BL_PER_SIZE, /* it multiplies gl_FragCoord, so it may be one over that */
    BL_PIXELS,   /* it is added to gl_FragCoord, or compared with a distance in pixels */
    BL_RATE,     /* it multiplies a phase on the screen, and so sets how fine the pattern is */
    BL_PERIOD,   /* it divides one */
    BL_DIVISOR,  /* of anything else, so it is never 0 */
    BL_TURNS     /* it ends a loop that has a cause in it */
} bl_role;

typedef struct bl_uniform_uses {
    bl_map roles;  /* uniform, or its whole load -> bl_role */
    bl_map levels; /* uniform -> a constant that it is compared with */
} bl_uniform_uses;

bl_uniform_uses bl_find_uniform_uses(const bl_facts *f);
bl_role bl_role_of(const bl_graph *g, const bl_uniform_uses *uses, bl_ref uniform);

#endif
