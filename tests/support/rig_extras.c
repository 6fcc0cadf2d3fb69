/* What the rig's wave hosts have from <waveabc/waves.h> and <waveabc/adjoint.h>. */
#include <stdlib.h>

#include "base/error.h"
#include "support/rig.h"

/* Array `number` of the medium, from 7/8 to 1, ghosts and all. */
static void write_noise(const rig *self, int number, double *values) {
    for (int64_t n = 0, node[3]; n < self->size; n++) {
        rig_owns(self, n, node);
        values[n] = 0.9375 + rig_noise(node[0] + 100 * node[1] + 10000 * node[2], number) / 16;
    }
}

static void write_incident(void *context, double time, const int64_t first[3],
                           const int64_t count[3], double values[]) {
    (void)context;
    for (int64_t k = first[2]; k < first[2] + count[2]; k++)
        for (int64_t j = first[1]; j < first[1] + count[1]; j++)
            for (int64_t i = first[0]; i < first[0] + count[0]; i++)
                *values++ = rig_noise(i + 100 * j + 10000 * k, (int64_t)(8 * time)) / 64;
}

static wabc_status describe(const rig *self, const double *const arrays[4]) {
    const unsigned extras = self->setup->extras;
    double gaps[20];
    for (int n = 0; n < COUNT(gaps); n++)
        gaps[n] = 1.25 + rig_noise(n, 0) / 4;
    if (extras & RIG_GAPS)
        WABC_TRY(
            wabc_scheme_set_spacing(self->scheme, (const double *[]){gaps, gaps + 1, NULL}, NULL));
    if (extras & RIG_DENSITY)
        WABC_TRY(wabc_scheme_set_medium(self->scheme, arrays[0], arrays + 1));
    if (extras & RIG_WEIGHTS)
        WABC_TRY(wabc_scheme_set_weights(self->scheme, (double[]){1.15, -0.05}));
    if (extras & RIG_LOSS) {
        WABC_TRY(wabc_scheme_set_friction_field(self->scheme, arrays[1]));
        WABC_TRY(wabc_scheme_set_relaxation(self->scheme, 2, (double[]){1, 8},
                                            (double[]){0.1, 0.05},
                                            (const double *[]){arrays[2], NULL}));
    }
    if (extras & RIG_INCIDENT)
        WABC_TRY(wabc_scheme_set_incident(self->scheme, write_incident, NULL));
    return extras & RIG_BACKWARDS ? wabc_scheme_enable_adjoint(self->scheme) : WABC_OK;
}

wabc_status rig_describe_extras(const rig *self) {
    if (!self->setup->extras)
        return WABC_OK;
    double *values = allocate(4 * self->size, sizeof *values);
    const double *arrays[4];
    for (int n = 0; n < 4; n++) {
        write_noise(self, n, values + n * self->size);
        arrays[n] = values + n * self->size;
    }
    const wabc_status status = describe(self, arrays);
    free(values);
    return status;
}

double rig_gradient(rig *self) {
    enum { STEPS = 6 };
    int64_t tape_size = 0;
    require(wabc_scheme_get_tape_size(self->scheme, &tape_size));
    double *tape = allocate(STEPS * tape_size + 1, sizeof *tape),
           *values = allocate(5 * self->size, sizeof *values);
    const rig_case *setup = self->setup;
    rig_case forwards = *setup;
    forwards.extras &= ~(unsigned)RIG_BACKWARDS;
    for (int n = 0; n < 2 * STEPS; n++) {
        if (n % STEPS == 0)
            require(wabc_scheme_reset(self->scheme));
        self->setup = n < STEPS ? &forwards : setup;
        require(wabc_scheme_set_tape(self->scheme,
                                     tape + (n < STEPS ? n : 2 * STEPS - 1 - n) * tape_size));
        rig_advance(self, 1);
    }
    double *const gradients[4] = {values, values + self->size, values + 2 * self->size,
                                  values + 3 * self->size};
    require(wabc_scheme_add_gradient(self->scheme, gradients[0], gradients + 1));
    double sum = 0, *direction = values + 4 * self->size;
    for (int array = 0; array < 4; array++) {
        write_noise(self, 4 + array, direction);
        for (int64_t n = 0; n < self->size; n++)
            sum += gradients[array][n] * (direction[n] - 0.9375);
    }
    free(tape);
    free(values);
    return sum;
}
