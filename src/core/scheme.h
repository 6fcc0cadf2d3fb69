/* The scheme object, as the constructors in scheme/ and the rest of the core see it. */
#ifndef WABC_CORE_SCHEME_H
#define WABC_CORE_SCHEME_H

#include "core/deferral.h"
#include "core/incident.h"
#include "core/inner.h"
#include "core/options.h"
#include "core/plane_waves.h"
#include "core/point_host.h"
#include "core/watch.h"
#include "grid/sides.h"
#include "grid/transfer.h"
#include "grid/wave_host.h"
#include "numerics/equation.h"
#include "numerics/keeper.h"
#include "numerics/operator.h"

/* One type of boundary, set up on all the sides that carry it. */
typedef struct {
    const wabc_boundary_type *type;
    unsigned sides;
    bool active; /* this rank touches one of them */
    void *state;
    int64_t state_size; /* in the host's state vector */
    int64_t tape_size;
} wabc_instance;

/* What attaching changes. A new one is built aside and swapped in only if all went well. */
typedef struct {
    wabc_options options[WABC_MAX_SIDES]; /* the type is NULL on a side that is unset */
    wabc_instance instances[WABC_MAX_SIDES];
    int instance_count; /* 0 until every side is set */
    int open_count;     /* these come first */
    int64_t state_size, tape_size;
    int64_t spare_size; /* of the host's vector, after a checkpoint has brought a smaller state */
    double *staging;    /* the rate until a stage has succeeded, then a float host's state */
    wabc_keeper keeper; /* or the state itself, if the library keeps it */
    wabc_point_work work;
    wabc_rim rim; /* where there is an incident field */
    wabc_arrivals arrivals;

    /* If the boundaries cannot be split, each rank has the whole fields. */
    double *whole;
    int64_t whole_size;
    wabc_transfer gather, scatter;
} wabc_arrangement;

struct wabc_scheme {
    char name[48];          /* for messages: "order-2 leapfrog scheme" */
    wabc_site site;         /* the part common to all boundaries */
    double stable_distance; /* the limit on speed * dt */
    double top_speed;       /* on a uniform grid, or the one that would be as hard to step */
    wabc_wave_host waves;
    wabc_incident incident;
    double *tape; /* for the next step */
    wabc_term_table terms;
    wabc_whole_grid
        whole_grid;  /* but for the closures, which each site gets from its own options */
    wabc_grid *grid; /* retained */
    wabc_arrangement arrangement;
    bool started, running;
    bool was_reset,
        is_transposed; /* since the last reset: it has not stepped; it steps backwards */
    bool lacked_tape;  /* in a step of the latest run backwards */
    wabc_equation equation;
    wabc_flow flow;
    double filter[WABC_MAX_FLOW_REACH + 1];
    wabc_mean_flow mean_flow;
    double *mean_values; /* its arrays */
    wabc_stepping stepping;
    wabc_exterior exterior;
    wabc_directions far_field;
    wabc_plane_waves plane_waves;
    wabc_domain domain;
    unsigned char *mask;
    wabc_point_host points;
    wabc_census census;
    wabc_keeping keeping;
    bool staggered, flow_is_fixed;
    bool holds_walls_still; /* through the stages of a whole step */
    double *exterior_points, *far_units;
    unsigned sides; /* that need a boundary */

    int64_t unknowns; /* of the impedance coupling, without the boundaries' own */
    int64_t steps_run, levels_filled;
    double announced_step, announced_end; /* of whole steps; the first is 0 if none was */
    bool gave_matrix; /* the host of the impedance coupling may have assembled it */
    wabc_watch watch;
    bool broken_somewhere; /* on a shared grid, as last agreed */
    wabc_deferral deferral;
};

/* Makes a scheme like `model` on the grid, in a uniform medium. */
wabc_status wabc_scheme_create(const wabc_scheme *model, const wabc_grid *grid, double speed,
                               wabc_scheme **scheme);

wabc_status wabc_scheme_require_stable(const wabc_scheme *scheme, double speed);
wabc_status wabc_scheme_require_unstarted(const wabc_scheme *scheme, const char *caller);
wabc_status wabc_scheme_require_changeable_flow(const wabc_scheme *scheme, const char *caller);
wabc_status wabc_scheme_require_complete(const wabc_scheme *scheme, const char *caller);

wabc_status wabc_scheme_require_coupling(const wabc_scheme *scheme, wabc_coupling coupling,
                                         const char *caller);
wabc_status wabc_scheme_require_precision(const wabc_scheme *scheme, bool single,
                                          const char *caller);

/* Complete, of the caller's coupling, and not inside its own step callback. */
wabc_status wabc_scheme_require_ready(const wabc_scheme *scheme, wabc_coupling coupling,
                                      const char *caller);

wabc_status wabc_scheme_require_visible_state(const wabc_scheme *scheme, const char *caller);

/* The halves of two public calls that serve Euler hosts on a grid. */
wabc_status wabc_scheme_set_mean_on_nodes(wabc_scheme *scheme, const double *const fields[]);
wabc_status wabc_scheme_announce_step(wabc_scheme *scheme, double time, double dt);

/* Moves the share of a gradient from the boundaries to the medium, which outlasts them. */
void wabc_scheme_gather_gradient(wabc_scheme *scheme);

/* The medium's coefficients that have such a share, which it counts. */
int wabc_scheme_list_gradients(const wabc_scheme *scheme, const wabc_coefficient *list[4]);

/* Puts the boundary's name before the message of a failure. */
wabc_status wabc_blame(const wabc_boundary_type *type, wabc_status status);

/* Checks a caller's set of sides and narrows WABC_ALL_SIDES to those of the grid. */
wabc_status wabc_scheme_resolve_sides(const wabc_scheme *scheme, const char *caller,
                                      unsigned *sides);

/* Checks the given boundaries and, if no side is unset, sets them up in place of the old ones. */
wabc_status wabc_scheme_arrange(wabc_scheme *scheme, const wabc_options options[WABC_MAX_SIDES]);
void wabc_arrangement_release(wabc_arrangement *arrangement);

/* Builds one aside. `restart` may be NULL. After a failure there is nothing to release. */
wabc_status wabc_arrangement_create(wabc_scheme *scheme, const wabc_options options[WABC_MAX_SIDES],
                                    const wabc_restart *restart, wabc_arrangement *next);

/* NULL, or no choices, for a side that this rank does not have. */
const wabc_instance *wabc_arrangement_instance_on(const wabc_arrangement *arrangement,
                                                  const wabc_site *site, int side);
int wabc_arrangement_get_choices(const wabc_arrangement *arrangement, const wabc_site *site,
                                 int side, double choices[WABC_MAX_CHOICES]);

wabc_report wabc_instance_report(const wabc_instance *instance, int side);

/* What the boundaries on these sides promise, whatever the run has done since. */
wabc_report wabc_scheme_promise(const wabc_scheme *scheme, unsigned sides);

/* With no link these three have nothing to do. The last gives the failure of an earlier exchange on
 * this rank, which the first includes. */
wabc_status wabc_link_agree(const wabc_link *link, wabc_status status);
void wabc_link_merge(const wabc_link *link, int64_t count, void *words);
wabc_status wabc_link_failure(const wabc_link *link);

/* Collective: leaves the least or the largest of each number, none of which may be negative. */
void wabc_link_least(const wabc_link *link, int64_t count, double values[]);
void wabc_link_most(const wabc_link *link, int64_t count, double values[]);

/* Collective: the sums of a value that is not negative, over the lower ranks and over all. */
wabc_status wabc_link_add_up(const wabc_link *link, double value, double *before, double *total);

/* Collective: leaves each word's sum over the ranks, modulo 2^64. Unlike a sum of doubles, it does
 * not depend on the decomposition. */
wabc_status wabc_link_sum(const wabc_link *link, int64_t count, uint64_t words[]);

/* Ends a constructor: if any rank has failed, it destroys the scheme and clears the handle. */
wabc_status wabc_scheme_finish(const wabc_grid *grid, wabc_status status, wabc_scheme **scheme);

wabc_closure wabc_closure_of(const wabc_options *options);

/* The site of one type: of this rank's block, or if `gathered` of the whole grid. It points to
 * *view, which this fills in. */
wabc_site wabc_site_for(const wabc_scheme *scheme, const wabc_options options[],
                        const wabc_boundary_type *type, bool gathered, wabc_whole_grid *view);

bool wabc_must_gather(const wabc_scheme *scheme, const wabc_options options[]);
wabc_status wabc_plan_gathering(const wabc_scheme *scheme, wabc_arrangement *next);
wabc_status wabc_require_same_on_all_ranks(const wabc_scheme *scheme, const wabc_options options[]);

wabc_status wabc_scheme_check_fields(const wabc_scheme *scheme, void *const fields[], bool single,
                                     const char *caller);

/* All of this rank's, with no checks. */
wabc_status wabc_scheme_run_boundaries(const wabc_scheme *scheme, wabc_exchange exchange);

/* Runs the boundaries, unless the call has failed `so_far` on any rank. */
wabc_status wabc_scheme_exchange(wabc_scheme *scheme, wabc_status so_far,
                                 const wabc_exchange *exchange);

/* The fields of the ghost and rate couplings, of which there are at most WABC_MAX_FIELDS. */
static inline int wabc_scheme_ghosted_fields(const wabc_scheme *scheme) {
    return scheme->site.points ? 0 : scheme->site.field_count;
}

/* The length of the state vector that the host keeps. */
int64_t wabc_arrangement_host_size(const wabc_arrangement *arrangement);

/* The two halves of a call at a stage. The host's vectors are of floats if its fields are. */
wabc_status wabc_scheme_check_stage(const wabc_scheme *scheme, wabc_coupling coupling, double time,
                                    const void *state, const void *rate, bool single,
                                    const char *caller);
wabc_status wabc_scheme_run_stage(wabc_scheme *scheme, double time, const void *state, void *rate,
                                  wabc_stage_fn evaluate, void *context);

#endif
