#include "core/attach/fingerprint.h"

#include <math.h>
#include <string.h>

#include "numerics/vector.h"

static uint64_t add_text(uint64_t hash, const char *text) {
    for (; *text; text++)
        hash = wabc_hash_step(hash, (unsigned char)*text);
    return hash;
}

/* To 30 bits, since another compiler may round the host's own arithmetic differently. */
static uint64_t add_numbers(uint64_t hash, int64_t count, const double values[]) {
    for (int64_t n = 0; n < count; n++) {
        const double value = values[n] + 0.0; /* one zero only */
        uint64_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        hash = wabc_hash_step(hash, (bits + (UINT64_C(1) << 21)) >> 22);
    }
    return hash;
}

/* Only the options that were given count, and not their order in the table, which may grow. */
static uint64_t hash_options(const wabc_boundary_type *type, const wabc_option_value values[]) {
    uint64_t hash = type ? add_text(1, type->name) : 0;
    for (int n = 0; type && n < type->option_count; n++)
        if (values[n].count)
            hash += add_numbers(add_text(1, wabc_option_at(type, n).name), values[n].count,
                                values[n].items);
    return hash;
}

static uint64_t hash_grid(const wabc_site *site) {
    uint64_t hash = wabc_hash_step(site->geometry, (uint64_t)site->ndim);
    for (int axis = 0; axis < site->ndim; axis++)
        hash = add_numbers(wabc_hash_step(hash, (uint64_t)site->global_nodes[axis]), 1,
                           &site->spacing[axis]);
    /* Coordinates go in by their sum of squares, which their rounding does not disturb. */
    const wabc_mesh *mesh = site->surface;
    double extent = site->inner_radius;
    for (int64_t n = 0; site->x && n < site->nodes[0] * site->nodes[1]; n++)
        extent += site->x[n] * site->x[n] + site->y[n] * site->y[n];
    for (int64_t n = 0; mesh && mesh->coordinates && n < mesh->node_count * site->ndim; n++)
        extent += mesh->coordinates[n] * mesh->coordinates[n];
    for (int64_t q = 0; mesh && q < site->shape->general.count; q++)
        extent += wabc_along(3, site->shape->general.places[q], site->shape->general.places[q]);
    for (int64_t n = 0; mesh && n < mesh->cell_count * mesh->nodes_per_cell; n++)
        hash = wabc_hash_step(hash, (uint64_t)mesh->cells[n]);
    if (mesh && site->shape->seams == WABC_WALL_SEAMS)
        hash = add_text(hash, "thin walls");
    for (int64_t edge = 0; mesh && edge < site->shape->rim_count; edge++)
        hash = wabc_is_soft_edge(site->shape, edge) ? wabc_hash_step(hash, (uint64_t)edge) : hash;
    if (site->points)
        hash = add_numbers(wabc_hash_step(hash, (uint64_t)site->points->radial_axis),
                           WABC_MAX_SIDES, site->points->thickness);
    return add_numbers(hash, 1, &extent);
}

/* Of what release 1.0 did not have. An incident field leaves the boundaries' state as it is. */
static uint64_t add_waves(uint64_t hash, const wabc_site *site) {
    const wabc_wave_host *host = site->wave_host;
    const wabc_wave_stencil *stencil = &host->stencil;
    if (stencil->line.reach > WABC_MAX_REACH)
        hash = add_numbers(hash, stencil->line.reach, stencil->line.polynomial);
    if (host->has_adjoint)
        hash = add_text(hash, "adjoint");
    if (wabc_is_separable(host))
        return hash;
    hash = add_numbers(hash, 3,
                       (double[]){stencil->pairs, stencil->triple, stencil->correction.reach});
    hash = add_numbers(hash, host->mechanism_count, host->times);
    for (int side = 0; side < 2 * site->ndim; side++) {
        hash = add_numbers(hash, 1, &host->contrast[side]);
        hash = add_numbers(hash, WABC_LOSSES, host->least_loss[side]);
        hash = add_numbers(hash, WABC_LOSSES, host->most_loss[side]);
    }
    for (int axis = 0; axis < site->ndim; axis++)
        hash =
            add_numbers(wabc_hash_step(hash, wabc_has_fluxes(host, axis)),
                        host->gaps[axis] ? 2 * site->global_nodes[axis] + 1 : 0, host->gaps[axis]);
    return hash;
}

uint64_t wabc_print_scheme(const wabc_site *site, double dt, wabc_integrator integrator) {
    uint64_t hash = add_numbers(
        1, 6,
        (double[]){site->coupling, site->physics, integrator, site->reach, site->field_count, dt});
    const int weights = site->reach < WABC_MAX_REACH ? site->reach : WABC_MAX_REACH;
    hash = add_numbers(hash, weights, site->polynomial);
    hash = add_numbers(add_numbers(hash, 2L * site->ndim, site->slowest), 2L * site->ndim,
                       site->fastest);
    for (int row = 0; site->equation && row <= site->ndim; row++)
        hash = add_numbers(hash, site->ndim + 1, site->equation->a[row]);
    if (site->stepping)
        hash = add_numbers(hash, 4,
                           (double[]){site->fastest[0], site->stepping->beta, site->stepping->gamma,
                                      site->stepping->frequency});
    if (site->attenuation > 0)
        hash = add_numbers(hash, 1, &site->attenuation);
    if (site->flow) {
        const wabc_flow *flow = site->flow;
        hash = add_numbers(hash, 4,
                           (double[]){flow->variables, flow->gamma, flow->density, flow->damping});
        hash = add_numbers(add_numbers(hash, site->ndim, flow->velocity), weights, flow->weights);
    }
    if (site->scheme->host.filter[0] != 0)
        hash = add_numbers(hash, site->reach + 1, site->scheme->host.filter);
    if (site->mean_flow)
        hash = add_numbers(hash, site->ndim, site->mean_flow->top_velocity);
    return add_waves(hash, site);
}

uint64_t wabc_print_side(const wabc_options *options) {
    return wabc_hash_step(hash_options(options->type, options->values),
                          3 * hash_options(options->lining_type, options->lining_values));
}

void wabc_scheme_fingerprint(const wabc_scheme *scheme, const wabc_options options[WABC_MAX_SIDES],
                             uint64_t prints[WABC_PRINT_COUNT]) {
    prints[WABC_GRID_PRINT] = hash_grid(&scheme->site);
    prints[WABC_SCHEME_PRINT] =
        wabc_print_scheme(&scheme->site, scheme->site.dt, scheme->site.integrator);
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        prints[WABC_SIDE_PRINTS + side] = wabc_print_side(&options[side]);
}

const char *wabc_print_name(int print) {
    static const char *const names[WABC_PRINT_COUNT] = {"the grid",
                                                        "the scheme, its step or its medium",
                                                        "the boundary on side x-low",
                                                        "the boundary on side x-high",
                                                        "the boundary on side y-low",
                                                        "the boundary on side y-high",
                                                        "the boundary on side z-low",
                                                        "the boundary on side z-high"};
    return names[print];
}
