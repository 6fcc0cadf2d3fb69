/* The scheme object, and what its state allows. */
#ifndef WABC_CORE_SCHEME_H
#define WABC_CORE_SCHEME_H

#include "core/attach/state.h"
#include "core/checkpoint/state.h"
#include "core/coupling/state.h"
#include "core/host/state.h"
#include "core/watch/state.h"
#include "grid/link.h"
#include "grid/sides.h"

/* Each room of the core keeps its part in a state.h, which holds no calls. */
struct wabc_scheme {
    char name[48];   /* for messages: "order-2 leapfrog scheme" */
    wabc_site site;  /* the part common to all boundaries */
    wabc_grid *grid; /* retained */
    unsigned sides;  /* that need a boundary */
    wabc_host host;
    wabc_point_host points;
    wabc_arrangement arrangement;
    wabc_progress progress;
    wabc_watch watch;
    wabc_census census;
};

wabc_status wabc_scheme_require_stable(const wabc_scheme *scheme, double speed);
wabc_status wabc_scheme_require_unstarted(const wabc_scheme *scheme, const char *caller);
wabc_status wabc_scheme_require_changeable_flow(const wabc_scheme *scheme, const char *caller);

wabc_status wabc_scheme_require_coupling(const wabc_scheme *scheme, wabc_coupling coupling,
                                         const char *caller);
wabc_status wabc_scheme_require_precision(const wabc_scheme *scheme, bool single,
                                          const char *caller);

/* Checks a caller's set of sides and narrows WABC_ALL_SIDES to those of the grid. */
wabc_status wabc_scheme_resolve_sides(const wabc_scheme *scheme, const char *caller,
                                      unsigned *sides);

/* The failure that this rank has kept since it deferred agreement, with its message. */
wabc_status wabc_scheme_deferred_failure(const wabc_scheme *scheme);

#endif
