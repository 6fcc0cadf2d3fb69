/* A domain within the grid. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "core/attach/attach.h"

static wabc_status check_domain(const wabc_scheme *scheme, const wabc_domain *domain) {
    if (!(scheme->site.geometry & (WABC_CARTESIAN | WABC_CYLINDRICAL)) ||
        scheme->site.coupling != WABC_GHOST_COUPLING || scheme->site.physics != WABC_WAVE)
        return WABC_FAIL(
            WABC_UNSUPPORTED,
            "domain: only leapfrog and staggered schemes on uniform grids can have one");
    if (domain->size < sizeof *domain || !domain->distance == !domain->mask ||
        !(domain->density >= 0 && domain->density < 1e100))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "domain: it needs its own size, either a distance or a "
                                            "mask, and a density that is not negative");
    for (int axis = 0; domain->distance && axis < scheme->site.ndim; axis++)
        if (!(domain->low[axis] < domain->high[axis] &&
              fmax(-domain->low[axis], domain->high[axis]) < 1e9 * scheme->site.spacing[axis]))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "domain: its box is [%g, %g] along axis %d",
                             domain->low[axis], domain->high[axis], axis);
    if (domain->path && !(domain->top_speed >= 0 && domain->top_speed < scheme->site.fastest[0]))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "domain: top_speed = %g must be subsonic, from 0 to below %g",
                         domain->top_speed, scheme->site.fastest[0]);
    return WABC_OK;
}

wabc_status wabc_scheme_set_domain(wabc_scheme *scheme, const wabc_domain *domain) {
    WABC_NOT_NULL(scheme);
    WABC_TRY(wabc_scheme_require_unstarted(scheme, __func__));
    WABC_TRY(wabc_link_agree(
        scheme->site.link, domain ? check_domain(scheme, domain)
                                  : WABC_FAIL(WABC_BAD_ARGUMENT, "%s: domain is NULL", __func__)));
    WABC_NOT_NULL(domain);
    const int64_t *whole = scheme->site.global_nodes, nodes = whole[0] * whole[1] * whole[2];
    unsigned char *mask = domain->mask ? wabc_allocate(nodes, 1) : NULL;
    const wabc_status allocated =
        wabc_link_agree(scheme->site.link, domain->mask && !mask ? WABC_NO_MEMORY : WABC_OK);
    if (allocated != WABC_OK) {
        wabc_free(mask);
        return allocated;
    }

    const wabc_domain old = scheme->host.domain;
    const wabc_site old_site = scheme->site;
    scheme->host.domain = *domain;
    scheme->host.domain.mask = mask ? memcpy(mask, domain->mask, (size_t)nodes) : NULL;
    scheme->site.domain = &scheme->host.domain;
    scheme->site.field_count = scheme->host.staggered && domain->path ? 1 + scheme->site.ndim : 1;
    const wabc_status status = wabc_scheme_arrange(scheme, scheme->arrangement.options);
    wabc_free(status == WABC_OK ? scheme->host.mask : mask);
    if (status == WABC_OK) {
        scheme->host.mask = mask;
    } else {
        scheme->host.domain = old;
        scheme->site = old_site;
    }
    return status;
}
