/* Setting up the boundary-integral condition. */
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/integral/integral.h"
#include "boundary/integral/pattern.h"
#include "numerics/lapack.h"
#include "numerics/time_rule.h"

static wabc_status copy_outside(const wabc_curves *curves, const char *name, int64_t count,
                                const double *from, double complex *to) {
    for (int64_t n = 0; n < count; n++) {
        to[n] = from[2 * n] + I * from[2 * n + 1];
        if (!(wabc_curves_distance(curves, to[n]) >
              1e-9 * cabs(curves->points[1] - curves->points[0])))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s %lld at (%g, %g) lies inside or on a curve",
                             name, (long long)n, creal(to[n]), cimag(to[n]));
    }
    return WABC_OK;
}

/* A quarter of a wavelength inside each vertex, or less where the curve is too narrow. */
static void place_inner_points(const wabc_curves *curves, double wavenumber,
                               double complex *points) {
    double extent = 0;
    for (int v = 0; v < curves->count; v++)
        for (int w = 0; w < v; w++)
            extent = fmax(extent, cabs(curves->points[v] - curves->points[w]));
    for (int v = 0; v < curves->count; v++) {
        double complex inwards = 0;
        const double clearance = 0.6 * sin(fmin(M_PI, wabc_curves_angle(curves, v, &inwards)) / 2);
        double depth = fmin(M_PI / (2 * wavenumber), extent / 8);
        while (depth > 1e-9 * extent &&
               -wabc_curves_distance(curves, curves->points[v] + depth * inwards) <
                   clearance * depth)
            depth /= 2;
        points[v] = curves->points[v] + depth * inwards;
    }
}

static wabc_status place_points(const wabc_site *site, wabc_integral_state *self) {
    const wabc_exterior *exterior = &self->exterior;
    self->points = wabc_allocate(self->size + exterior->microphone_count + exterior->source_count,
                                 sizeof(double complex));
    if (!self->points)
        return WABC_NO_MEMORY;
    for (int v = 0; v < self->curves.count; v++)
        self->points[v] = self->curves.points[v];
    if (self->parts == 2)
        place_inner_points(&self->ideal, cabs(self->rate), self->points + self->curves.count);
    WABC_TRY(copy_outside(&self->curves, "microphone", exterior->microphone_count,
                          exterior->microphones, self->points + self->size));
    WABC_TRY(copy_outside(&self->curves, "source", exterior->source_count, exterior->sources,
                          self->points + self->size + exterior->microphone_count));
    const wabc_potential_layout outside = wabc_outside_layout(self);
    if (site->far_field)
        WABC_TRY(wabc_pattern_check(&outside, site->far_field->distance));
    if (!exterior->initial)
        return WABC_OK;
    if (wabc_curves_distance(&self->curves, exterior->centre[0] + I * exterior->centre[1]) <
        exterior->radius)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "the disc of the exterior's initial data reaches inside a curve");
    return wabc_initial_wave_create(exterior, site->fastest[0],
                                    self->size + (int)exterior->microphone_count, self->points,
                                    &self->initial);
}

static wabc_status create_potentials(const wabc_site *site, double *budget,
                                     wabc_integral_state *self) {
    const wabc_options *options = site->options[0];
    const wabc_curves *curves = &self->curves;
    const int microphones = (int)self->exterior.microphone_count,
              sources = (int)self->exterior.source_count;
    const double complex *source_points = self->points + self->size + microphones;
    const wabc_kernel_task task = {self->parts == 1 ? site->dt * site->fastest[0] : 0, self->rate,
                                   .tolerance = wabc_options_get(options, "tolerance"),
                                   .direct_steps = self->step_limit};
    const bool circulant =
        self->was_rounded || (wabc_curves_are_regular(curves) && !self->step_limit);

    /* The lags are those of the host's own curves, as in a checkpoint of format 1. */
    wabc_kernel_task own = task;
    wabc_potential_find_distances(
        &(wabc_potential_layout){curves, 0, curves->count, .targets = self->points}, &own);
    own.overhang = self->was_rounded ? 2 * self->moved : 0;
    WABC_TRY(wabc_potential_create(&(wabc_potential_layout){&self->ideal, 0, curves->count, NULL,
                                                            self->ideal.points, circulant},
                                   own, budget, &self->on_curves));
    if (self->parts == 2)
        WABC_TRY(
            wabc_potential_create(&(wabc_potential_layout){&self->ideal, 0, curves->count, NULL,
                                                           self->points + curves->count, circulant},
                                  task, budget, &self->inside));
    if (sources)
        WABC_TRY(wabc_potential_create(
            &(wabc_potential_layout){NULL, sources, self->size, source_points, self->points, false},
            task, budget, &self->from_sources));
    if (microphones)
        WABC_TRY(wabc_potential_create(&(wabc_potential_layout){curves, sources, microphones,
                                                                source_points,
                                                                self->points + self->size, false},
                                       task, budget, &self->at_microphones));
    return WABC_OK;
}

/* Green's formula gives (1 - angle / 2 pi) u at a vertex, and 0 inside the curves. At the
 * resonances of the inside the first alone is singular. Adding i times the second, as Burton and
 * Miller add a normal derivative, leaves the inside no real resonance. */
static double complex coefficient(const wabc_integral_state *self, int row, int column) {
    double complex inwards = 0, value = wabc_potential_entry(&self->on_curves, 0, row, column);
    if (column == self->curves.count + row)
        value -= 1 - wabc_curves_angle(&self->ideal, row, &inwards) / (2 * M_PI);
    if (self->parts == 2)
        value += I * (wabc_potential_entry(&self->on_curves, 1, row, column) +
                      wabc_potential_entry(&self->inside, 0, row, column)) -
                 wabc_potential_entry(&self->inside, 1, row, column);
    return value;
}

static wabc_status factor(wabc_integral_state *self) {
    const int count = self->curves.count, parts = self->parts, size = self->size;
    for (int column = 0; column < 2 * count; column++) {
        for (int row = 0; row < count; row++) {
            const double complex value = (column < count ? 1 : -1) * coefficient(self, row, column);
            double *block = self->factors + ((int64_t)column * size + row) * parts;
            block[0] = creal(value);
            if (parts == 2) {
                block[size + 1] = creal(value);
                block[1] = cimag(value);
                block[size] = -cimag(value);
            }
        }
    }
    if (LAPACKE_dgesv_work(LAPACK_COL_MAJOR, size, size, self->factors, size, self->pivots,
                           self->solved, size) != 0)
        return WABC_FAIL(WABC_UNSTABLE, "the single-layer operator is singular");
    return WABC_OK;
}

static wabc_status find_ideal(wabc_integral_state *self) {
    const wabc_curves *curves = &self->curves;
    self->ideal = *curves;
    self->ideal.points = wabc_allocate(curves->count, sizeof(double complex));
    if (!self->ideal.points)
        return WABC_NO_MEMORY;
    self->was_rounded =
        !self->step_limit && !wabc_curves_are_regular(curves) &&
        wabc_curves_make_regular(curves, self->surface->rounding, self->ideal.points, &self->moved);
    if (!self->was_rounded)
        memcpy(self->ideal.points, curves->points, (size_t)curves->count * sizeof(double complex));
    return WABC_OK;
}

/* A vertex has the mean of its twins' values. */
static wabc_status connect_to_host(wabc_integral_state *self) {
    const wabc_surface *surface = self->surface;
    int(*vertex)[2] = wabc_allocate(surface->mesh.node_count, sizeof *vertex); /* and its twins */
    const wabc_status status =
        vertex ? wabc_mesh_assemble(&surface->mesh, 1, &self->loads, NULL) : WABC_NO_MEMORY;
    for (int v = 0; v < self->curves.count && status == WABC_OK; v++)
        vertex[self->curves.node[v]][0] = v;
    for (int64_t n = 0; n < surface->used_count && status == WABC_OK; n++)
        vertex[surface->twin[surface->used[n]]][1]++;
    for (int64_t n = 0; n < surface->used_count && status == WABC_OK; n++) {
        const int *own = vertex[surface->twin[surface->used[n]]];
        wabc_sparse_add(&self->values, own[0], surface->used[n], 1.0 / own[1]);
    }
    for (int64_t n = 0; n < self->loads.count && status == WABC_OK; n++)
        self->loads.entries[n].column = vertex[surface->twin[self->loads.entries[n].column]][0];
    wabc_free(vertex);
    return status == WABC_OK ? wabc_sparse_finish(&self->values) : status;
}

static wabc_status allocate_vectors(const wabc_site *site, wabc_integral_state *self) {
    const int64_t size = self->size,
                  heard = self->exterior.microphone_count + self->far_field.count,
                  total = size * (2 * size + 7) +
                          self->parts *
                              (heard + self->exterior.source_count + site->surface->node_count);
    self->factors = wabc_allocate(total, sizeof(double));
    self->pivots = wabc_allocate(size, sizeof(int));
    if (!self->factors || !self->pivots)
        return WABC_NO_MEMORY;
    self->solved = self->factors + size * size;
    self->incoming = self->solved + size * size;
    self->work = self->incoming + size;
    self->earlier = wabc_is_central(site->stepping) ? self->work + 2 * size : NULL;
    self->input = self->work + 4 * size;
    self->heard = self->input + 2 * size + self->parts * self->exterior.source_count;
    self->column = self->heard + self->parts * heard;
    self->bytes = sizeof *self + (size_t)total * sizeof(double) + self->on_curves.bytes +
                  self->inside.bytes + self->from_sources.bytes + self->at_microphones.bytes;
    return WABC_OK;
}

wabc_status wabc_integral_set_up(const wabc_site *site, wabc_integral_state *self) {
    const wabc_options *options = site->options[0];
    const int64_t vertices = site->surface->cell_count * (site->surface->nodes_per_cell - 1);
    WABC_TRY(wabc_prepare_lapack());
    self->surface = site->shape;
    self->parts = site->integrator == WABC_TIME_HARMONIC ? 2 : 1;
    self->size = self->parts * (int)vertices;
    self->dt = site->dt;
    self->rate = self->parts == 2 ? wabc_harmonic_rate(site) / site->fastest[0] : 0;
    self->exterior = site->exterior ? *site->exterior : (wabc_exterior){0};
    self->far_field = site->far_field ? *site->far_field : (wabc_directions){0};
    self->step_limit = self->parts == 1 && wabc_options_get(options, "method") == 1
                           ? (int64_t)wabc_options_get(options, "steps")
                           : 0;
    double budget =
        1e9 * wabc_options_get(options, "memory") - 16 * (double)self->size * self->size;
    if (budget < 0)
        return WABC_FAIL(WABC_NO_MEMORY, "%lld nodes need more than memory = %g GB",
                         (long long)vertices, wabc_options_get(options, "memory"));
    WABC_TRY(wabc_curves_create(site->shape, &self->curves));
    WABC_TRY(find_ideal(self));
    WABC_TRY(connect_to_host(self));
    WABC_TRY(place_points(site, self));
    WABC_TRY(create_potentials(site, &budget, self));
    WABC_TRY(allocate_vectors(site, self));
    return factor(self);
}
