/* The mesh and the differences of the mapped host, and how it meets the library. */
#include <stdlib.h>
#include <string.h>

#include "common/support.h"
#include "support/attach.h"
#include "support/mapped_host.h"

enum { REACH = 3, FRICTION_CELLS = 20 };
static const double damping = 0.05;

static int margin_at(const mapped_host *self, int end) {
    return end / 2 < self->problem.ndim && self->problem.ends[end] == OPEN_END ? self->margin : 0;
}

static void split(const mapped_host *self, int64_t n, int64_t cell[3]) {
    for (int axis = 0; axis < 3; n /= self->cells[axis++])
        cell[axis] = n % self->cells[axis];
}

/* Of a cell's centre, moved along one index. */
static void locate(const mapped_host *self, int64_t n, int along, double shift, double point[3]) {
    int64_t cell[3];
    double index[3];
    split(self, n, cell);
    for (int axis = 0; axis < 3; axis++) {
        index[axis] =
            (double)cell[axis] + 0.5 - margin_at(self, 2 * axis) + (axis == along) * shift;
        point[axis] =
            axis < self->problem.ndim ? index[axis] - self->problem.window[axis] / 2.0 : 0;
    }
    if (self->problem.map)
        self->problem.map(index, point);
}

/* Row a of the result is the gradient of index a. Returns the cell's volume. */
static double find_metric(const mapped_host *self, int64_t n, double metric[3][3]) {
    double edges[3][3], behind[3], volume = 0;
    for (int a = 0; a < 3; a++) {
        locate(self, n, a, 1e-3, edges[a]);
        locate(self, n, a, -1e-3, behind);
        for (int k = 0; k < 3; k++)
            edges[a][k] = a < self->problem.ndim ? (edges[a][k] - behind[k]) / 2e-3 : a == k;
    }
    for (int a = 0; a < 3; a++)
        for (int k = 0; k < 3; k++)
            metric[a][k] = edges[(a + 1) % 3][(k + 1) % 3] * edges[(a + 2) % 3][(k + 2) % 3] -
                           edges[(a + 1) % 3][(k + 2) % 3] * edges[(a + 2) % 3][(k + 1) % 3];
    for (int k = 0; k < 3; k++)
        volume += edges[0][k] * metric[0][k];
    for (int k = 0; k < 9; k++)
        metric[k / 3][k % 3] /= volume;
    return fabs(volume);
}

static const double *metric_of(const mapped_host *self, int index, int axis) {
    return self->metrics + (index * self->problem.ndim + axis) * self->count;
}

static int64_t padded_place(const mapped_host *self, const int64_t cell[3]) {
    int64_t place = 0;
    for (int axis = 2; axis >= 0; axis--)
        place = place * self->padded[axis] + cell[axis] + (axis < self->problem.ndim ? REACH : 0);
    return place;
}

/* The departures in the ghosts beyond one cell at an end. */
static void fill_ghosts(const mapped_host *self, int end, int64_t n, int64_t cell[3]) {
    const int ndim = self->problem.ndim, axis = end / 2, way = end % 2 ? 1 : -1;
    const int64_t size = self->padded[0] * self->padded[1] * self->padded[2], last = cell[axis];
    const bool is_wall = self->problem.ends[end] == WALL_END;
    const double angle = axis == 2 && !is_wall ? way * self->problem.sector : 0;
    for (int64_t k = 0; k < REACH; k++) {
        cell[axis] = is_wall ? last - way * k : self->cells[axis] - 1 - last + way * k;
        const double *from = self->work + padded_place(self, cell);
        cell[axis] = last + way * (k + 1);
        double *to = self->work + padded_place(self, cell), through = 0, square = 0;
        for (int f = 0; f < self->field_count; f++)
            to[f * size] = from[f * size];
        for (int a = 0; is_wall && a < ndim; a++) {
            through += metric_of(self, axis, a)[n] * from[(1 + a) * size];
            square += pow(metric_of(self, axis, a)[n], 2);
        }
        for (int a = 0; is_wall && a < ndim; a++)
            to[(1 + a) * size] -= 2 * through / square * metric_of(self, axis, a)[n];
        if (angle != 0) {
            to[2 * size] = cos(angle) * from[2 * size] - sin(angle) * from[3 * size];
            to[3 * size] = sin(angle) * from[2 * size] + cos(angle) * from[3 * size];
        }
    }
}

static int64_t end_count(const mapped_host *self, int end) {
    return self->count / self->cells[end / 2];
}

static int64_t end_cell(const mapped_host *self, int end, int64_t k, int64_t cell[3]) {
    for (int axis = 0; axis < 3; axis++) {
        cell[axis] = axis == end / 2 ? (end % 2) * (self->cells[axis] - 1) : k % self->cells[axis];
        k /= axis == end / 2 ? 1 : self->cells[axis];
    }
    return cell[0] + self->cells[0] * (cell[1] + self->cells[1] * cell[2]);
}

static void pad_departures(const mapped_host *self, const double *y) {
    const int64_t size = self->padded[0] * self->padded[1] * self->padded[2];
    int64_t cell[3];
    for (int64_t first = 0; first < self->count; first += self->cells[0]) {
        split(self, first, cell);
        for (int f = 0; f < self->field_count; f++) {
            double *to = self->work + f * size + padded_place(self, cell);
            for (int64_t i = 0, n = f * self->count + first; i < self->cells[0]; i++)
                to[i] = y[n + i] - self->mean[n + i];
        }
    }
    for (int end = 0; end < 2 * self->problem.ndim; end++)
        for (int64_t k = 0; self->problem.ends[end] >= WALL_END && k < end_count(self, end); k++)
            fill_ghosts(self, end, end_cell(self, end, k, cell), cell);
}

static void differentiate(const mapped_host *self, int index, int f, int64_t first, const double *u,
                          double *rate) {
    const int64_t s = index == 0   ? 1
                      : index == 1 ? self->padded[0]
                                   : self->padded[0] * self->padded[1],
                  length = self->cells[0];
    const double *per_spacing =
        self->metrics + (self->problem.ndim * self->problem.ndim + index) * self->count + first;
    double *slope =
        self->work + self->field_count * self->padded[0] * self->padded[1] * self->padded[2];
#pragma omp simd
    for (int64_t i = 0; i < length; i++) {
        slope[i] = 0.75 * (u[i + s] - u[i - s]) - 0.15 * (u[i + 2 * s] - u[i - 2 * s]) +
                   (u[i + 3 * s] - u[i - 3 * s]) * (1. / 60);
        rate[i] -= damping / 64 * per_spacing[i] *
                   (20 * u[i] - 15 * (u[i + s] + u[i - s]) + 6 * (u[i + 2 * s] + u[i - 2 * s]) -
                    (u[i + 3 * s] + u[i - 3 * s]));
    }
    for (int axis = 0; axis < self->problem.ndim; axis++) {
        const int64_t at = (axis * self->field_count + f) * self->count + first;
        const double *metric = metric_of(self, index, axis) + first,
                     *before = (index ? self->slopes : self->mean_slopes) + at;
#pragma omp simd
        for (int64_t i = 0; i < length; i++)
            self->slopes[at + i] = before[i] + metric[i] * slope[i];
    }
}

static void add_transport(const mapped_host *self, int axis, int64_t first, const double *y,
                          double *rate) {
    const int64_t count = self->count, n = (1 + axis) * count, p = (self->field_count - 1) * count,
                  end = first + self->cells[0];
    const double *slope = self->slopes + axis * count * self->field_count;
    for (int64_t f = 0; f <= p; f += count) {
#pragma omp simd
        for (int64_t i = first; i < end; i++)
            rate[f + i] -= y[n + i] * slope[f + i];
    }
#pragma omp simd
    for (int64_t i = first; i < end; i++) {
        rate[i] -= y[i] * slope[n + i];
        rate[n + i] -= slope[p + i] / y[i];
        rate[p + i] -= self->ratios[i] * y[p + i] * slope[n + i];
    }
}

void mapped_host_find_rates(const mapped_host *self, const double *y, double *rate) {
    const int64_t size = self->padded[0] * self->padded[1] * self->padded[2];
    const double *friction = self->imbalance + self->field_count * self->count;
    pad_departures(self, y);
    for (int64_t first = 0, cell[3]; first < self->count; first += self->cells[0]) {
        split(self, first, cell);
        for (int f = 0; f < self->field_count; f++) {
            const double *u = self->work + f * size + padded_place(self, cell);
            const int64_t at = f * self->count + first;
            for (int64_t i = 0; i < self->cells[0]; i++)
                rate[at + i] = self->imbalance[at + i] - friction[first + i] * u[i];
            for (int index = 0; index < self->problem.ndim; index++)
                differentiate(self, index, f, first, u, rate + at);
        }
        for (int axis = 0; axis < self->problem.ndim; axis++)
            add_transport(self, axis, first, y, rate);
    }
}

static void list(const mapped_host *self, int count, const double *first, const double *arrays[]) {
    for (int n = 0; n < count; n++)
        arrays[n] = first + n * self->count;
}

static wabc_status tell_speeds(const mapped_host *self, const double *y) {
    for (int64_t n = 0; self->problem.heat_ratio && n < self->count; n++)
        self->speeds[n] =
            sqrt(self->ratios[n] * y[(self->field_count - 1) * self->count + n] / y[n]);
    return self->problem.heat_ratio ? wabc_scheme_set_sound_speeds(self->scheme, self->speeds)
                                    : WABC_OK;
}

wabc_status mapped_host_add_terms(const mapped_host *self, double time, const double *y,
                                  double *rate) {
    const double *fields[ZONE_FIELDS], *gradients[3 * ZONE_FIELDS];
    double *rates[ZONE_FIELDS];
    const int64_t own = self->field_count * self->count;
    list(self, self->field_count, y, fields);
    list(self, self->problem.ndim * self->field_count, self->slopes, gradients);
    list(self, self->field_count, rate, (const double **)rates);
    const wabc_status status = tell_speeds(self, y);
    return status ? status
                  : wabc_scheme_add_rates(self->scheme, time, fields, gradients, rates, y + own,
                                          rate + own);
}

static wabc_status create_grid(const mapped_host *self, wabc_grid **grid) {
    const mapped_problem *problem = &self->problem;
    const int ndim = problem->ndim;
    double *centres = allocate(12 * self->count, sizeof(double)),
           *normals = centres + 6 * self->count;
    double point[3], metric[3][3] = {{0}};
    int64_t count = 0, cell[3];
    for (int end = 0; end < 2 * ndim; end++) {
        for (int64_t k = 0; problem->ends[end] == OPEN_END && k < end_count(self, end);
             k++, count++) {
            const int64_t n = end_cell(self, end, k, cell);
            const double volume = find_metric(self, n, metric), way = end % 2 ? 1 : -1;
            locate(self, n, end / 2, way / 2, point);
            for (int axis = 0; axis < ndim && axis < 3; axis++) {
                centres[count * ndim + axis] = point[axis];
                normals[count * ndim + axis] = way * volume * metric[end / 2][axis];
            }
        }
    }
    wabc_status status = wabc_grid_create_fitted_zone(ndim, self->count, self->points, count,
                                                      centres, normals, problem->thickness, grid);
    free(centres);
    if (status || problem->hides_period)
        return status;
    if (problem->sector != 0)
        return wabc_grid_set_sector(*grid, (double[]){0, 0, 0}, (double[]){1, 0, 0},
                                    problem->sector);
    return problem->ends[2] == JOINED_END && !problem->map
               ? wabc_grid_set_period(*grid, (double[]){0, problem->window[1], 0})
               : WABC_OK;
}

static wabc_status connect(mapped_host *self, const char *spec) {
    const mapped_problem *problem = &self->problem;
    wabc_flow flow = {sizeof flow, WABC_PRIMITIVE, .gamma = 1.4, .density = 1, .pressure = 1 / 1.4};
    memcpy(flow.velocity, problem->velocity, sizeof flow.velocity);
    const double *fields[ZONE_FIELDS], *gradients[3 * ZONE_FIELDS];
    list(self, self->field_count, self->mean, fields);
    list(self, problem->ndim * self->field_count, self->mean_slopes, gradients);
    wabc_grid *grid = NULL;
    int64_t size = 0;
    wabc_status status = create_grid(self, &grid);
    status = status ? status
                    : wabc_scheme_create_euler(grid, &flow, problem->dt, problem->integrator,
                                               &self->scheme);
    wabc_grid_destroy(grid);
    status = status ? status : tell_speeds(self, self->mean);
    if (!status && problem->tells_mean)
        status = wabc_scheme_set_mean_flow(self->scheme, fields, gradients);
    status = status ? status : attach_spec(self->scheme, spec, WABC_ALL_SIDES);
    status = status ? status : wabc_scheme_get_state_size(self->scheme, &size);
    self->size += size;
    return status ? status : wabc_scheme_get_depths(self->scheme, self->depths);
}

static void find_mean(const mapped_host *self, double point[3], int axis, double shift,
                      double gas[]) {
    const int ndim = self->problem.ndim;
    gas[0] = 1;
    memcpy(gas + 1, self->problem.velocity, (size_t)ndim * sizeof *gas);
    gas[ndim + 1] = 1 / 1.4;
    const double moved[] = {point[0] + (axis == 0) * shift, point[1] + (axis == 1) * shift,
                            point[2] + (axis == 2) * shift};
    if (self->problem.mean)
        self->problem.mean(ndim, moved, gas);
}

static void describe_cell(const mapped_host *self, int64_t n, bool is_large) {
    const int ndim = self->problem.ndim, fields = self->field_count;
    double point[3], metric[3][3], gas[3][ZONE_FIELDS];
    int64_t cell[3];
    locate(self, n, 0, 0, point);
    find_metric(self, n, metric);
    split(self, n, cell);
    self->ratios[n] = self->problem.heat_ratio ? self->problem.heat_ratio(point) : 1.4;
    find_mean(self, point, 0, 0, gas[0]);
    for (int a = 0; a < ndim; a++) {
        self->points[n * ndim + a] = point[a];
        for (int k = 0; k < ndim; k++)
            self->metrics[(a * ndim + k) * self->count + n] = metric[a][k];
        self->metrics[(ndim * ndim + a) * self->count + n] =
            hypot(hypot(metric[a][0], metric[a][1]), metric[a][2]);
        find_mean(self, point, a, 1e-3, gas[1]);
        find_mean(self, point, a, -1e-3, gas[2]);
        for (int f = 0; f < fields; f++) {
            self->mean[f * self->count + n] = gas[0][f];
            self->mean_slopes[(a * fields + f) * self->count + n] = (gas[1][f] - gas[2][f]) / 2e-3;
        }
    }
    for (int end = 0; is_large && end < 2 * ndim; end++) {
        const int64_t within = end % 2 ? self->cells[end / 2] - 1 - cell[end / 2] : cell[end / 2];
        if (margin_at(self, end) && within < FRICTION_CELLS)
            self->imbalance[fields * self->count + n] +=
                0.7 * pow(1 - (double)within / FRICTION_CELLS, 2);
    }
}

static void lay_out(mapped_host *self) {
    const int ndim = self->problem.ndim, fields = self->field_count;
    int64_t padded = 1;
    self->count = 1;
    for (int axis = 0; axis < 3; axis++) {
        self->cells[axis] = axis < ndim ? self->problem.window[axis] + margin_at(self, 2 * axis) +
                                              margin_at(self, 2 * axis + 1)
                                        : 1;
        padded *= self->padded[axis] = self->cells[axis] + (axis < ndim ? 2 * REACH : 0);
        self->count *= self->cells[axis];
    }
    self->size = fields * self->count;
    self->work = allocate(fields * padded + self->cells[0], sizeof(double));
    double **const arrays[] = {&self->points, &self->metrics,    &self->ratios, &self->speeds,
                               &self->depths, &self->diagonal,   &self->mean,   &self->imbalance,
                               &self->slopes, &self->mean_slopes};
    const int rows[] = {ndim,          ndim * (ndim + 1), 1, 1, 1, 1, fields, fields + 1,
                        ndim * fields, ndim * fields};
    int total = 0;
    for (int k = 0; k < COUNT(rows); k++)
        total += rows[k];
    double *next = allocate(total * self->count, sizeof(double));
    for (int k = 0; k < COUNT(rows); next += rows[k++] * self->count)
        *arrays[k] = next;
}

wabc_status mapped_host_create(const mapped_problem *problem, int margin, const char *spec,
                               mapped_host *self) {
    *self = (mapped_host){*problem, problem->ndim + 2, .margin = margin};
    self->problem.integrator = problem->integrator ? problem->integrator : WABC_RK4;
    lay_out(self);
    for (int64_t n = 0; n < self->count; n++)
        describe_cell(self, n, !spec);
    const int64_t own = self->size;
    const wabc_status status = spec ? connect(self, spec) : WABC_OK;
    self->y = allocate(4 * self->size + 3 * own, sizeof(double));
    self->stage = self->y + self->size;
    self->rate = self->stage + self->size;
    self->sum = self->rate + self->size;
    self->terms = self->sum + self->size;
    self->levels[0] = self->terms + own;
    self->levels[1] = self->levels[0] + own;
    mapped_host_find_rates(self, self->mean, self->rate);
    for (int64_t n = 0; n < self->count; n++) {
        double point[3], gas[ZONE_FIELDS] = {0};
        locate(self, n, 0, 0, point);
        if (problem->start)
            problem->start(problem->ndim, point, gas);
        for (int64_t f = 0, at = n; f < self->field_count; f++, at += self->count) {
            self->y[at] = self->mean[at] + gas[f];
            self->imbalance[at] = -self->rate[at];
        }
    }
    return status;
}

void mapped_host_destroy(mapped_host *self) {
    wabc_scheme_destroy(self->scheme);
    free(self->points);
    free(self->work);
    free(self->y);
}
