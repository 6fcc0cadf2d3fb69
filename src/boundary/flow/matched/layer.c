#include "boundary/flow/matched/layer.h"

#include "base/error.h"
#include "boundary/flow/layer_law.h"
#include "boundary/flow/matched/plan.h"

typedef struct {
    wabc_flow_layer layer; /* first, for the engine */
    wabc_flow_design designs[WABC_MAX_SIDES];
    double durations[WABC_MAX_SIDES];
} designed;

static void write_profile(const wabc_site *site, int side, const wabc_flow_task *task,
                          const wabc_flow_design *design, wabc_flow_layer *layer) {
    const double rate = site->fastest[side] / site->spacing[side / 2];
    wabc_flow_profile *profile = &layer->profiles[side];
    double damping[WABC_MAX_FLOW_NODES][WABC_FLOW_TAPS];
    wabc_flow_design_damping(task, design, damping);
    for (int j = 0; j < design->count; j++) {
        const double *own = design->nodes[j], scale = 1 / own[WABC_KAPPA];
        profile->scale[j] = scale;
        profile->absorbed[j] = (j ? profile->absorbed[j - 1] : 0) +
                               own[WABC_SIGMA] * own[WABC_KAPPA] / (1 - task->mach * task->mach);
        profile->mu[j] = profile->beta * (1 - scale);
        profile->sigma[j] = rate * own[WABC_SIGMA];
        profile->alpha[j] = rate * own[WABC_ALPHA];
        for (int tap = 0; tap <= 2 * site->reach; tap++)
            profile->damping[tap][j] = rate * scale * damping[j][tap];
    }
    layer->engine.width[side] = design->count;
}

/* A side that no flow crosses needs the memory of the pressure and the normal velocity alone. */
static void plan_groups(const wabc_site *site, wabc_flow_layer *layer) {
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    wabc_flow_engine *engine = &layer->engine;
    const unsigned flowing = wabc_flowing_axes(&gas), all_fields = (1U << gas.field_count) - 1;
    for (int axis = 0; axis < gas.ndim; axis++) {
        engine->groups |= 1U << (1U << axis);
        if (!wabc_set_has(flowing, axis) && !gas.nonlinear && !site->mean_flow)
            engine->omitted[1U << axis] = all_fields & ~(2U << axis | 2U << gas.ndim);
    }
    for (unsigned set = 1; set < WABC_FLOW_GROUPS; set++) {
        if (set & ~layer->drifting || set & layer->closed)
            continue;
        engine->groups |= 1U << set;
        engine->levelled |= 1U << set;
    }
}

/* From the tasks' limits, which every rank knows for every side. */
static double stiffness_of(const wabc_site *site, const wabc_flow_task tasks[]) {
    double fastest[3] = {0};
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->all_options[side])
            fastest[side / 2] =
                (tasks[side].most_sigma / (1 - fabs(tasks[side].mach)) + tasks[side].most_gamma) *
                site->fastest[side] / site->spacing[side / 2];
    return fastest[0] + fastest[1] + fastest[2];
}

wabc_status wabc_designed_flow_create(const wabc_site *site, bool is_attempt, void **state) {
    designed *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    wabc_flow_task tasks[WABC_MAX_SIDES];
    WABC_TRY(wabc_flow_plan_sides(site, is_attempt, tasks, self->designs));
    wabc_flow_layer *layer = &self->layer;
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    wabc_flow_layer_begin(site, wabc_drifting_axes(&gas), layer);
    plan_groups(site, layer);
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        write_profile(site, side, &tasks[side], &self->designs[side], layer);
        self->durations[side] = wabc_flow_duration(site, side);
    }
    layer->has_real_stretch = layer->engine.subsonic_only = layer->engine.only_drifts = true;
    layer->engine.stiffness = stiffness_of(site, tasks);
    return wabc_flow_engine_create(site, &layer->engine);
}

static void report(const void *state, int side, wabc_report *report) {
    const designed *self = state;
    wabc_flow_report(state, side, report);
    report->bytes += sizeof *self - sizeof self->layer.engine;
    report->error_bound = self->designs[side].bound;
    report->resolution = self->designs[side].resolution;
    report->method = "matched";
    report->duration = self->durations[side];
}

static int get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    return wabc_flow_design_to_choices(&((const designed *)state)->designs[side], choices);
}

const wabc_boundary_type wabc_designed_flow_layer = {
    .report = report,
    .get_choices = get_choices,
    WABC_FLOW_METHODS,
};
