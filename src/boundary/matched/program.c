/* Writing the programs. Differences along different axes commute, stretched or not. So those beside
 * the host come first, and the sweeps last: then no sweep leaves its tile sideways, and no memory
 * is held twice. */
#include "boundary/matched/program.h"

#include "base/error.h"
#include "grid/wave_host.h"

enum { ALL_NORMALS = 7 };
static const double one = 1;

typedef struct {
    const wabc_site *site;
    const wabc_wave_host *host;
    const wabc_sweep_rule *rule;
    wabc_programs *all; /* while it has no arrays, everything is only counted */
    int64_t numbers, places;

    const wabc_tile_plan *plan;
    wabc_program *program;
    wabc_box own;
    unsigned fresh; /* the arrays that the next operation on them overwrites */
    wabc_array last_array;
} writer;

typedef enum { AS_IT_IS, OVER_GAPS, OVER_WIDTHS, AS_FRICTION } treatment;

/* Along a normal the medium is the one outside, except in the directions whose bits are `inside`.
 */
typedef struct {
    double factor;
    const wabc_coefficient *coefficient; /* NULL means 1 */
    treatment treatment;
    unsigned inside;
} scaling;

static bool is_normal(const writer *self, int d) {
    return self->plan->block->side[d] >= 0;
}

static bool is_beside(const writer *self, int d) {
    return !is_normal(self, d) && self->plan->block->axis[d] < self->site->ndim;
}

static double scale_along(const writer *self, int d) {
    return pow(self->site->spacing[self->plan->block->axis[d]], -2);
}

/* Inwards along a normal, and both ways beside the host. */
static wabc_box widen(const writer *self, wabc_box box, int d, int64_t depth) {
    if (is_normal(self, d) || is_beside(self, d)) {
        box.first[d] -= depth;
        box.count[d] += is_normal(self, d) ? depth : 2 * depth;
    }
    return box;
}

static wabc_box widen_all(const writer *self, wabc_box box, bool normals, int64_t depth) {
    for (int d = 0; d < 3; d++)
        box = is_normal(self, d) == normals ? widen(self, box, d, depth) : box;
    return box;
}

/* The host's indices of a node of the tile, or along `face_direction` of the face before it. */
static void locate(const writer *self, const int64_t index[3], unsigned inside, int face_direction,
                   int64_t node[3]) {
    const wabc_block *block = self->plan->block;
    for (int d = 0; d < 3; d++) {
        const int64_t stored = !is_normal(self, d) || inside >> d & 1
                                   ? self->plan->box.first[d] + index[d]
                                   : 0,
                      own = wabc_block_host_index(block, d, stored),
                      before = wabc_block_host_index(block, d, stored - 1);
        node[block->axis[d]] = d == face_direction && before > own ? before : own;
    }
}

static void write_scale(const writer *self, const scaling *by, const int64_t index[3], int64_t n,
                        wabc_operation *op) {
    const wabc_coefficient *coefficient = by->coefficient;
    const int axis = self->plan->block->axis[op->direction];
    const bool on_face =
        by->treatment == OVER_GAPS || (coefficient && coefficient->shape.on_faces[axis]);
    int64_t node[3];
    locate(self, index, by->inside, on_face ? op->direction : -1, node);
    double value = coefficient ? coefficient->uniform : 1;
    if (coefficient && coefficient->values) {
        const int64_t place = wabc_coefficient_place(self->site, coefficient, node);
        value = place < 0 ? 0 : coefficient->values[place];
        if (op->places)
            op->places[n] = place;
    }
    value *= by->factor;
    op->scales[n] =
        by->treatment == OVER_GAPS     ? value / wabc_gap_below(self->site, axis, node[axis])
        : by->treatment == OVER_WIDTHS ? value / wabc_width_at(self->site, axis, node[axis])
        : by->treatment == AS_FRICTION ? 1 / (1 + value)
                                       : value;
}

static bool wants_gradient(const writer *self, const wabc_coefficient *coefficient) {
    const wabc_wave_host *host = self->host;
    return host->has_adjoint && coefficient->values &&
           (coefficient == &host->stiffness || coefficient == &host->buoyancy[0] ||
            coefficient == &host->buoyancy[1] || coefficient == &host->buoyancy[2]);
}

static void write_scales(writer *self, const scaling *by, wabc_operation *op) {
    wabc_box distinct = op->box;
    op->scale_count = 1;
    for (int d = 0; d < 3; d++) {
        const bool varies =
            (by->coefficient && by->coefficient->values) ||
            (d == op->direction && self->host->gaps[self->plan->block->axis[d]] && by->treatment);
        if (d > 0 && !(varies && (!is_normal(self, d) || by->inside >> d & 1)))
            distinct.count[d] = 1;
        op->scale_stride[d] = distinct.count[d] > 1 ? op->scale_count : 0;
        op->scale_count *= distinct.count[d];
    }
    const bool is_taped = by->coefficient && wants_gradient(self, by->coefficient);
    op->tape = is_taped ? self->all->tape_size : -1;
    if (self->all->numbers) {
        op->scales = self->all->numbers + self->numbers;
        if (is_taped) {
            op->shares = op->scales + op->scale_count;
            op->shares_of_medium = by->coefficient->shares;
            op->places = self->all->places + self->places;
        }
        for (int64_t n = 0, index[3]; wabc_box_node(&distinct, n, index); n++)
            write_scale(self, by, index, n, op);
    }
    self->numbers += (1 + is_taped) * op->scale_count;
    self->places += is_taped * op->scale_count;
    self->all->tape_size += is_taped * wabc_box_size(&op->box);
}

static void emit(writer *self, wabc_operation op, const scaling *by) {
    op.adds = !(self->fresh >> op.out & 1);
    self->fresh &= ~(1U << op.out);
    self->last_array = op.out > self->last_array ? op.out : self->last_array;
    op.tape = -1;
    if (by)
        write_scales(self, by, &op);
    op.memory = self->program->memory_size;
    if (op.kind == WABC_SWEEP)
        self->program->memory_size +=
            2 * op.remembering * wabc_box_size(&op.box) / op.box.count[op.direction];
    if (op.kind == WABC_RELAX)
        self->program->memory_size += wabc_box_size(&op.box);
    if (self->all->operations)
        self->all->operations[self->all->operation_count] = op;
    self->all->operation_count++;
    self->program->count++;
}

/* Returns the array, whose old values the next operation on it drops. */
static wabc_array fresh(writer *self, wabc_array array) {
    self->fresh |= 1U << array;
    return array;
}

static void add_multiple(writer *self, wabc_array in, wabc_array out, wabc_box box, scaling by) {
    emit(self, (wabc_operation){WABC_COMBINE, in, out, .box = box, .count = 1, .weights = &one},
         &by);
}

static void add_sweep(writer *self, int d, wabc_array in, wabc_array out, wabc_box box,
                      double factor) {
    const int side = self->plan->block->side[d];
    emit(self,
         (wabc_operation){WABC_SWEEP, in, out, .box = box, .direction = d, .factor = factor,
                          .filters = self->rule->normals[side].filters,
                          .plain = self->site->reach - 1,
                          .remembering = self->rule->normals[side].remembering},
         NULL);
}

/* Adds factor * the stencil's line or its correction, at unit spacing; nothing along an absent
 * axis. */
static void add_difference(writer *self, const wabc_difference *difference, int d, wabc_array in,
                           wabc_array out, wabc_box box, double factor) {
    const int reach = difference->reach;
    const double *weights =
        difference == &self->host->stencil.line ? self->all->line : self->all->correction;
    if (is_beside(self, d))
        emit(self,
             (wabc_operation){WABC_COMBINE, in, out, .box = box, .direction = d, .first = -reach,
                              .count = 2 * reach + 1, .weights = weights},
             &(scaling){.factor = factor});
    if (!is_normal(self, d))
        return;
    wabc_array power_in = in;
    double leading = difference->polynomial[reach - 1];
    for (int power = reach - 1; power > 0; power--) {
        const wabc_array partial = fresh(self, WABC_PARTIAL + power % 2);
        const wabc_box wider = widen(self, box, d, power);
        add_sweep(self, d, power_in, partial, wider, leading);
        add_multiple(self, in, partial, wider,
                     (scaling){.factor = difference->polynomial[power - 1]});
        power_in = partial;
        leading = 1;
    }
    add_sweep(self, d, power_in, out, box, leading * factor);
}

/* From nodes to the faces before them, or with the first `count` weights back. */
static void add_gradient(writer *self, int d, wabc_box faces, scaling by) {
    const int half = self->host->stencil.half;
    emit(self,
         (wabc_operation){WABC_COMBINE, WABC_NOW, WABC_FORCE, .box = faces, .direction = d,
                          .first = -half, .count = 2 * half, .weights = self->all->slope},
         &by);
}

static void add_divergence(writer *self, int d, wabc_box nodes, int count, scaling by) {
    emit(self,
         (wabc_operation){WABC_COMBINE, WABC_FORCE, WABC_SUM, .box = nodes, .direction = d,
                          .first = 1 - self->host->stencil.half, .count = count,
                          .weights = self->all->slope},
         &by);
}

static void add_fluxes_beside(writer *self, int d, const wabc_coefficient *buoyancy) {
    const int half = self->host->stencil.half;
    wabc_box faces = widen(self, self->own, d, half - 1);
    faces.count[d]++;
    fresh(self, WABC_FORCE);
    add_gradient(self, d, faces, (scaling){1, buoyancy, OVER_GAPS, 0});
    add_divergence(self, d, self->own, 2 * half, (scaling){1, NULL, OVER_WIDTHS, 0});
}

/* As if every face were like the last. A wide stencil also meets faces inside the grid, and there
 * the difference is made up. */
static void add_fluxes_across(writer *self, int d, const wabc_coefficient *buoyancy) {
    const int inner = self->host->stencil.half - 1;
    const double over_gap = 1 / wabc_gap_beyond(self->site, self->plan->block->side[d]);
    add_difference(self, &self->host->stencil.line, d, WABC_NOW, fresh(self, WABC_FORCE), self->own,
                   1);
    emit(self,
         (wabc_operation){WABC_COMBINE, WABC_FORCE, WABC_SUM, .box = self->own, .direction = d,
                          .count = 1, .weights = &one},
         &(scaling){over_gap * over_gap, buoyancy, AS_IT_IS, 0});
    if (!inner)
        return;
    wabc_box faces = self->own, row = self->own;
    faces.first[d] = -inner;
    faces.count[d] = inner;
    fresh(self, WABC_FORCE);
    add_gradient(self, d, faces, (scaling){1, buoyancy, OVER_GAPS, 1U << d});
    add_gradient(self, d, faces, (scaling){-over_gap, buoyancy, AS_IT_IS, 0});
    for (row.count[d] = 1; row.first[d] < inner; row.first[d]++)
        add_divergence(self, d, row, inner - (int)row.first[d], (scaling){.factor = over_gap});
}

static void add_axes(writer *self) {
    double residue = 0;
    for (int d = 0; d < 3; d++) {
        const int axis = self->plan->block->axis[d];
        if (wabc_has_fluxes(self->host, axis)) {
            (is_normal(self, d) ? add_fluxes_across
                                : add_fluxes_beside)(self, d, &self->host->buoyancy[axis]);
        } else if (axis < self->site->ndim) {
            add_difference(self, &self->host->stencil.line, d, WABC_NOW, WABC_SUM, self->own,
                           scale_along(self, d));
            residue += self->rule->residue * scale_along(self, d);
        }
    }
    if (residue != 0)
        add_multiple(self, WABC_NOW, WABC_SUM, self->own, (scaling){.factor = residue});
}

/* With p = D0 u, q = D2 u and r = D2 p, the stencil is
 *
 *     p + q + pairs r + D1 (u + pairs (p + q) + triple r). */
static void add_isotropic(writer *self) {
    const wabc_wave_stencil *stencil = &self->host->stencil;
    const wabc_array parts[3] = {WABC_SPARE, WABC_SPARE + 1, WABC_SPARE + 2};
    const double scale = scale_along(self, 1), outside[3] = {1, 1, stencil->pairs},
                 inside[3] = {stencil->pairs, stencil->pairs, stencil->triple};
    const wabc_box rows = widen(self, self->own, 1, 1);
    add_multiple(self, WABC_NOW, fresh(self, WABC_FORCE), rows, (scaling){.factor = 1});
    for (int n = 0; n < (self->site->ndim == 3 ? 3 : self->site->ndim - 1); n++) {
        add_difference(self, &stencil->line, n ? 2 : 0, n == 2 ? parts[0] : WABC_NOW,
                       fresh(self, parts[n]), n ? rows : widen(self, rows, 2, 1), 1);
        add_multiple(self, parts[n], WABC_FORCE, rows, (scaling){.factor = inside[n]});
        add_multiple(self, parts[n], WABC_SUM, self->own, (scaling){.factor = scale * outside[n]});
    }
    add_difference(self, &stencil->line, 1, WABC_FORCE, WABC_SUM, self->own, scale);
}

/* The correction's differences along the normals, or beside the host. */
static void add_corrections(writer *self, bool normals, wabc_array in, wabc_array out, wabc_box box,
                            double factor) {
    for (int d = 0; d < 3; d++)
        if (is_normal(self, d) == normals && self->plan->block->axis[d] < self->site->ndim)
            add_difference(self, &self->host->stencil.correction, d, in, out, box,
                           factor * scale_along(self, d));
}

/* With N along the normals, T beside the host, K the stiffness and K0 the one outside,
 *
 *     (N + T) K (N + T) u = N (K (N + T) u + T K0 u) + T K T u. */
static void add_modified_equation(writer *self) {
    const wabc_array inner = WABC_SPARE, outer = WABC_SPARE + 1;
    const wabc_coefficient *stiffness = &self->host->stiffness;
    const int reach = self->host->stencil.correction.reach;
    const double factor = self->site->dt * self->site->dt / 12;
    const wabc_box deep = widen_all(self, self->own, true, reach),
                   wide = widen_all(self, self->own, false, reach);
    add_corrections(self, true, WABC_NOW, fresh(self, inner), deep, 1);
    add_corrections(self, false, WABC_NOW, inner, deep, 1);
    add_multiple(self, inner, fresh(self, outer), deep,
                 (scaling){1, stiffness, AS_IT_IS, ALL_NORMALS});
    if (is_beside(self, 0)) {
        const scaling outside = {1, stiffness, AS_IT_IS, 0};
        add_multiple(self, WABC_NOW, fresh(self, inner), widen_all(self, deep, false, reach),
                     outside);
        add_corrections(self, false, inner, outer, deep, 1);
        add_corrections(self, false, WABC_NOW, fresh(self, inner), wide, 1);
        add_multiple(self, inner, fresh(self, WABC_FORCE), wide, outside);
        add_corrections(self, false, WABC_FORCE, WABC_SUM, self->own, factor);
    }
    add_corrections(self, true, outer, WABC_SUM, self->own, factor);
}

static void add_time_step(writer *self) {
    const wabc_wave_host *host = self->host;
    const wabc_coefficient *friction = &host->losses[WABC_FRICTION];
    const bool leaps = self->site->coupling == WABC_GHOST_COUPLING;
    const double dt = self->site->dt;
    add_multiple(self, WABC_SUM, fresh(self, WABC_FORCE), self->own,
                 (scaling){leaps ? dt * dt : 1, &host->stiffness, AS_IT_IS, 0});
    const wabc_array net = host->mechanism_count ? fresh(self, WABC_SUM) : WABC_FORCE;
    if (host->mechanism_count)
        add_multiple(self, WABC_FORCE, net, self->own, (scaling){.factor = 1});
    for (int l = 0; l < host->mechanism_count; l++)
        emit(self,
             (wabc_operation){WABC_RELAX, WABC_FORCE, net, .box = self->own,
                              .filters = &self->all->mechanisms[l]},
             &(scaling){-1, &host->losses[WABC_FIRST_MECHANISM + l], AS_IT_IS, 0});
    if (leaps) {
        emit(self, (wabc_operation){WABC_LEAP, net, WABC_OUT, .box = self->own},
             &(scaling){dt / 2, friction, AS_FRICTION, 0});
    } else {
        add_multiple(self, net, WABC_OUT, self->own, (scaling){.factor = 1});
        add_multiple(self, WABC_VELOCITY, WABC_OUT, self->own,
                     (scaling){-1, friction, AS_IT_IS, 0});
    }
}

/* After the arrays comes one more, for the sweeps' own use. */
static void lay_out_scratch(const writer *self, wabc_program *program) {
    const wabc_wave_stencil *stencil = &self->host->stencil;
    const int sideways = stencil->half + wabc_stencil_diagonal_reach(stencil);
    wabc_box box =
        widen_all(self, widen_all(self, self->own, true, self->site->reach), false, sideways);
    box.count[0] =
        wabc_pad_to_lanes(box.count[0] + box.first[0]) + wabc_pad_to_lanes(-box.first[0]);
    box.first[0] = -wabc_pad_to_lanes(-box.first[0]);
    program->array_size = wabc_box_size(&box);
    program->scratch = wabc_packed_layout(&box, 0);
    program->scratch_size = (self->last_array - WABC_SUM + 2) * program->array_size;
}

static void write_all(writer *self, const wabc_layer *layer) {
    const wabc_wave_stencil *stencil = &self->host->stencil;
    self->numbers = self->places = self->all->operation_count = self->all->tape_size = 0;
    for (int64_t t = 0; t < layer->collar.tile_count; t++) {
        self->plan = &layer->collar.tiles[t];
        self->program = &self->all->programs[t];
        *self->program = (wabc_program){
            .operations =
                self->all->operations ? self->all->operations + self->all->operation_count : NULL};
        self->own = (wabc_box){.count = {self->plan->box.count[0], self->plan->box.count[1],
                                         self->plan->box.count[2]}};
        self->last_array = fresh(self, WABC_SUM);
        if (stencil->pairs != 0 || stencil->triple != 0)
            add_isotropic(self);
        else
            add_axes(self);
        if (stencil->correction.reach)
            add_modified_equation(self);
        add_time_step(self);
        lay_out_scratch(self, self->program);
    }
}

static void spell_out(const wabc_difference *difference, double weights[]) {
    wabc_stencil_weights(difference->reach, difference->polynomial, weights + difference->reach);
    for (int k = 1; k <= difference->reach; k++)
        weights[difference->reach - k] = weights[difference->reach + k];
}

/* 1 / (1 + time d/dt), for leapfrog by the trapezoidal rule. */
static wabc_filter low_pass(const wabc_site *site, double time) {
    if (site->coupling == WABC_RATE_COUPLING)
        return (wabc_filter){0, -1 / time, -1 / time};
    const double share = site->dt / (site->dt + 2 * time);
    return (wabc_filter){-share, 1 - 2 * share, -2 * share * (1 - share)};
}

wabc_status wabc_programs_write(const wabc_site *site, const wabc_layer *layer,
                                const wabc_sweep_rule *rule, wabc_programs *self) {
    const wabc_wave_host *host = site->wave_host;
    spell_out(&host->stencil.line, self->line);
    spell_out(&host->stencil.correction, self->correction);
    for (int k = 0, half = host->stencil.half; k < half; k++)
        self->slope[half - 1 - k] = -(self->slope[half + k] = host->stencil.slope[k]);
    for (int l = 0; l < host->mechanism_count; l++)
        self->mechanisms[l] = low_pass(site, host->times[l]);
    self->programs = wabc_allocate(layer->collar.tile_count, sizeof *self->programs);
    if (!self->programs)
        return WABC_NO_MEMORY;
    writer pen = {.site = site, .host = host, .rule = rule, .all = self};
    write_all(&pen, layer);
    self->operations = wabc_allocate(self->operation_count, sizeof *self->operations);
    self->numbers = wabc_allocate(pen.numbers, sizeof *self->numbers);
    self->places = wabc_allocate(pen.places, sizeof *self->places);
    if (!self->operations || !self->numbers || !self->places)
        return WABC_NO_MEMORY;
    write_all(&pen, layer);
    self->bytes = (size_t)layer->collar.tile_count * sizeof *self->programs +
                  (size_t)self->operation_count * sizeof *self->operations +
                  (size_t)pen.numbers * sizeof *self->numbers +
                  (size_t)pen.places * sizeof *self->places;
    return WABC_OK;
}

void wabc_programs_release(wabc_programs *self) {
    wabc_free(self->programs);
    wabc_free(self->operations);
    wabc_free(self->numbers);
    wabc_free(self->places);
}
