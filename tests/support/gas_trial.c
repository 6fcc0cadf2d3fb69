#include "support/gas_trial.h"

#include "common/support.h"

static void start(const gas_host *host) {
    const int64_t *nodes = host->problem.nodes;
    for (int64_t j = 0, n = 0; j < nodes[1]; j++) {
        for (int64_t i = 0; i < nodes[0]; i++, n++) {
            const double x = ((double)i - (double)(nodes[0] - 1) / 2) / 2.5,
                         y = ((double)j - (double)(nodes[1] - 1) / 2) / 2.5;
            const double hump = exp(-(x * x + y * y) / 2);
            *gas_host_at(host, 0, n) = *gas_host_at(host, 3, n) = hump;
            *gas_host_at(host, 1, n) = -y * hump / 2;
            *gas_host_at(host, 2, n) = x * hump / 2;
        }
    }
}

gas_trial gas_trial_create(const gas_problem *problem, const char *spec, double until) {
    const double fastest = 1 + hypot(problem->velocity[0], problem->velocity[1]) + problem->jet;
    gas_trial self = {.margin = (int64_t)(fastest * until / 2) + 4};
    gas_problem large = *problem;
    for (int side = 0; side < 4; side++) {
        large.sides[side] = BOX_PERIODIC;
        large.nodes[side / 2] += self.margin;
    }
    if (large.integrator == WABC_WHOLE_STEPS)
        large.integrator = WABC_RK4;
    require(gas_host_create(problem, spec, &self.own));
    require(gas_host_create(&large, NULL, &self.large));
    start(&self.own);
    start(&self.large);
    self.first_norm = gas_host_norm(&self.own);
    return self;
}

void gas_trial_advance(gas_trial *self, int64_t steps) {
    const int64_t count = gas_node_count(&self->own.problem), row = self->own.problem.nodes[0];
    for (int64_t step = 0; step < steps; step++) {
        require(gas_host_step(&self->own));
        require(gas_host_step(&self->large));
        double sum = 0;
        for (int64_t n = 0; n < count; n++) {
            const int64_t there =
                n % row + self->margin + (n / row + self->margin) * (row + 2 * self->margin);
            for (int f = 0; f < 4; f++)
                sum +=
                    pow(*gas_host_at(&self->own, f, n) - *gas_host_at(&self->large, f, there), 2);
        }
        self->error = larger(self->error, sqrt(sum / 4 / (double)count) / self->first_norm);
    }
}

double gas_trial_finish(gas_trial *self) {
    gas_host_destroy(&self->own);
    gas_host_destroy(&self->large);
    return self->error;
}
