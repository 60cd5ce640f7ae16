/* Takes the code out of a filtered harness, to put it in the function's place.
 *
 * The harness's inputs become the function's parameters again. Its globals become local variables,
 * and every name that is declared gets a prefix, so that none can meet one of the host's. */
#ifndef BL_LIB_TRANSPLANT_H
#define BL_LIB_TRANSPLANT_H

#include "function/emission.h"

typedef struct bl_transplant {
    bl_buffer helpers; /* to go before the function */
    bl_buffer results; /* the declarations of the outputs */
    bl_buffer work;    /* statements that work those out, and change nothing */
    bl_buffer finish;  /* statements that hand them over */
} bl_transplant;

/* Gives the harness a refusal if the code cannot be moved. `suffix` tells its helpers from those
 * of the same function's other filter. */
bl_transplant bl_transplant_of(bl_harness *harness, const bl_emission *emission,
                               const char *suffix);
void bl_free_transplant(bl_job *job, bl_transplant *transplant);
/* If the function has exact results, `finish` gets them from a copy of it, which has this name. */
const char *bl_plain_name(const bl_harness *harness);

#endif
