#include "boundary/flow/host.h"

#include "base/error.h"

static void to_primitive(const wabc_flow_engine *engine, double u[]) {
    if (engine->flow.variables == WABC_CONSERVATIVE)
        wabc_gas_to_primitive(&engine->gas, u);
}

static const char *fault_of(const wabc_flow_engine *engine, double u[]) {
    const wabc_gas *gas = &engine->gas;
    if (!gas->nonlinear)
        return NULL;
    if (!wabc_admits(gas->ndim, 0, u[0]))
        return "the density is not positive";
    to_primitive(engine, u);
    if (!wabc_is_admissible(u[0], u[gas->ndim + 1]))
        return "the pressure is not positive";
    double squared = 0;
    for (int f = 1; f <= gas->ndim; f++)
        squared += u[f] * u[f];
    return engine->subsonic_only && squared * u[0] >= wabc_stiffness(gas->fluid, u[gas->ndim + 1])
               ? "the flow is supersonic, which only characteristic and sponge serve,"
               : NULL;
}

static wabc_status fail_at(const wabc_flow_engine *engine, const wabc_face *face, int64_t index,
                           const char *fault, double time) {
    int64_t node[3];
    wabc_face_node(face, index, 0, node);
    for (int axis = 0; axis < 3; axis++)
        node[axis] += engine->first[axis];
    return WABC_FAIL(WABC_BAD_ARGUMENT, "%s on side %s at node (%lld, %lld, %lld), time %g", fault,
                     wabc_side_name(face->side), (long long)node[0], (long long)node[1],
                     (long long)node[2], time);
}

static wabc_status ask_for_incoming(const wabc_flow_engine *engine, const wabc_block *block,
                                    const wabc_box *box, double time) {
    for (int64_t n = 0, node[3]; wabc_box_node(box, n, node); n++) {
        double wave[WABC_MAX_FIELDS] = {0}, point[3];
        for (int axis = 0; axis < 3; axis++)
            point[axis] = (double)(engine->first[axis] + node[axis]) * engine->spacing[axis];
        engine->flow.incoming(engine->flow.context, time, point, wave);
        double *own = engine->incoming + wabc_layout_at(&block->by_host_index, node);
        for (int f = 0; f < engine->gas.field_count; f++) {
            if (!isfinite(wave[f]))
                return WABC_FAIL(WABC_BAD_ARGUMENT,
                                 "the incoming wave is %g at (%g, %g, %g), time %g", wave[f],
                                 point[0], point[1], point[2], time);
            own[f * engine->collar.level_size] = wave[f];
        }
    }
    return WABC_OK;
}

static wabc_status find_incoming(const wabc_flow_engine *engine, double time) {
    for (const wabc_tile_plan *tile = engine->collar.tiles;
         tile < engine->collar.tiles + engine->collar.tile_count; tile++) {
        for (int h = 0; h < tile->host_halo_count; h++)
            WABC_TRY(ask_for_incoming(engine, tile->block, &tile->halos[h].planes, time));
        WABC_TRY(ask_for_incoming(engine, tile->block, &tile->ghost_box, time));
    }
    return WABC_OK;
}

wabc_status wabc_flow_inspect(const void *state, const wabc_exchange *exchange) {
    const wabc_flow_engine *engine = state;
    const int count = engine->gas.field_count;
    for (int s = 0; s < engine->face_count; s++) {
        const wabc_face *face = &engine->faces[s];
        for (int f = 0; f < count; f++)
            wabc_transfer_run(&engine->probes[s], exchange->fields[f],
                              engine->end_nodes + f * face->size);
        for (int64_t n = 0; n < count * face->size; n++)
            if (!isfinite(engine->end_nodes[n]))
                return fail_at(engine, face, n % face->size, "a field is NaN or infinite",
                               exchange->time);
        for (int64_t n = 0; engine->gas.nonlinear && n < face->size; n++) {
            double u[WABC_MAX_FIELDS] = {0};
            for (int f = 0; f < count; f++)
                u[f] = engine->end_nodes[f * face->size + n];
            const char *fault = fault_of(engine, u);
            if (fault)
                return fail_at(engine, face, n, fault, exchange->time);
        }
    }
    return engine->incoming ? find_incoming(engine, exchange->time) : WABC_OK;
}

/* The node is at `at` in a level. */
static void convert_node(const wabc_flow_engine *engine, int64_t at, bool to_host, double u[]) {
    if (!to_host)
        to_primitive(engine, u);
    for (int f = 0; f < engine->gas.field_count; f++) {
        const int64_t place = f * engine->collar.level_size + at;
        const double mean =
                         wabc_gas_field(&engine->gas, f) + (engine->mean ? engine->mean[place] : 0),
                     incoming = engine->incoming ? engine->incoming[place] : 0;
        u[f] += (to_host ? 1 : -1) * (incoming + (engine->gas.nonlinear ? mean : 0));
    }
    if (to_host && engine->flow.variables == WABC_CONSERVATIVE)
        wabc_gas_to_conservative(&engine->gas, u);
}

static void convert_box(const wabc_flow_engine *engine, const wabc_block *block,
                        const wabc_box *box, bool to_host, const double *from, double *to) {
    const int64_t level = engine->collar.level_size;
    int64_t node[3];
    for (node[2] = box->first[2]; node[2] < box->first[2] + box->count[2]; node[2]++) {
        for (node[1] = box->first[1]; node[1] < box->first[1] + box->count[1]; node[1]++) {
            for (node[0] = box->first[0]; node[0] < box->first[0] + box->count[0]; node[0]++) {
                const int64_t at = wabc_layout_at(&block->by_host_index, node);
                double u[WABC_MAX_FIELDS] = {0};
                for (int f = 0; f < engine->gas.field_count; f++)
                    u[f] = from[f * level + at];
                convert_node(engine, at, to_host, u);
                for (int f = 0; f < engine->gas.field_count; f++)
                    to[f * level + at] = u[f];
            }
        }
    }
}

void wabc_flow_import(const wabc_flow_engine *engine, const wabc_tile_plan *tile,
                      const wabc_exchange *exchange, double *levels) {
    for (const wabc_halo *halo = tile->halos; halo < tile->halos + tile->host_halo_count; halo++) {
        for (int f = 0; f < engine->gas.field_count; f++)
            wabc_transfer_run(&halo->copy, exchange->fields[f],
                              levels + f * engine->collar.level_size);
        if (engine->outgoing)
            convert_box(engine, tile->block, &halo->planes, false, levels, levels);
    }
}

void wabc_flow_export(const wabc_flow_engine *engine, const wabc_tile_plan *tile,
                      const wabc_exchange *exchange) {
    if (engine->outgoing)
        convert_box(engine, tile->block, &tile->ghost_box, true, engine->levels[0],
                    engine->outgoing);
    const double *levels = engine->outgoing ? engine->outgoing : engine->levels[0];
    for (int f = 0; f < engine->gas.field_count; f++)
        wabc_transfer_run_to_host(&tile->ghosts, levels + f * engine->collar.level_size,
                                  exchange->fields[f]);
}
