#include "batch.h"

bool bl_run_batch(const bl_batch *batch) {
    (void)batch;
    return false;
}
