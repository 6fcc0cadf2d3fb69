#include "support/attach.h"

wabc_status attach_spec(wabc_scheme *scheme, const char *spec, unsigned sides) {
    wabc_boundary *boundary = NULL;
    wabc_status status = wabc_boundary_create(spec, &boundary);
    if (status == WABC_OK)
        status = wabc_scheme_attach(scheme, boundary, sides);
    wabc_boundary_destroy(boundary);
    if (status != WABC_OK)
        return status;
    /* A design waits for the first call that needs it. */
    status =
        wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &(wabc_report){.size = sizeof(wabc_report)});
    return status == WABC_BAD_ORDER ? WABC_OK : status;
}
