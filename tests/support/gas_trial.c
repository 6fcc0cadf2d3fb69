#include "support/gas_trial.h"

#include <stdlib.h>
#include <string.h>

#include "common/support.h"

enum { STEPS_BETWEEN_LOOKS = 4 };

static void pulse_and_vortex(int ndim, const double point[3], double fields[]) {
    const double x = point[0] / 2.5, y = point[1] / 2.5, z = point[2] / 2.5;
    const double hump = exp(-(x * x + y * y + z * z) / 2);
    fields[1] = -y * hump / 2;
    fields[2] = x * hump / 2;
    fields[0] = fields[ndim + 1] = hump;
}

void gas_pulse(int ndim, const double point[3], double fields[]) {
    fields[0] = fields[ndim + 1] =
        exp2(-smaller(200, (point[0] * point[0] + point[1] * point[1] + point[2] * point[2]) / 9));
}

const gas_problem gas_strip = {2,
                               3,
                               {60, 24},
                               {1, 1, 1},
                               {0.5},
                               0.02,
                               0.5,
                               .integrator = WABC_RK4,
                               .sides = {[2] = BOX_PERIODIC, BOX_PERIODIC},
                               .start = gas_pulse};

static gas_problem with_start(const gas_problem *problem) {
    gas_problem own = *problem;
    own.start = own.start || own.source ? own.start : pulse_and_vortex;
    return own;
}

/* Between two open sides it is periodic, and a single one moves out and becomes a wall. */
static gas_host create_large(const gas_problem *problem, double until) {
    gas_problem large = with_start(problem);
    memset(large.specs, 0, sizeof large.specs);
    large.declares_jet = false;
    if (large.integrator == WABC_WHOLE_STEPS || large.integrator == WABC_OWN_WALLS)
        large.integrator = WABC_RK4;
    for (int axis = 0, low = 0; axis < problem->ndim; axis++, low += 2) {
        const double fastest = !problem->is_silent + fabs(problem->velocity[axis]) + problem->jet +
                               (axis == 1) * fabs(problem->turning) / 2;
        const int64_t margin = (int64_t)(fastest * until / 2 / problem->spacing[axis]) + 10;
        const bool opens[2] = {problem->sides[low] == BOX_OPEN && !(problem->axisymmetric && !axis),
                               problem->sides[low + 1] == BOX_OPEN};
        large.middle[axis] = gas_middle(problem, axis) + (double)(opens[0] * margin);
        for (int high = 0; high < 2; high++) {
            large.nodes[axis] += opens[high] * margin;
            if (opens[high])
                large.sides[low + high] = opens[1 - high] ? BOX_PERIODIC : BOX_NEUMANN;
        }
    }
    gas_host host;
    require(gas_host_create(&large, NULL, &host));
    return host;
}

static void compare(const gas_host *own, const gas_host *large, double *error, double *norm) {
    const gas_problem *problem = &own->problem;
    double difference = 0, size = 0;
    for (int64_t n = 0; n < gas_node_count(problem); n += problem->nodes[0]) {
        int64_t there[3];
        gas_node_indices(problem, n, there);
        for (int axis = 0; axis < problem->ndim; axis++)
            there[axis] += llround(gas_middle(&large->problem, axis) - gas_middle(problem, axis));
        for (int f = 0; f < problem->ndim + 2; f++) {
            const double *row = gas_host_at(own, f, n), *exact = gas_host_at_node(large, f, there);
            for (int64_t i = 0; i < problem->nodes[0]; i++) {
                difference += (row[i] - exact[i]) * (row[i] - exact[i]);
                size += exact[i] * exact[i];
            }
        }
    }
    *error = larger(*error, sqrt(difference));
    *norm = larger(*norm, sqrt(size));
}

gas_trial gas_trial_create(const gas_problem *problem, const char *spec, double until) {
    const gas_problem own = with_start(problem);
    gas_trial self = {.large = create_large(problem, until)};
    require(gas_host_create(&own, spec, &self.own));
    compare(&self.own, &self.large, &self.error, &self.norm);
    return self;
}

void gas_trial_advance(gas_trial *self, int64_t steps) {
    for (int64_t step = 0; step < steps; step++) {
        require(gas_host_step(&self->own));
        require(gas_host_step(&self->large));
        compare(&self->own, &self->large, &self->error, &self->norm);
    }
}

double gas_trial_finish(gas_trial *self) {
    gas_host_destroy(&self->own);
    gas_host_destroy(&self->large);
    return self->error / self->norm;
}

void gas_measure(const gas_problem *problem, double until, int count, const char *const specs[],
                 double errors[], wabc_report reports[]) {
    const gas_problem own = with_start(problem);
    gas_host large = create_large(problem, until), *hosts = allocate(count, sizeof *hosts);
    double norm = 0;
    for (int n = 0; n < count; n++) {
        require(gas_host_create(&own, specs[n], &hosts[n]));
        errors[n] = 0;
        wabc_report report = {.size = sizeof report};
        require(wabc_scheme_get_report(hosts[n].scheme, WABC_ALL_SIDES, &report));
        if (reports)
            reports[n] = report;
    }
    while (large.time < until) {
        for (int n = 0; n < count; n++) {
            if (large.step % STEPS_BETWEEN_LOOKS == 0)
                compare(&hosts[n], &large, &errors[n], &norm);
            require(gas_host_step(&hosts[n]));
        }
        require(gas_host_step(&large));
    }
    for (int n = 0; n < count; n++) {
        errors[n] /= norm;
        gas_host_destroy(&hosts[n]);
    }
    gas_host_destroy(&large);
    free(hosts);
}
