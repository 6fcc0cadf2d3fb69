typedef double real;
#include "boundary/matched/sweep_kernel.h"

void wabc_sweep_doubles(const void *rule, const wabc_tile *tile) {
    advance_for[((const wabc_sweep_rule *)rule)->isa](rule, tile);
}
