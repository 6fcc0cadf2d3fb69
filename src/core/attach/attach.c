#include "core/attach/attach.h"

#include <string.h>

#include "base/cpu.h"
#include "base/error.h"
#include "core/arrangement.h"
#include "core/attach/consensus.h"
#include "core/attach/sites.h"
#include "core/points/batch.h"
#include "core/spec/boundary.h"
#include "core/spec/registry.h"
#include "grid/grid.h"
#include "numerics/time_rule.h"

static bool is_first_of_its_type(const wabc_options options[], int side) {
    for (int earlier = 0; earlier < side; earlier++)
        if (options[earlier].type == options[side].type)
            return false;
    return options[side].type != NULL;
}

static bool serves(const wabc_boundary_type *type, const wabc_site *site) {
    const bool couplings[] = {
        [WABC_GHOST_COUPLING] = type->fill_ghosts != NULL,
        [WABC_RATE_COUPLING] = type->begin_stage != NULL,
        [WABC_IMPEDANCE_COUPLING] = type->visit_matrix != NULL,
        [WABC_ZONE_COUPLING] = type->find_terms != NULL,
        [WABC_FACE_COUPLING] = type->find_outside != NULL,
    };
    return couplings[site->coupling] && (type->physics ? type->physics : WABC_WAVE) & site->physics;
}

/* What an Euler host on a grid has that a boundary written for release 1.0 does not expect. */
static const char *novelty_of(const wabc_site *site) {
    return !site->flow || site->points         ? NULL
           : site->ndim == 1                   ? "flow in 1D"
           : site->reach > WABC_MAX_REACH      ? "a reach beyond 4"
           : site->mean_flow                   ? "a mean flow"
           : site->scheme->host.filter[0] != 0 ? "a filter"
                                               : NULL;
}

/* The same of finite elements. */
static const char *novelty_of_elements(const wabc_site *site) {
    return !site->shape                                 ? NULL
           : wabc_is_central(site->stepping)            ? "central differences"
           : site->integrator == WABC_GENERALISED_ALPHA ? "generalised alpha"
           : site->attenuation > 0                      ? "attenuation"
                                                        : site->shape->novelty;
}

/* With ghosts that follow from the host's own nodes. */
static bool closes_a_side(const wabc_boundary_type *type, const wabc_site *site) {
    return site->whole->closure[__builtin_ctz(site->sides)] != WABC_OPEN &&
           !(type->abilities & WABC_LEAVES_GHOSTS);
}

static wabc_status check_type(const wabc_boundary_type *type, const wabc_site *site) {
    if (!serves(type, site))
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it does not serve the %s", type->name,
                         site->scheme->name);
    if (!((type->geometries ? type->geometries : WABC_CARTESIAN) & site->geometry))
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it does not serve %s", type->name,
                         wabc_geometry_name(site->geometry));
    if (site->single && !site->points && !(type->abilities & WABC_TAKES_FLOAT))
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it does not take floats", type->name);
    if (novelty_of(site) && !(type->abilities & WABC_TAKES_ANY_FLOW))
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it does not take %s", type->name, novelty_of(site));
    if (novelty_of_elements(site) && !(type->abilities & WABC_TAKES_ANY_ELEMENTS))
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it does not take %s", type->name,
                         novelty_of_elements(site));
    const char *novelty = wabc_wave_novelty(site->wave_host);
    if (novelty && !(type->abilities & WABC_TAKES_ANY_WAVE))
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it does not take %s", type->name, novelty);
    if (site->scheme->host.holds_walls_still && closes_a_side(type, site))
        return WABC_FAIL(WABC_UNSTABLE,
                         "%s: stages that hold its ghosts still make waves grow, so it does not "
                         "serve WABC_WHOLE_STEPS. Name your Runge-Kutta method and call at every "
                         "stage; or name WABC_OWN_WALLS if you renew those ghosts yourself, or "
                         "WABC_ONE_STAGE if you read them once a step",
                         site->geometry == WABC_CYLINDRICAL && site->all_options[0] ? "the axis"
                                                                                    : type->name);
    if (site->wave_host->has_adjoint && !type->transpose_ghosts)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it has no transpose", type->name);
    if (site->domain && !(type->abilities & WABC_TAKES_DOMAIN))
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "%s: it serves only the grid's own sides, not a domain within it",
                         type->name);
    if (site->exterior && !type->get_microphones)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "%s: it knows nothing of sources and microphones outside", type->name);
    if (site->far_field && !type->get_far_field)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it has no far field", type->name);
    return wabc_blame(type, type->check ? type->check(site) : WABC_OK);
}

/* The whole grid first, and then this rank's block if it has a share in the boundary. */
static wabc_status check_all(const wabc_scheme *scheme, const wabc_options options[]) {
    const bool splits = scheme->site.link && !wabc_must_gather(scheme, options);
    for (int pass = 0; pass < 1 + splits; pass++) {
        for (int side = 0; side < WABC_MAX_SIDES; side++) {
            if (!is_first_of_its_type(options, side))
                continue;
            wabc_whole_grid view;
            const wabc_site site =
                wabc_site_for(scheme, options, options[side].type, pass == 0, &view);
            if (site.sides)
                WABC_TRY(check_type(options[side].type, &site));
        }
    }
    return WABC_OK;
}

static wabc_status set_up_group(const wabc_scheme *scheme, wabc_arrangement *next, bool open) {
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        if (!is_first_of_its_type(next->options, side) ||
            (wabc_closure_of(&next->options[side]) == WABC_OPEN) != open)
            continue;
        const wabc_boundary_type *type = next->options[side].type;
        wabc_whole_grid view;
        const wabc_site site =
            wabc_site_for(scheme, next->options, type, next->whole != NULL, &view);
        wabc_instance *instance = &next->instances[next->instance_count++];
        *instance = (wabc_instance){.type = type, .active = site.sides != 0};
        for (int other = side; other < WABC_MAX_SIDES; other++)
            instance->sides |= site.all_options[other] ? 1U << other : 0;
        if (!instance->active || (next->is_waiting && type->abilities & WABC_SETS_UP_LATE))
            continue;
        WABC_TRY(wabc_blame(type, type->setup(&site, &instance->state)));
        if (site.coupling == WABC_RATE_COUPLING && type->state_size)
            instance->state_size = type->state_size(instance->state);
        if (scheme->host.waves.has_adjoint && type->tape_size)
            instance->tape_size = type->tape_size(instance->state);
        next->state_size += instance->state_size;
        next->tape_size += instance->tape_size;
    }
    return WABC_OK;
}

static bool are_all_set(const wabc_scheme *scheme, const wabc_options options[]) {
    for (int side = 0; side < 2 * scheme->site.ndim; side++)
        if (scheme->sides & 1U << side && !options[side].type)
            return false;
    return true;
}

static wabc_status set_up_all(const wabc_scheme *scheme, wabc_arrangement *next) {
    WABC_TRY(check_all(scheme, next->options));
    if (!are_all_set(scheme, next->options))
        return WABC_OK;
    if (wabc_must_gather(scheme, next->options))
        WABC_TRY(wabc_plan_gathering(scheme, next));
    WABC_TRY(set_up_group(scheme, next, true));
    next->open_count = next->instance_count;
    WABC_TRY(set_up_group(scheme, next, false));
    if (scheme->host.incident.function)
        WABC_TRY(wabc_rim_create(&scheme->site, next->options, &next->rim));
    WABC_TRY(wabc_arrivals_create(&scheme->site, &scheme->host.plane_waves, next->instances[0].type,
                                  next->instances[0].state, &next->arrivals));
    if (scheme->site.points)
        WABC_TRY(wabc_point_work_create(scheme, next));
    WABC_TRY(wabc_keeper_create(
        &scheme->progress.keeping, next->state_size, scheme->site.dt,
        scheme->site.points ? wabc_point_work_longest_step(&scheme->site, next) : scheme->site.dt,
        &next->keeper));
    const int vectors = scheme->site.single ? 2 : scheme->site.points ? 1 : 0;
    if (vectors * wabc_arrangement_host_size(next) == 0)
        return WABC_OK;
    next->staging = wabc_allocate(vectors * next->state_size, sizeof(double));
    return next->staging ? WABC_OK : WABC_NO_MEMORY;
}

void wabc_arrangement_release(wabc_arrangement *arrangement) {
    for (int i = 0; i < arrangement->instance_count; i++) {
        const wabc_instance *instance = &arrangement->instances[i];
        if (instance->state)
            (instance->type->destroy ? instance->type->destroy : wabc_free)(instance->state);
    }
    wabc_keeper_release(&arrangement->keeper);
    wabc_point_work_release(&arrangement->work);
    wabc_arrivals_release(&arrangement->arrivals);
    wabc_free(arrangement->rim.values);
    wabc_free(arrangement->staging);
    wabc_free(arrangement->follower.state);
    wabc_free(arrangement->whole);
}

/* Designs probe the edges of floating point, as LAPACK does, so the host's traps are held. */
static wabc_status build(wabc_scheme *scheme, const wabc_options options[WABC_MAX_SIDES],
                         const wabc_restart *restart, wabc_arrangement *next) {
    *next = (wabc_arrangement){0};
    memcpy(next->options, options, sizeof next->options);
    const wabc_restart *const earlier = scheme->site.restart;
    scheme->site.restart = restart;
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    const wabc_status status = wabc_link_agree(scheme->site.link, set_up_all(scheme, next));
    wabc_cpu_restore_mode(mode);
    scheme->site.restart = earlier;
    return status;
}

/* Ranks that have chosen differently all build again, with one rank's choices. */
static wabc_status build_alike(wabc_scheme *scheme, const wabc_options options[WABC_MAX_SIDES],
                               const wabc_restart *restart, wabc_arrangement *next) {
    wabc_restart common;
    int disputed = -1;
    WABC_TRY(build(scheme, options, restart, next));
    WABC_TRY(wabc_compare_choices(&scheme->site, next, &common, &disputed));
    if (disputed < 0)
        return WABC_OK;
    wabc_arrangement_release(next);
    WABC_TRY(build(scheme, options, &common, next));
    WABC_TRY(wabc_compare_choices(&scheme->site, next, &common, &disputed));
    return disputed < 0 ? WABC_OK
                        : WABC_FAIL(WABC_BAD_ARGUMENT,
                                    "%s: its choices for side %s are not the same on all ranks, "
                                    "even when site->restart gives them",
                                    options[disputed].type->name, wabc_side_name(disputed));
}

wabc_status wabc_arrangement_create(wabc_scheme *scheme, const wabc_options options[WABC_MAX_SIDES],
                                    const wabc_restart *restart, wabc_arrangement *next) {
    const wabc_status status = build_alike(scheme, options, restart, next);
    if (status != WABC_OK)
        wabc_arrangement_release(next);
    return status;
}

/* Until the host has said all, a dear design might be made in vain. Ranks must compare theirs,
 * which only a collective call can do; and a scheme that has run keeps what it can of its own. */
static bool may_wait(const wabc_scheme *scheme, const wabc_options options[]) {
    bool is_dear = false;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        is_dear |= options[side].type && options[side].type->abilities & WABC_SETS_UP_LATE;
    return is_dear && are_all_set(scheme, options) && !scheme->site.link && !scheme->site.restart &&
           !scheme->progress.started;
}

/* So that their faults come from the call that causes them. */
static wabc_status try_the_others(const wabc_scheme *scheme, wabc_arrangement trial) {
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    wabc_status status = check_all(scheme, trial.options);
    for (int open = 1; open >= 0 && status == WABC_OK; open--)
        status = set_up_group(scheme, &trial, open);
    wabc_arrangement_release(&trial);
    wabc_cpu_restore_mode(mode);
    return status;
}

static void replace(wabc_scheme *scheme, const wabc_arrangement *next) {
    wabc_scheme_gather_gradient(scheme);
    wabc_arrangement_release(&scheme->arrangement);
    scheme->arrangement = *next;
    scheme->progress.tape = NULL; /* its size may have changed */
}

static wabc_status set_up_now(wabc_scheme *scheme, const wabc_options options[WABC_MAX_SIDES]) {
    wabc_arrangement next;
    WABC_TRY(wabc_arrangement_create(scheme, options, scheme->site.restart, &next));
    replace(scheme, &next);
    return WABC_OK;
}

wabc_status wabc_scheme_arrange_now(wabc_scheme *scheme) {
    return set_up_now(scheme, scheme->arrangement.options);
}

wabc_status wabc_scheme_arrange(wabc_scheme *scheme, const wabc_options options[WABC_MAX_SIDES]) {
    WABC_TRY(wabc_require_same_on_all_ranks(scheme, options));
    if (!may_wait(scheme, options))
        return set_up_now(scheme, options);
    wabc_arrangement next = {.is_waiting = true};
    memcpy(next.options, options, sizeof next.options);
    WABC_TRY(try_the_others(scheme, next));
    replace(scheme, &next);
    return WABC_OK;
}

static void place(const wabc_scheme *scheme, const wabc_options *chosen, unsigned sides,
                  wabc_options options[]) {
    wabc_options own = *chosen;
    const wabc_boundary_type *type = own.type;
    while (type && !serves(type, &scheme->site))
        type = type->variant;
    own.type = type ? type : own.type;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        options[side] = sides & 1U << side ? own : scheme->arrangement.options[side];
}

/* Ends the message of a refusal with the boundaries that would have been accepted. */
static wabc_status suggest_others(const wabc_scheme *scheme, unsigned sides) {
    char message[WABC_MESSAGE_SIZE];
    wabc_text text = {message, sizeof message, 0};
    wabc_text_add(&text, "%s", wabc_last_error());
    const char *separator = "; these boundaries fit: ";
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    for (int i = 0; wabc_registry_at(i); i++) {
        const wabc_options defaults = {.type = wabc_registry_at(i)};
        wabc_options options[WABC_MAX_SIDES];
        place(scheme, &defaults, sides, options);
        if (check_all(scheme, options) != WABC_UNSUPPORTED) {
            wabc_text_add(&text, "%s%s", separator, defaults.type->name);
            separator = ", ";
        }
    }
    wabc_cpu_restore_mode(mode);
    return wabc_fail(WABC_UNSUPPORTED, "%s", message);
}

wabc_status wabc_scheme_attach(wabc_scheme *scheme, wabc_boundary *boundary, unsigned sides) {
    WABC_NOT_NULL(scheme);
    WABC_TRY(wabc_scheme_require_unstarted(scheme, __func__));
    WABC_TRY(wabc_link_agree(scheme->site.link,
                             boundary
                                 ? wabc_scheme_resolve_sides(scheme, __func__, &sides)
                                 : WABC_FAIL(WABC_BAD_ARGUMENT, "%s: boundary is NULL", __func__)));
    WABC_NOT_NULL(boundary);

    wabc_options options[WABC_MAX_SIDES];
    place(scheme, &boundary->options, sides, options);
    const wabc_status status = wabc_scheme_arrange(scheme, options);
    if (status == WABC_OK)
        boundary->attached = true;
    return status == WABC_UNSUPPORTED ? suggest_others(scheme, sides) : status;
}
