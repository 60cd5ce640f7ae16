/* Ctrl-C as a request to finish early. */
#ifndef WB_SUPPORT_INTERRUPT_H
#define WB_SUPPORT_INTERRUPT_H

#include <signal.h>

/* From now on the first SIGINT or SIGTERM only sets the flag that this returns. The second ends
 * the process as usual. */
const volatile sig_atomic_t *wb_catch_interrupts(void);

#endif
