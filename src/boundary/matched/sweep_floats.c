typedef float real;
#include "boundary/matched/sweep_kernel.h"

void wabc_sweep_floats(const void *rule, const wabc_tile *tile) {
    advance_for[((const wabc_sweep_rule *)rule)->isa](rule, tile);
}
