#include "core/incoming/plane_waves.h"

#include <string.h>

#include "base/error.h"
#include "numerics/time_rule.h"
#include "numerics/vector.h"

static wabc_status list_echoes(const wabc_plane_wave *wave, const wabc_boundary_type *type,
                               const void *state, wabc_arrivals *self) {
    wabc_echo paths[WABC_MAX_ECHOES] = {{.sign = 1}};
    int count = 1;
    memcpy(paths[0].direction, wave->direction, sizeof wave->direction);
    if (type->add_echoes)
        WABC_TRY(type->add_echoes(state, paths, &count));
    for (int n = 0; n < count; n++)
        self->list[self->count++] = (wabc_arrival){wave, paths[n]};
    return WABC_OK;
}

wabc_status wabc_arrivals_create(const wabc_site *site, const wabc_plane_waves *waves,
                                 const wabc_boundary_type *type, const void *state,
                                 wabc_arrivals *self) {
    *self = (wabc_arrivals){0};
    if (waves->count == 0)
        return WABC_OK;
    const int stages = wabc_stepping_stages(site->stepping);
    WABC_TRY(wabc_surface_sample(site->shape, WABC_THOROUGH, WABC_WITH_NORMALS, &self->samples));
    self->unknowns = stages * site->surface->node_count +
                     (type->extra_unknowns ? type->extra_unknowns(state) : 0);
    self->list = wabc_allocate((int64_t)waves->count * WABC_MAX_ECHOES, sizeof *self->list);
    self->field = wabc_allocate(self->unknowns + stages * self->samples.count, sizeof(double));
    if (!self->list || !self->field)
        return WABC_NO_MEMORY;
    self->slopes = self->field + self->unknowns;
    for (int n = 0; n < waves->count; n++)
        WABC_TRY(list_echoes(&waves->list[n], type, state, self));
    return WABC_OK;
}

void wabc_arrivals_release(wabc_arrivals *self) {
    wabc_samples_release(&self->samples);
    wabc_free(self->list);
    wabc_free(self->field);
}

/* The waves at a point and each stage's time; or, if there is a normal, their derivative along it.
 */
static wabc_status evaluate(const wabc_arrivals *self, const wabc_site *site, int stages,
                            const double times[], const double point[3], const double *normal,
                            double *values) {
    const double speed = site->fastest[0];
    memset(values, 0, (size_t)stages * sizeof *values);
    for (const wabc_arrival *own = self->list; own < self->list + self->count; own++) {
        const wabc_plane_wave *wave = own->wave;
        const double delay = (wabc_along(3, own->path.direction, point) + own->path.offset) / speed,
                     factor = own->path.sign *
                              (normal ? -wabc_along(3, own->path.direction, normal) / speed : 1);
        if (site->integrator == WABC_TIME_HARMONIC) {
            const double complex s = wabc_harmonic_rate(site),
                                 value = factor * (normal ? s : 1) * cexp(-s * delay) *
                                         (wave->amplitude[0] + I * wave->amplitude[1]);
            values[0] += creal(value);
            values[1] += cimag(value);
            continue;
        }
        for (int a = 0; a < stages; a++) {
            double signal[2] = {0};
            wave->signal(wave->context, times[a] - delay, signal);
            values[a] += factor * signal[normal != NULL];
        }
    }
    for (int a = 0; a < stages; a++)
        if (!isfinite(values[a]))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "a plane wave is not finite at (%g, %g, %g)",
                             point[0], point[1], point[2]);
    return WABC_OK;
}

/* Returns the number of stages. */
static int find_times(const wabc_site *site, double start, double times[WABC_MAX_STAGES],
                      double weights[WABC_MAX_STAGES][WABC_MAX_STAGES]) {
    const int stages = wabc_stepping_stages(site->stepping);
    wabc_stepping_load(site->stepping, times, weights);
    for (int a = 0; a < stages; a++)
        times[a] = start + times[a] * site->dt;
    return stages;
}

wabc_status wabc_arrivals_find_field(const wabc_arrivals *self, const wabc_site *site,
                                     double time) {
    const wabc_surface *surface = site->shape;
    double times[WABC_MAX_STAGES], weights[WABC_MAX_STAGES][WABC_MAX_STAGES], point[3];
    const int stages = find_times(site, time, times, weights);
    memset(self->field, 0, (size_t)self->unknowns * sizeof(double));
    for (const int64_t *node = surface->used; node < surface->used + surface->used_count; node++) {
        wabc_mesh_point(&surface->mesh, *node, point);
        WABC_TRY(evaluate(self, site, stages, times, point, NULL, self->field + stages * *node));
    }
    return WABC_OK;
}

wabc_status wabc_arrivals_add_load(const wabc_arrivals *self, const wabc_site *site, double time,
                                   double *right_side) {
    double times[WABC_MAX_STAGES], weights[WABC_MAX_STAGES][WABC_MAX_STAGES],
        slopes[WABC_MAX_STAGES];
    const int stages =
        find_times(site, time - wabc_is_central(site->stepping) * site->dt, times, weights);
    for (int64_t q = 0; q < self->samples.count; q++) {
        WABC_TRY(evaluate(self, site, stages, times, self->samples.places[q],
                          self->samples.normals[q], slopes));
        for (int a = 0; a < stages; a++)
            self->slopes[q * stages + a] = wabc_along(stages, weights[a], slopes);
    }
    wabc_samples_integrate(&self->samples, stages, self->slopes, right_side);
    return WABC_OK;
}
