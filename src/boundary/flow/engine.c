#include "boundary/flow/engine.h"

#include <string.h>

#include "base/error.h"
#include "boundary/flow/ends.h"
#include "boundary/flow/host.h"
#include "boundary/flow/mean.h"
#include "numerics/runge_kutta.h"

enum { SCRATCH_SIZE = (WABC_FLOW_GROUPS * 3 + 1) * WABC_MAX_FIELDS * WABC_TILE_LANES };

enum { MOST_SUBSTEPS = 100 };

wabc_status wabc_flow_require_subsonic(const wabc_site *site) {
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    if (wabc_gas_mach(&gas) >= 1)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "the flow at every node of side %s is supersonic, at Mach %g",
                         wabc_side_name(__builtin_ctz(site->sides)), wabc_gas_mach(&gas));
    if (site->mean_flow && site->mean_flow->top_mach >= 1)
        return WABC_FAIL(WABC_UNSUPPORTED, "the mean flow near the sides reaches Mach %g",
                         site->mean_flow->top_mach);
    return WABC_OK;
}

static int64_t array_size(const wabc_tile_plan *tile) {
    return tile->lanes * tile->box.count[1] * tile->box.count[2];
}

static bool has_group(const wabc_flow_engine *engine, const wabc_tile_plan *tile, unsigned group) {
    bool exists = (engine->groups | 1) >> group & 1;
    for (int d = 0; d < 3; d++)
        exists &= tile->block->side[d] >= 0 || !(group >> tile->block->axis[d] & 1);
    return exists;
}

static int array_count(const wabc_flow_engine *engine, const wabc_tile_plan *tile) {
    int count = 0;
    for (unsigned group = 0; group < WABC_FLOW_GROUPS; group++)
        if (has_group(engine, tile, group))
            count += engine->gas.field_count - __builtin_popcount(engine->omitted[group]);
    return count;
}

static wabc_status allocate_arrays(wabc_flow_engine *engine, int64_t largest_face, bool has_mean) {
    const int64_t levels = engine->gas.field_count * engine->collar.level_size,
                  steps = engine->substeps > 0;
    const struct {
        double **array;
        int64_t size;
    } parts[] = {
        {&engine->scratch, (int64_t)engine->collar.workers * SCRATCH_SIZE},
        {&engine->levels[0], engine->level_count * engine->collar.level_size},
        {&engine->outgoing, (engine->gas.nonlinear || engine->flow.incoming) * levels},
        {&engine->incoming, (engine->flow.incoming != NULL) * levels},
        {&engine->mean, has_mean * levels},
        {&engine->seen[0], steps * levels},
        {&engine->seen[1], steps * levels},
        {&engine->state, steps * engine->state_size},
        {&engine->work, steps * 3 * engine->state_size},
        {&engine->end_nodes, engine->gas.field_count * largest_face},
    };
    int64_t size = 0;
    for (size_t n = 0; n < sizeof parts / sizeof *parts; n++)
        size += parts[n].size;
    double *next = engine->arena = wabc_allocate(size, sizeof(double));
    if (!next)
        return WABC_NO_MEMORY;
    for (size_t n = 0; n < sizeof parts / sizeof *parts; next += parts[n++].size)
        *parts[n].array = parts[n].size ? next : NULL;
    for (unsigned group = 1, used = 1; group < WABC_FLOW_GROUPS; group++)
        engine->levels[group] =
            engine->levelled >> group & 1 ? engine->levels[0] + used++ * levels : NULL;
    engine->bytes = sizeof *engine + engine->collar.bytes + (size_t)size * sizeof(double);
    return WABC_OK;
}

static void read_host(const wabc_site *site, wabc_flow_engine *engine) {
    engine->flow = *site->flow;
    engine->gas = wabc_gas_of(site->flow, site->ndim);
    engine->interpolates = site->integrator == WABC_ONE_STAGE;
    engine->is_axisymmetric = site->geometry == WABC_CYLINDRICAL;
    memcpy(engine->spacing, site->spacing, sizeof engine->spacing);
    const double lacking = fmax(0, engine->least_damping - site->flow->damping);
    for (int side = 0; side < 2 * site->ndim; side++) {
        wabc_line_stencil *stencil = &engine->stencils[side / 2][side % 2];
        *stencil = wabc_line_stencil_along(site, side / 2, side % 2 ? -1 : 1);
        wabc_line_stencil_damp(stencil, lacking * engine->gas.speed / site->spacing[side / 2]);
    }
}

/* Under the ghost coupling the engine takes RK4 steps of its own. */
static wabc_status count_substeps(const wabc_site *site, wabc_flow_engine *engine) {
    const double reach_of_substep = wabc_runge_kutta_radius(WABC_RK4);
    const wabc_gas gas = wabc_fastest_gas_of(site);
    const wabc_flow_rates top = wabc_flow_highest_rates(
        &gas, (wabc_line_stencil[]){engine->stencils[0][0], engine->stencils[1][0],
                                    engine->stencils[2][0]});
    const double fastest = top.frequency + top.damping + engine->stiffness;
    if (fastest * site->dt > MOST_SUBSTEPS * reach_of_substep)
        return WABC_FAIL(WABC_UNSTABLE,
                         "dt = %g is too long for an explicit boundary; the limit is %g", site->dt,
                         MOST_SUBSTEPS * reach_of_substep / fastest);
    engine->substeps = (int)ceil(fastest * site->dt / reach_of_substep);
    return WABC_OK;
}

wabc_status wabc_flow_engine_create(const wabc_site *given, wabc_flow_engine *engine) {
    const wabc_site opened = wabc_flow_open_ends(given, &engine->loose_ends), *site = &opened;
    read_host(site, engine);
    engine->end_decay = wabc_flow_end_decay(site);
    int64_t largest_face = 0;
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        const wabc_face face = engine->faces[engine->face_count] = wabc_face_of(site, side, false);
        engine->probes[engine->face_count++] = wabc_face_gather(site, &face, 0, 1);
        largest_face = face.size > largest_face ? face.size : largest_face;
    }
    WABC_TRY(wabc_collar_create(site, engine->width, site->reach, false, &engine->collar));
    engine->level_count = engine->gas.field_count * (1 + __builtin_popcount(engine->levelled));
    WABC_TRY(wabc_collar_join(site, engine->level_count, &engine->collar));
    wabc_flow_widen_ghosts(site, engine);
    if (site->link)
        memcpy(engine->first, site->link->first, sizeof engine->first);
    for (wabc_tile_plan *tile = engine->collar.tiles;
         tile < engine->collar.tiles + engine->collar.tile_count; tile++) {
        tile->memory = engine->state_size;
        engine->state_size += array_count(engine, tile) * array_size(tile);
    }
    if (site->coupling == WABC_GHOST_COUPLING)
        WABC_TRY(count_substeps(site, engine));
    WABC_TRY(allocate_arrays(engine, largest_face, site->mean_flow));
    if (site->mean_flow)
        wabc_flow_spread_mean(site, engine);
    return WABC_OK;
}

/* One evaluation of the rate. */
typedef struct {
    const wabc_flow_engine *engine;
    const wabc_exchange *host; /* NULL while the engine steps by itself */
    double progress;           /* through that step */
    const double *state;
    double *rate;
} pass;

/* Copies a group from the state into its levels, if it has any, and returns what follows it. */
static const double *unpack(const wabc_flow_engine *engine, const wabc_tile_plan *tile,
                            unsigned group, const double *state) {
    const wabc_layout *layout = &tile->block->level;
    double *const levels = engine->levels[group];
    for (int f = 0; f < engine->gas.field_count; f++) {
        if (!wabc_flow_keeps(engine, group, f))
            continue;
        const double *row = state;
        state += array_size(tile);
        if (!levels)
            continue;
        double *level =
            levels + f * engine->collar.level_size + wabc_layout_at(layout, tile->box.first);
        for (int64_t k = 0; k < tile->box.count[2]; k++)
            for (int64_t j = 0; j < tile->box.count[1]; j++, row += tile->lanes)
                memcpy(level + j * layout->stride[1] + k * layout->stride[2], row,
                       (size_t)tile->box.count[0] * sizeof *row);
    }
    if (group == 0 && engine->loose_ends)
        wabc_flow_close_ends(engine, tile);
    return state;
}

static void interpolate_halo(const wabc_flow_engine *engine, const wabc_transfer *halo,
                             double progress) {
    for (int f = 0; f < engine->gas.field_count; f++) {
        for (int64_t line = 0; line < halo->count[1] * halo->count[2]; line++) {
            int64_t at = f * engine->collar.level_size +
                         wabc_layout_at(&halo->to, (int64_t[]){0, line % halo->count[1],
                                                               line / halo->count[1]});
            for (int64_t i = 0; i < halo->count[0]; i++, at += halo->to.stride[0])
                engine->levels[0][at] =
                    (1 - progress) * engine->seen[0][at] + progress * engine->seen[1][at];
        }
    }
}

static void load_tile(void *context, const wabc_tile_plan *tile, int worker) {
    const pass *self = context;
    const wabc_flow_engine *engine = self->engine;
    (void)worker;
    const double *state = self->state + tile->memory;
    for (unsigned group = 0; group < WABC_FLOW_GROUPS; group++)
        if (has_group(engine, tile, group))
            state = unpack(engine, tile, group, state);
    if (self->host) {
        wabc_flow_import(engine, tile, self->host, engine->levels[0]);
        wabc_flow_export(engine, tile, self->host);
    }
    for (int h = 0; !self->host && h < tile->host_halo_count; h++)
        interpolate_halo(engine, &tile->halos[h].copy, self->progress);
}

/* A mirror turns the velocity along its normal round. */
static void fill_halos(const wabc_flow_engine *engine, const wabc_tile_plan *tile, unsigned group) {
    double *const levels = engine->levels[group];
    for (int h = tile->host_halo_count; levels && h < tile->halo_count; h++) {
        const wabc_halo *halo = &tile->halos[h];
        if (engine->only_drifts && group >> halo->axis & 1)
            continue;
        for (int f = 0; f < engine->gas.field_count; f++) {
            wabc_transfer copy = halo->copy;
            copy.sign = halo->is_mirrored && f == 1 + halo->axis ? -1 : 1;
            double *level = levels + f * engine->collar.level_size;
            wabc_transfer_run(&copy, level, level);
        }
    }
}

static void point_at_row(const pass *self, int64_t number, wabc_flow_row *row) {
    const wabc_flow_engine *engine = self->engine;
    const wabc_tile_plan *tile = row->tile;
    row->index[0] = tile->box.first[0];
    row->index[1] = tile->box.first[1] + number % tile->box.count[1];
    row->index[2] = tile->box.first[2] + number / tile->box.count[1];
    const int64_t in_level = wabc_layout_at(&tile->block->level, row->index),
                  size = array_size(tile);
    int64_t in_state = tile->memory + number * tile->lanes;
    for (unsigned group = 0; row->groups >> group; group++) {
        const double *levels = engine->levels[group];
        for (int f = 0; row->groups >> group & 1 && f < engine->gas.field_count; f++) {
            if (!wabc_flow_keeps(engine, group, f))
                continue;
            row->u[group][f] =
                levels ? levels + f * engine->collar.level_size + in_level : self->state + in_state;
            row->rate[group][f] = self->rate + in_state;
            in_state += size;
        }
    }
    for (int f = 0; engine->mean && f < engine->gas.field_count; f++)
        row->mean[f] = engine->mean + f * engine->collar.level_size + in_level;
}

static void rate_tile(void *context, const wabc_tile_plan *tile, int worker) {
    const pass *self = context;
    const wabc_flow_engine *engine = self->engine;
    const int count = engine->gas.field_count;
    const int64_t rows = tile->box.count[1] * tile->box.count[2],
                  size = array_count(engine, tile) * array_size(tile);
    wabc_flow_row row = {.tile = tile};
    double *scratch = engine->scratch + (int64_t)worker * SCRATCH_SIZE,
           *rate = self->rate + tile->memory;
    for (unsigned group = 0; group < WABC_FLOW_GROUPS; group++) {
        if (!has_group(engine, tile, group))
            continue;
        row.groups |= 1U << group;
        fill_halos(engine, tile, group);
        for (int n = 0; n < 3 * count; n++, scratch += tile->lanes)
            row.slope[group][n / count][n % count] = scratch;
    }
    const double *sums[WABC_MAX_FIELDS] = {0};
    for (int f = 0; f < count; f++)
        sums[f] = scratch + f * tile->lanes;
    const bool is_nonlinear = engine->gas.nonlinear;
    row.local = engine->mean ? (is_nonlinear ? sums : row.mean) : is_nonlinear ? row.u[0] : NULL;
    if (!engine->overwrites)
        memset(rate, 0, (size_t)size * sizeof *rate);
    for (int64_t number = 0; number < rows; number++) {
        point_at_row(self, number, &row);
        for (int f = 0; row.local == sums && f < count; f++)
            for (int64_t i = 0; i < tile->lanes; i++)
                scratch[f * tile->lanes + i] = row.mean[f][i] + row.u[0][f][i];
        engine->law(engine, &row);
    }
    for (int64_t i = tile->box.count[0]; i < tile->lanes; i++) /* padding stays at rest */
        for (int64_t n = i; n < size; n += tile->lanes)
            rate[n] = 0;
}

static void rate_off_seams(void *context, const wabc_tile_plan *tile, int worker) {
    if (!tile->is_on_seam)
        rate_tile(context, tile, worker);
}

static void rate_on_seams(void *context, const wabc_tile_plan *tile, int worker) {
    if (tile->is_on_seam)
        rate_tile(context, tile, worker);
}

static void evaluate(pass *self) {
    const wabc_flow_engine *engine = self->engine;
    wabc_collar_visit(&engine->collar, load_tile, self);
    wabc_collar_begin_swap(&engine->collar, engine->level_count, engine->levels[0]);
    wabc_collar_visit(&engine->collar, rate_off_seams, self);
    wabc_collar_end_swap(&engine->collar, engine->level_count, engine->levels[0]);
    if (engine->collar.link)
        wabc_collar_visit(&engine->collar, rate_on_seams, self);
}

wabc_status wabc_flow_begin_stage(void *state, const wabc_exchange *exchange) {
    wabc_flow_join_mean(state);
    evaluate(&(pass){state, exchange, 0, exchange->state, exchange->rate});
    return WABC_OK;
}

static wabc_status own_rate(void *context, double elapsed, double *y, double *rate) {
    const pass *step = context;
    const double progress = step->engine->interpolates ? elapsed / step->host->step : 1;
    evaluate(&(pass){step->engine, NULL, progress, y, rate});
    return WABC_OK;
}

static void see_host(void *context, const wabc_tile_plan *tile, int worker) {
    const pass *self = context;
    (void)worker;
    wabc_flow_import(self->engine, tile, self->host, self->engine->seen[1]);
}

static void show_host(void *context, const wabc_tile_plan *tile, int worker) {
    const pass *self = context;
    (void)worker;
    unpack(self->engine, tile, 0, self->engine->state + tile->memory);
    wabc_flow_export(self->engine, tile, self->host);
}

/* The collar catches up with the host. A host of several stages has held its ghosts still, which
 * makes them half a step late, and a late coupling feeds waves. So the collar holds the host's new
 * level still in turn. The two then leapfrog each other, which feeds nothing and is of second
 * order. A host of one stage has no such lag, and is interpolated. */
wabc_status wabc_flow_fill_ghosts(void *state, const wabc_exchange *exchange) {
    wabc_flow_engine *engine = state;
    pass step = {.engine = engine, .host = exchange};
    wabc_flow_join_mean(engine);
    wabc_collar_visit(&engine->collar, see_host, &step);
    const double dt = exchange->step / engine->substeps;
    for (int n = 0; n < engine->substeps; n++)
        WABC_TRY(wabc_runge_kutta_step(wabc_runge_kutta_of(WABC_RK4), own_rate, &step, n * dt, dt,
                                       engine->state_size, engine->state, engine->work));
    wabc_collar_visit(&engine->collar, show_host, &step);
    double *const newer = engine->seen[1];
    engine->seen[1] = engine->seen[0];
    engine->seen[0] = newer;
    return WABC_OK;
}

int64_t wabc_flow_state_size(const void *state) {
    return ((const wabc_flow_engine *)state)->state_size;
}

/* What was last seen of the host counts as one more group. */
void wabc_flow_visit_state(void *state, wabc_piece_fn visit, void *context) {
    const wabc_flow_engine *engine = state;
    for (const wabc_tile_plan *tile = engine->collar.tiles;
         tile < engine->collar.tiles + engine->collar.tile_count; tile++) {
        const int64_t *count = tile->box.count;
        wabc_tile_visitor visitor = {tile, engine->state, 0, visit, context};
        wabc_layout layout = {tile->memory, .stride = {1, tile->lanes, tile->lanes * count[1]}};
        for (unsigned group = 0; group < WABC_FLOW_GROUPS; group++) {
            for (int f = 0; has_group(engine, tile, group) && f < engine->gas.field_count; f++) {
                if (!wabc_flow_keeps(engine, group, f))
                    continue;
                wabc_tile_show(&visitor, (int)group * WABC_MAX_FIELDS + f, count, &layout);
                layout.offset += array_size(tile);
            }
        }
        visitor.memory = engine->seen[0];
        layout = tile->block->level;
        layout.offset =
            wabc_layout_at(&layout, tile->box.first) - engine->flow.reach * layout.stride[1];
        for (int f = 0; visitor.memory && tile->host_halo_count && f < engine->gas.field_count;
             f++, layout.offset += engine->collar.level_size)
            wabc_tile_show(&visitor, WABC_FLOW_GROUPS * WABC_MAX_FIELDS + f,
                           (int64_t[]){count[0], engine->flow.reach, count[2]}, &layout);
    }
}

void wabc_flow_report(const void *state, int side, wabc_report *report) {
    report->width = ((const wabc_flow_engine *)state)->width[side];
    report->bytes = ((const wabc_flow_engine *)state)->bytes;
}

void wabc_flow_destroy(void *state) {
    wabc_flow_engine *engine = state;
    wabc_collar_release(&engine->collar);
    wabc_free(engine->arena);
    wabc_free(engine);
}
