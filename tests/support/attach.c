#include "support/attach.h"

wabc_status attach_spec(wabc_scheme *scheme, const char *spec, unsigned sides) {
    wabc_boundary *boundary = NULL;
    wabc_status status = wabc_boundary_create(spec, &boundary);
    if (status == WABC_OK)
        status = wabc_scheme_attach(scheme, boundary, sides);
    wabc_boundary_destroy(boundary);
    return status;
}
