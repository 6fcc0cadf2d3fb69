#include "numerics/lapack.h"

#include <lapacke.h>
#include <stdatomic.h>

#include "base/error.h"
#include "base/memory.h"

_Static_assert(sizeof(lapack_int) == sizeof(int), "use a LAPACK with 32-bit integers (LP64)");

/* OpenBLAS's buffer on x86-64 is 128 MB and a few pages. It is kept for good, and hardly touched.
 */
enum { BLAS_MEGABYTES = 129 };

wabc_status wabc_prepare_lapack(void) {
    static atomic_bool prepared;
    if (prepared)
        return WABC_OK;
    if (!wabc_has_room((size_t)BLAS_MEGABYTES << 20))
        return WABC_FAIL(WABC_NO_MEMORY,
                         "OpenBLAS needs %d MB of address space, which is not left; raise the "
                         "limit (ulimit -v)",
                         BLAS_MEGABYTES);
    double one = 1;
    WABC_TRY(wabc_lapack_status("dpotrf", LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', 1, &one, 1)));
    prepared = true;
    return WABC_OK;
}

wabc_status wabc_lapack_status(const char *routine, int info) {
    return info == 0 ? WABC_OK
                     : WABC_FAIL(WABC_DEPENDENCY_ERROR, "LAPACK's %s failed with info = %d",
                                 routine, info);
}
