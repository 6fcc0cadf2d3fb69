#include "boundary/matched/sweep.h"

#ifdef WABC_FOR_AVX512
#define WABC_WIDE_PACKS
typedef double real;
#include "boundary/matched/sweep_kernel.h"

void wabc_sweep_wide_doubles(const void *rule, const wabc_tile *tile) {
    advance_for[WABC_AVX512](rule, tile);
}
#endif
