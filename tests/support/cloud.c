#include "support/cloud.h"

#include <stdlib.h>
#include <string.h>

#include "common/support.h"
#include "support/attach.h"

static const double heat_ratio = 1.4;

static void locate(const cloud_setup *setup, int64_t number, double point[3]) {
    number /= 1 + setup->doubled;
    for (int axis = 0; axis < setup->ndim; axis++, number /= CLOUD_SIDE)
        point[axis] = (double)(number % CLOUD_SIDE) + 0.5;
}

static void find_mean(const cloud_setup *setup, const double point[3], double gas[]) {
    const int p = setup->ndim + 1;
    const double bend = setup->has_mean ? 0.1 * sin(point[setup->ndim - 1] / 3) : 0;
    memset(gas, 0, CLOUD_FIELDS * sizeof *gas);
    gas[0] = 1.2 + bend;
    gas[1] = 0.3 + bend;
    gas[2] = setup->shape == CLOUD_PASSAGE ? 0.25 : 0;
    gas[p] = 0.9 - bend;
    gas[p + 1] = 0.4 + bend;
}

static void convert(int ndim, wabc_variables variables, double gas[]) {
    if (variables != WABC_CONSERVATIVE)
        return;
    gas[ndim + 1] /= heat_ratio - 1;
    for (int f = 1; f <= ndim; f++) {
        gas[ndim + 1] += gas[0] * gas[f] * gas[f] / 2;
        gas[f] *= gas[0];
    }
    gas[ndim + 2] *= gas[0];
}

/* A time of NAN gives the mean alone. */
static void find_gas(const cloud *self, int64_t n, double time, int axis, double shift,
                     wabc_variables variables, double gas[]) {
    const cloud_setup *setup = &self->setup;
    double point[3] = {0};
    locate(setup, self->numbers[n], point);
    point[axis] += shift;
    find_mean(setup, point, gas);
    for (int f = 0; f < self->field_count; f++)
        gas[f] = (variables == WABC_PERTURBATIONS ? 0 : gas[f]) +
                 (isnan(time) ? 0
                              : (setup->loudness > 0 ? setup->loudness : 0.01) *
                                    sin(0.4 * point[0] - 0.3 * point[1] + 0.2 * point[2] +
                                        f * (1 + time / 8) + time / 3 +
                                        (double)(self->numbers[n] % (1 + setup->doubled))));
    convert(setup->ndim, variables, gas);
}

int64_t cloud_place(const cloud *self, int64_t n, int f) {
    return self->setup.interleaved ? n * self->field_count + f : f * self->count + n;
}

static int64_t gradient_place(const cloud *self, int64_t n, int k) {
    return self->setup.interleaved ? n * self->setup.ndim * self->field_count + k
                                   : k * self->count + n;
}

static void fill(const cloud *self, double time, wabc_variables variables) {
    const cloud_setup *setup = &self->setup;
    const double step = 1e-4;
    for (int64_t n = 0; n < self->count; n++) {
        double gas[CLOUD_FIELDS], behind[CLOUD_FIELDS];
        find_gas(self, n, time, 0, 0, variables, gas);
        for (int f = 0; f < self->field_count; f++) {
            self->fields[cloud_place(self, n, f)] = gas[f];
            self->out[cloud_place(self, n, f)] = 1;
        }
        const wabc_variables sloped =
            setup->primitive_gradients || (isnan(time) && setup->variables == WABC_PERTURBATIONS)
                ? WABC_PRIMITIVE
                : setup->variables;
        for (int axis = 0; axis < setup->ndim; axis++) {
            find_gas(self, n, time, axis, step, sloped, gas);
            find_gas(self, n, time, axis, -step, sloped, behind);
            for (int f = 0; f < self->field_count; f++)
                self->gradients[gradient_place(self, n, axis * self->field_count + f)] =
                    (gas[f] - behind[f]) / (2 * step);
        }
    }
}

void cloud_fill(const cloud *self, double time) {
    fill(self, time, self->setup.variables);
}

/* The doubles from `fields` to `rate`, which the floats mirror. */
static int64_t mirrored_size(const cloud *self) {
    return self->start - self->fields;
}

static float *mirror_of(const cloud *self, const double *array) {
    return self->floats + (array - self->fields);
}

static wabc_status give_fluid(const cloud *self, double time) {
    const int64_t size = self->count * self->field_count;
    double *speeds = allocate(2 * size, sizeof *speeds), *pressures = speeds + size,
           gas[CLOUD_FIELDS];
    for (int64_t n = 0; n < self->count; n++) {
        find_gas(self, n, time, 0, 0, WABC_PRIMITIVE, gas);
        pressures[cloud_place(self, n, 0)] = gas[self->setup.ndim + 1];
        speeds[cloud_place(self, n, 0)] = sqrt(heat_ratio * gas[self->setup.ndim + 1] / gas[0]);
    }
    wabc_status status = wabc_scheme_set_sound_speeds(self->scheme, speeds);
    if (!status && self->setup.variables == WABC_CONSERVATIVE)
        status = wabc_scheme_set_pressures(self->scheme, pressures, NULL);
    free(speeds);
    return status;
}

wabc_status cloud_call(const cloud *self, double time) {
    const wabc_status told = self->setup.gives_fluid ? give_fluid(self, time) : WABC_OK;
    if (told)
        return told;
    const double *fields[CLOUD_FIELDS], *gradients[3 * CLOUD_FIELDS];
    const float *float_fields[CLOUD_FIELDS], *float_gradients[3 * CLOUD_FIELDS];
    double *out[CLOUD_FIELDS];
    float *float_out[CLOUD_FIELDS];
    for (int k = 0; k < self->setup.ndim * self->field_count; k++) {
        const int f = k % self->field_count;
        float_fields[f] = mirror_of(self, fields[f] = self->fields + cloud_place(self, 0, f));
        float_out[f] = mirror_of(self, out[f] = self->out + cloud_place(self, 0, f));
        float_gradients[k] =
            mirror_of(self, gradients[k] = self->gradients + gradient_place(self, 0, k));
    }
    if (!self->setup.single)
        return (self->setup.is_patch ? wabc_scheme_find_outside : wabc_scheme_add_rates)(
            self->scheme, time, fields, gradients, out, self->state, self->rate);
    for (int64_t n = 0; n < mirrored_size(self); n++)
        self->floats[n] = (float)self->fields[n];
    const wabc_status status =
        (self->setup.is_patch ? wabc_scheme_find_outside_float : wabc_scheme_add_rates_float)(
            self->scheme, time, float_fields, float_gradients, float_out,
            mirror_of(self, self->state), mirror_of(self, self->rate));
    for (int64_t n = 0; n < mirrored_size(self); n++)
        self->fields[n] = self->floats[n];
    return status;
}

wabc_status cloud_step(cloud *self, double dt) {
    wabc_status status = wabc_scheme_begin_step(self->scheme, self->time, dt);
    memcpy(self->start, self->state, (size_t)self->state_size * sizeof(double));
    for (int stage = 0; stage < 2 && status == WABC_OK; stage++) {
        cloud_fill(self, self->time + stage * dt);
        status = cloud_call(self, self->time + stage * dt);
        for (int64_t n = 0; n < self->state_size; n++) {
            self->sum[n] = (stage ? self->sum[n] : self->start[n]) + dt / 2 * self->rate[n];
            self->state[n] = stage ? self->sum[n] : self->start[n] + dt * self->rate[n];
        }
    }
    self->time += dt;
    return status;
}

void *cloud_state(const cloud *self) {
    for (int64_t n = 0; n < self->state_size; n++)
        mirror_of(self, self->state)[n] = (float)self->state[n];
    return self->setup.single ? (void *)mirror_of(self, self->state) : self->state;
}

void cloud_take_state(const cloud *self) {
    for (int64_t n = 0; self->setup.single && n < self->state_size; n++)
        self->state[n] = mirror_of(self, self->state)[n];
}

/* A point at an end of the cloud has the face there. */
static wabc_status create_fitted(const cloud *self, wabc_grid **grid) {
    const int ndim = self->setup.ndim, open_axes = self->setup.shape == CLOUD_PASSAGE ? 1 : ndim;
    double *centres = allocate(18 * self->count, sizeof *centres),
           *normals = centres + 9 * self->count;
    int64_t count = 0;
    for (int64_t n = 0; n < self->count * open_axes; n++) {
        const double *point = self->points + n / open_axes * ndim;
        const int64_t axis = n % open_axes,
                      way = point[axis] < 1 ? -1 : point[axis] > CLOUD_SIDE - 1;
        memcpy(centres + count * ndim, point, (size_t)ndim * sizeof *point);
        centres[count * ndim + axis] += (double)way / 2;
        normals[count * ndim + axis] = (double)way;
        count += way != 0;
    }
    const wabc_status status = wabc_grid_create_fitted_zone(ndim, self->count, self->points, count,
                                                            centres, normals, 5, grid);
    free(centres);
    return status || open_axes == ndim ? status
                                       : wabc_grid_set_period(*grid, (double[]){0, CLOUD_SIDE, 0});
}

/* A patch's normals point every way. */
static wabc_status create_grid(const cloud *self, wabc_grid **grid) {
    const cloud_setup *setup = &self->setup;
    double *normals = self->out;
    for (int64_t n = 0; n < self->count * setup->ndim; n++)
        normals[n] = self->points[n] - CLOUD_SIDE / 2.0;
    wabc_status status =
        setup->shape != CLOUD_BOX ? create_fitted(self, grid)
        : setup->is_patch
            ? wabc_grid_create_patch(setup->ndim, self->count, self->points, normals, 10, grid)
            : wabc_grid_create_zone(setup->ndim, self->count, self->points,
                                    (double[]){5, 7, 5, 7, 5, 7}, (double[]){0, 12, 0, 12, 0, 12},
                                    1, grid);
    if (!status && setup->interleaved)
        status = wabc_grid_set_strides(*grid, (int64_t[]){self->field_count});
    if (!status && setup->interleaved)
        status = wabc_grid_set_gradient_stride(*grid, (int64_t)setup->ndim * self->field_count);
    status = status || !setup->single ? status : wabc_grid_set_float(*grid);
    status = status || !setup->numbered ? status : wabc_grid_set_numbers(*grid, self->numbers);
    return status || !setup->share ? status : setup->share(setup->context, *grid);
}

static wabc_status describe_flow(const cloud *self) {
    const cloud_setup *setup = &self->setup;
    wabc_status status = wabc_scheme_set_scalars(self->scheme, 1, (double[]){0.4});
    status = status || !setup->primitive_gradients
                 ? status
                 : wabc_scheme_set_primitive_gradients(self->scheme);
    const double *fields[CLOUD_FIELDS], *gradients[3 * CLOUD_FIELDS];
    for (int k = 0; k < setup->ndim * self->field_count; k++) {
        fields[k % self->field_count] = self->fields + cloud_place(self, 0, k % self->field_count);
        gradients[k] = self->gradients + gradient_place(self, 0, k);
    }
    fill(self, NAN, WABC_PRIMITIVE);
    if (!status && setup->has_mean)
        status = setup->is_patch ? wabc_scheme_set_targets(self->scheme, fields)
                                 : wabc_scheme_set_mean_flow(self->scheme, fields, gradients);
    return status || !setup->has_running_mean ? status
                                              : wabc_scheme_set_running_mean(self->scheme, 5);
}

static wabc_status connect(cloud *self) {
    const cloud_setup *setup = &self->setup;
    const wabc_flow flow = {sizeof flow,
                            setup->variables,
                            setup->gives_fluid ? 1 : heat_ratio,
                            1.2,
                            {0.3, setup->shape == CLOUD_PASSAGE ? 0.25 : 0},
                            .pressure = 0.9};
    wabc_grid *grid = NULL;
    wabc_status status = create_grid(self, &grid);
    status = status
                 ? status
                 : wabc_scheme_create_euler(
                       grid, &flow, 0.1, setup->keeper == CLOUD_BDF2 ? WABC_BDF2 : WABC_WHOLE_STEPS,
                       &self->scheme);
    wabc_grid_destroy(grid);
    status = status ? status : attach_spec(self->scheme, setup->spec, WABC_ALL_SIDES);
    if (!status && setup->y_spec)
        status = attach_spec(self->scheme, setup->y_spec, WABC_Y_LOW | WABC_Y_HIGH);
    status = status ? status : describe_flow(self);
    status = status || !setup->gives_fluid ? status : give_fluid(self, NAN);
    if (!status && setup->keeper == CLOUD_TABLEAU)
        status = wabc_scheme_keep_state_by_tableau(self->scheme, 2, (double[]){0, 0, 1, 0},
                                                   (double[]){0.5, 0.5});
    if (!status && setup->keeper == CLOUD_LOW_STORAGE)
        status = wabc_scheme_keep_state_by_low_storage(self->scheme, 2, (double[]){0, -1},
                                                       (double[]){1, 0.5});
    if (!status && setup->keeper == CLOUD_TIMES)
        status = wabc_scheme_keep_state_by_times(self->scheme);
    return status ? status : wabc_scheme_get_state_size(self->scheme, &self->state_size);
}

wabc_status cloud_create(const cloud_setup *setup, cloud *self) {
    const int64_t total = llround(pow(CLOUD_SIDE, setup->ndim)) * (1 + setup->doubled);
    *self = (cloud){*setup, .field_count = setup->ndim + 3};
    self->numbers = allocate(total, sizeof *self->numbers);
    self->points = allocate(3 * total, sizeof *self->points);
    for (int64_t k = 0; k < total; k++) {
        const int64_t number = setup->reversed ? total - 1 - k : k;
        if (setup->parts && number * 7 / 3 % setup->parts != setup->part)
            continue;
        locate(setup, number, self->points + self->count * setup->ndim);
        self->numbers[self->count++] = number;
    }
    const int64_t size = self->count * self->field_count, most_state = 7 * size + 1;
    self->fields = allocate((2 + setup->ndim) * size + 4 * most_state, sizeof(double));
    self->gradients = self->fields + size;
    self->out = self->gradients + setup->ndim * size;
    self->state = self->out + size;
    self->rate = self->state + most_state;
    self->start = self->rate + most_state;
    self->sum = self->start + most_state;
    self->floats = allocate(mirrored_size(self), sizeof(float));
    return connect(self);
}

void cloud_destroy(cloud *self) {
    wabc_scheme_destroy(self->scheme);
    free(self->numbers);
    free(self->points);
    free(self->fields);
    free(self->floats);
}

static void to_primitive(int ndim, double gas[]) {
    gas[ndim + 2] /= gas[0];
    for (int f = 1; f <= ndim; f++) {
        gas[f] /= gas[0];
        gas[ndim + 1] -= gas[0] * gas[f] * gas[f] / 2;
    }
    gas[ndim + 1] *= heat_ratio - 1;
}

/* A zone's terms, by a central difference if they are conservative; or the outside less the mean.
 */
static void read_result(const cloud *self, int64_t n, double result[]) {
    const cloud_setup *setup = &self->setup;
    const double step = 1e-4;
    double mean[CLOUD_FIELDS], ends[2][CLOUD_FIELDS] = {{0}};
    find_gas(self, n, NAN, 0, 0, WABC_PRIMITIVE, mean);
    for (int f = 0; f < self->field_count; f++) {
        result[f] = self->out[cloud_place(self, n, f)] - !setup->is_patch;
        for (int end = 0; end < 2; end++)
            ends[end][f] = self->fields[cloud_place(self, n, f)] + (end ? step : -step) * result[f];
    }
    if (setup->variables == WABC_CONSERVATIVE && setup->is_patch)
        to_primitive(setup->ndim, result);
    for (int f = 0;
         setup->is_patch && setup->variables != WABC_PERTURBATIONS && f < self->field_count; f++)
        result[f] -= mean[f];
    if (setup->variables != WABC_CONSERVATIVE || setup->is_patch)
        return;
    to_primitive(setup->ndim, ends[0]);
    to_primitive(setup->ndim, ends[1]);
    for (int f = 0; f < self->field_count; f++)
        result[f] = (ends[1][f] - ends[0][f]) / (2 * step);
}

double cloud_difference(const cloud *part, const cloud *whole) {
    double difference = 0, peak = 0, own[CLOUD_FIELDS] = {0}, other[CLOUD_FIELDS] = {0};
    for (int64_t n = 0; n < whole->count; n++) {
        read_result(whole, n, other);
        for (int f = 0; f < whole->field_count; f++)
            peak = larger(peak, fabs(other[f]));
    }
    for (int64_t n = 0; n < part->count; n++) {
        read_result(part, n, own);
        read_result(whole, part->numbers[n], other);
        for (int f = 0; f < part->field_count; f++)
            difference = larger(difference, fabs(own[f] - other[f]));
    }
    return difference / peak;
}
