/* Memory. <waveabc/plugin.h> has wabc_allocate and wabc_free. */
#ifndef WABC_BASE_MEMORY_H
#define WABC_BASE_MEMORY_H

#include <waveabc/plugin.h>

/* Whether that much could be allocated now. If they find no room, OpenBLAS spins, FFTW aborts and
 * OpenMP exits, so the library asks first. Batch systems leave so little with `ulimit -v`. */
bool wabc_has_room(size_t bytes);

#endif
