/* Far fields, inflows and outflows on the faces of any mesh.
 *
 * Each face meets the gas inside with a gas outside, so that waves leave freely. A far field has
 * the target outside. The others have the target plus a memory, which relaxes towards the gas that
 * would meet the target if it were outside. So they hold the target on average, and reflect sound
 * of frequency s by K / (2 s + K), as Poinsot and Lele's conditions do. */
#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/targets/options.h"
#include "gas/riemann.h"
#include "grid/setting.h"
#include "numerics/runge_kutta.h"

/* K goes with 1 - M^2, but a choked outflow must still feel a rise of the pressure outside. */
static const double least_subsonic_share = 0.2;

/* No step of the relaxation aims below this share of a density or pressure. */
static const double least_share = 0.1;

/* Of K, which every explicit method follows. */
static const double most_relaxation_per_step = 2;

/* A far field is an outflow with neither targets nor memory. */
typedef enum { INFLOW, OUTFLOW, EITHER } role;

typedef struct {
    role role;
    wabc_targets targets;
    int field_count;
    bool is_linear;
    double relaxation; /* K / (c (1 - M^2)) */
    double longest_step;
    double transverse; /* NAN for the normal Mach number */
} patch;

/* One face. The host's gas is `base` plus a departure, and so is its `target`. For a
 * linearised host the base is 0, and the coefficients are the mean's. */
typedef struct {
    wabc_face_frame frame;
    bool is_inflow;
    double mean[WABC_MAX_FIELDS], base[WABC_MAX_FIELDS], target[WABC_MAX_FIELDS];
    double inside[WABC_MAX_FIELDS], outside[WABC_MAX_FIELDS], met[WABC_MAX_FIELDS];
    double speed; /* outwards */
} face;

static void read_face(const patch *self, const wabc_batch *batch, int i, face *own) {
    const int ndim = self->targets.ndim, p = ndim + 1;
    own->frame = (wabc_face_frame){.ndim = ndim, .fluid = self->targets.fluid};
    for (int axis = 0; axis < ndim; axis++)
        own->frame.normal[axis] = batch->normal[axis][i];
    for (int f = 0; f <= p; f++)
        own->mean[f] = batch->mean[f][i];
    own->is_inflow = self->role == EITHER
                         ? wabc_targets_enter(&self->targets, own->mean, own->frame.normal)
                         : self->role == INFLOW;
    wabc_targets_apply(&self->targets, own->is_inflow, own->mean, own->frame.normal, own->target);
    for (int f = 0; f <= p; f++) {
        own->inside[f] = self->is_linear ? batch->departure[f][i] : batch->flow[f][i];
        own->base[f] = own->inside[f] - batch->departure[f][i]; /* with any incoming wave */
        own->target[f] += own->base[f] - own->mean[f];
        own->outside[f] =
            own->target[f] + (batch->memory ? batch->memory[f * batch->count + i] : 0);
    }
    for (int f = 0; !self->is_linear && f <= p; f += p)
        own->outside[f] = fmax(own->outside[f], least_share * own->inside[f]);
}

/* What drives incoming sound, p - rho c u_n, along the face: its drift, and the divergence. */
static double transverse_drive(const patch *self, const wabc_batch *batch, int i, const face *own,
                               const wabc_boundary_gas *gas) {
    const int ndim = self->targets.ndim;
    const double *normal = own->frame.normal,
                 *velocity = (self->is_linear ? own->mean : own->met) + 1;
    const double impedance = gas->density * gas->sound;
    double divergence = 0, drift = 0;
    for (int axis = 0; axis < ndim; axis++) {
        double normal_slope = 0;
        for (int k = 0; k < ndim; k++)
            normal_slope += normal[k] * batch->slope[axis][1 + k][i];
        divergence += batch->slope[axis][1 + axis][i] - normal[axis] * normal_slope;
        drift += (velocity[axis] - own->speed * normal[axis]) *
                 (batch->slope[axis][ndim + 1][i] - impedance * normal_slope);
    }
    const double share = wabc_transverse_share(self->transverse, false, own->speed / gas->sound);
    return -drift - share * impedance * gas->sound * divergence;
}

/* Changes the gas on the face into one that meets the target. */
static void find_goal(const patch *self, const face *own, const wabc_boundary_gas *gas,
                      double goal[]) {
    const int ndim = self->targets.ndim, p = ndim + 1;
    const wabc_hold hold = own->is_inflow ? self->targets.inflow : WABC_HOLD_PRESSURE;
    wabc_correction change = wabc_targets_correct(&self->targets, hold, gas);
    /* Gas that flows back must come from rest at the pressure outside, or it would bring energy. */
    if (!own->is_inflow && !self->is_linear && own->speed < 0)
        change.pressure -= gas->density * own->speed * own->speed / 2;
    for (int f = 0; f <= p; f++)
        goal[f] = own->met[f] + (f > 0 && f < p ? change.tangential[f - 1] : 0);
    if (!self->is_linear) {
        wabc_compress_from_outside(&own->frame,
                                   fmax(goal[p] + change.pressure, least_share * goal[p]), goal);
        goal[0] *= fmax(1 + change.density / own->met[0], least_share);
        return;
    }
    goal[0] += change.density + change.pressure / (gas->sound * gas->sound);
    goal[p] += change.pressure;
    for (int axis = 0; axis < ndim; axis++)
        goal[1 + axis] -= change.pressure / (gas->density * gas->sound) * gas->normal[axis];
}

static void write_memory_rate(const patch *self, const wabc_batch *batch, int i, const face *own) {
    const int ndim = self->targets.ndim, p = ndim + 1;
    const double *local = self->is_linear ? own->mean : own->met, *normal = own->frame.normal,
                 *target = self->is_linear ? own->mean : own->target;
    double departure[WABC_MAX_FIELDS] = {0}, goal[WABC_MAX_FIELDS] = {0};
    for (int f = 0; f <= p; f++)
        departure[f] = own->met[f] - own->target[f];
    const wabc_boundary_gas gas = {target, departure, normal, local[0],
                                   wabc_sound_speed(own->frame.fluid, local[0], local[p])};
    find_goal(self, own, &gas, goal);

    const double mach = own->speed / gas.sound,
                 rate =
                     wabc_relaxation_rate(self->relaxation, gas.sound, mach, least_subsonic_share) /
                     2;
    /* An implicit step of any length goes no further than the goal. */
    const double ease = isinf(batch->span) ? 0 : 1 / (1 + 2 * rate * batch->span);
    const bool is_imposed = wabc_along(ndim, target + 1, normal) <=
                            -wabc_sound_speed(own->frame.fluid, target[0], target[p]);
    const double drive = batch->slope[0] && !own->is_inflow && mach >= 0 && mach < 1
                             ? transverse_drive(self, batch, i, own, &gas) / 2
                             : 0;
    for (int f = 0; f <= p; f++)
        batch->memory_rate[f * batch->count + i] =
            (rate * ((is_imposed ? own->target[f] : goal[f]) - own->outside[f]) +
             drive * (f == 0  ? 1 / (gas.sound * gas.sound)
                      : f < p ? -normal[f - 1] / (gas.density * gas.sound)
                              : 1)) *
            ease;
}

static void find_outside(const void *state, const wabc_batch *batch) {
    const patch *self = state;
    const int p = self->targets.ndim + 1;
    face own = {0};
    for (int i = 0; i < batch->count; i++) {
        read_face(self, batch, i, &own);
        own.speed = self->is_linear ? wabc_meet_perturbations(&own.frame, own.mean, own.inside,
                                                              own.outside, own.met)
                                    : wabc_meet_gases(&own.frame, own.inside, own.outside, own.met);
        for (int f = 0; f < self->field_count; f++)
            batch->out[f][i] = f <= p           ? own.met[f] - own.base[f]
                               : own.speed >= 0 ? batch->departure[f][i]
                                                : 0;
        if (batch->memory)
            write_memory_rate(self, batch, i, &own);
    }
}

static int memory_rows(const void *state, unsigned sides) {
    (void)sides;
    return ((const patch *)state)->targets.ndim + 2;
}

static bool needs_slope(const void *state, unsigned sides, int axis, int field) {
    (void)sides, (void)axis, (void)field;
    return ((const patch *)state)->transverse > 0;
}

static wabc_status require_entering(const wabc_site *site, const wabc_targets *targets) {
    const wabc_points *faces = site->points;
    for (int64_t n = 0; !isnan(targets->velocity[0]) && n < faces->count; n++) {
        double normal[3] = {0};
        for (int axis = 0; axis < site->ndim; axis++)
            normal[axis] = faces->normals[axis * faces->count + n];
        if (wabc_along(site->ndim, targets->velocity, normal) > 1e-6 * site->fastest[0])
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "the velocity leaves through face %lld; normals must point out of the "
                             "domain, and `characteristic` serves a patch with flow both ways",
                             (long long)n);
    }
    return WABC_OK;
}

static wabc_status setup(const wabc_site *site, role own_role, void **state) {
    patch *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    const wabc_options *options = site->options[0];
    *self =
        (patch){.role = own_role,
                .field_count = site->field_count,
                .is_linear = site->flow->variables == WABC_PERTURBATIONS,
                .relaxation = wabc_options_get_or(options, "relaxation", 0) / site->points->length,
                .transverse = wabc_options_get(options, "transverse")};
    WABC_TRY(wabc_targets_read(site, options, site->points->area, &self->targets));
    if (own_role == INFLOW)
        WABC_TRY(require_entering(site, &self->targets));
    if (own_role == EITHER && !isnan(self->targets.mass_flux))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "a mass flow needs a patch of its own, with `inflow`");
    self->longest_step = most_relaxation_per_step / (self->relaxation * site->fastest[0]);
    if (site->dt > self->longest_step && !wabc_steps_backwards(site->integrator))
        return WABC_FAIL(WABC_UNSTABLE,
                         "dt = %g is too long a step for this relaxation over the length %g; the "
                         "limit is %.3g",
                         site->dt, site->points->length, self->longest_step);
    return WABC_OK;
}

static wabc_status setup_inflow(const wabc_site *site, void **state) {
    return setup(site, INFLOW, state);
}

static wabc_status setup_outflow(const wabc_site *site, void **state) {
    return setup(site, OUTFLOW, state);
}

static wabc_status setup_either(const wabc_site *site, void **state) {
    return setup(site, EITHER, state);
}

static double longest_step(const void *state) {
    return ((const patch *)state)->longest_step;
}

static const wabc_point_slots slots = {.longest_step = longest_step};

#define ON_A_PATCH(first_option, count)                                                            \
    .size = sizeof(wabc_boundary_type), .option_size = sizeof(wabc_option),                        \
    .options = wabc_target_options + (first_option), .option_count = (count),                      \
    .geometries = WABC_PATCH, .physics = WABC_EULER, .find_outside = find_outside,                 \
    .needs_slope = needs_slope, .point_slots = &slots

const wabc_boundary_type wabc_far_field = {
    ON_A_PATCH(0, 0),
    .name = "far-field",
    .help = "Riemann invariants on the faces of any mesh, for flow at any speed",
    .setup = setup_outflow,
};

const wabc_boundary_type wabc_inflow = {
    ON_A_PATCH(WABC_FIRST_INFLOW_OPTION, WABC_TARGET_OPTIONS - WABC_FIRST_INFLOW_OPTION),
    .name = "inflow",
    .help = "faces that hold a velocity, total conditions or a mass flow, and let sound out",
    .setup = setup_inflow,
    .memory_rows = memory_rows,
};

const wabc_boundary_type wabc_outflow = {
    ON_A_PATCH(0, WABC_OUTFLOW_OPTIONS),
    .name = "outflow",
    .help = "faces that hold a pressure, and let sound and vortices out",
    .setup = setup_outflow,
    .memory_rows = memory_rows,
};

const wabc_boundary_type wabc_patch_characteristic = {
    ON_A_PATCH(0, WABC_TARGET_OPTIONS),
    .name = "characteristic",
    .setup = setup_either,
    .memory_rows = memory_rows,
};
