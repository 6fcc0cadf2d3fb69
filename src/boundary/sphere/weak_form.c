/* The terms of each law, from the surface's mass matrix M and stiffness matrix K. The
 * Laplace-Beltrami operator on the unit sphere is -R^2 M^-1 K. */
#include <math.h>

#include "base/error.h"
#include "boundary/sphere/terms.h"
#include "grid/mesh.h"
#include "numerics/harmonics.h"

typedef struct {
    const wabc_site *site;
    const wabc_sphere_law *law;
    wabc_sparse mass, stiffness;
    wabc_terms *terms;
} builder;

/* Block 0 is the surface's own nodes, and block j the j-th auxiliary field on them. */
static void add_block(const builder *from, int row, int column, double of_mass,
                      double of_stiffness) {
    const int64_t count = from->terms->surface_nodes, inner = from->site->inner_nodes;
    for (int which = 0; which < 2; which++) {
        const wabc_sparse *matrix = which ? &from->stiffness : &from->mass;
        for (const wabc_entry *entry = matrix->entries; entry < matrix->entries + matrix->count;
             entry++)
            wabc_sparse_add(&from->terms->matrices[from->terms->sparse_count],
                            row * count + (row ? inner : 0) + entry->row,
                            column * count + (column ? inner : 0) + entry->column,
                            (which ? of_stiffness : of_mass) * entry->value);
    }
}

/* Ends a term: the blocks added since the last one act after this operator. */
static wabc_status end_term(const builder *from, wabc_transfer_function function) {
    wabc_terms *terms = from->terms;
    const int t = terms->sparse_count++;
    function.without_jumps = from->law->without_jumps;
    WABC_TRY(wabc_sparse_finish(&terms->matrices[t]));
    WABC_TRY(
        wabc_recursion_create(from->site->stepping, &function, terms->nodes, &terms->in_time[t]));
    terms->bytes +=
        terms->in_time[t].bytes + (size_t)terms->matrices[t].capacity * sizeof(wabc_entry);
    return WABC_OK;
}

/* (1 + R s / c) (du/dn + damper u) = -(R K / 2 - spread M) u, where only a circle has a spread. */
static wabc_status add_second_order(const builder *from) {
    const wabc_sphere_law *law = from->law;
    const wabc_site *site = from->site;
    const double lag = law->radius / law->speed;
    add_block(from, 0, 0, law->circle && !law->without_spread ? -1 / (8 * law->radius) : 0,
              law->radius / 2);
    if (!law->direct)
        return end_term(from, (wabc_transfer_function){.poles = 1,
                                                       .diagonal = {-1 / lag},
                                                       .output = {1 / lag},
                                                       .driven_by_value = true});
    WABC_TRY(end_term(from, (wabc_transfer_function){.power = {1}}));
    const wabc_transfer_function damper = wabc_sphere_law_damper(law);
    add_block(from, 0, 0, lag, 0);
    WABC_TRY(
        end_term(from, (wabc_transfer_function){.power = {0, damper.power[0], damper.power[1]}}));
    for (int64_t n = 0; n < site->slope_count; n++)
        wabc_sparse_add(&from->terms->matrices[from->terms->sparse_count], site->slope_rows[n],
                        site->slope_columns[n], site->slope_values[n]);
    return end_term(from, (wabc_transfer_function){.power = {0, lag}});
}

/* With R = c = 1: du/dn + damper u = w_1, (s + j) w_j = (j (j - 1) + L) w_{j-1} / 4 + w_{j+1},
 * w_0 = 2 u. Each w_j is scaled by 1 / j!, to keep them all of one size in the low harmonics.
 *
 * Only the product of the two links between w_{j-1} and w_j matters to w_1. The alternating form
 * swaps them for even j. Then what L gives a field it takes from the next, and high harmonics keep
 * their size too. */
static wabc_status add_sequence(const builder *from) {
    const double radius = from->law->radius;
    for (int j = 1; j <= from->law->order; j++) {
        const double scale = (j == 1 ? 2.0 : 1.0) / (4 * j);
        const bool swapped = from->law->alternates && j % 2 == 0;
        const int plain = swapped ? j : j - 1, with_l = swapped ? j - 1 : j;
        add_block(from, plain, with_l, -j / radius, 0);
        add_block(from, j, j, j / radius, 0);
        add_block(from, with_l, plain, -scale * j * (j - 1) / radius, scale * radius);
    }
    WABC_TRY(end_term(from, (wabc_transfer_function){.power = {1}}));
    for (int j = 1; j <= from->law->order; j++)
        add_block(from, j, j, 1, 0);
    return end_term(from, (wabc_transfer_function){.power = {0, 1 / from->law->speed}});
}

/* Newton's interpolant through l = n (n + 1), with w_j = (-L - l_{j-1}) w_{j-1} and w_0 = u. */
static wabc_status add_polynomial(const builder *from) {
    const int count = from->law->harmonics;
    const double square = from->law->radius * from->law->radius;
    double complex difference[WABC_MAX_SPARSE_TERMS];
    for (int n = 0; n < count; n++) {
        const wabc_transfer_function exact = wabc_sphere_law_remainder(from->law, n);
        difference[n] = wabc_transfer_function_at(&exact, -I * from->site->stepping->frequency);
    }
    for (int j = 1; j < count; j++) {
        for (int n = count - 1; n >= j; n--)
            difference[n] =
                (difference[n] - difference[n - 1]) / (n * (n + 1) - (n - j) * (n - j + 1));
        add_block(from, 0, j - 1, -j * (j - 1), square);
        WABC_TRY(end_term(from, (wabc_transfer_function){.power = {difference[j]}}));
    }
    for (int j = 1; j + 1 < count; j++) {
        add_block(from, j, j, 1, 0);
        add_block(from, j, j - 1, j * (j - 1), -square);
    }
    return end_term(from, (wabc_transfer_function){.power = {1 / from->law->radius}});
}

/* Degree after degree; within one, order 0 and then the cosine and sine of each order. */
static void evaluate_harmonics(const builder *from, int64_t node, double *basis) {
    const wabc_mesh *mesh = from->site->surface;
    const int ndim = wabc_mesh_ndim(mesh), degrees = from->terms->degrees;
    const double *point = mesh->coordinates + ndim * node, *centre = from->law->centre;
    const double longitude = atan2(point[1] - centre[1], point[0] - centre[0]);
    double legendre[WABC_MAX_HARMONICS];
    for (int m = 0; m < (ndim == 3 ? degrees : 1); m++) {
        wabc_legendre(m, degrees, (point[ndim - 1] - centre[ndim - 1]) / from->law->radius,
                      legendre);
        for (int n = m; n < degrees; n++)
            for (int sine = 0; sine <= (m > 0); sine++)
                basis[(ndim == 3 ? n * n + 2 * m - sine : n) * mesh->node_count + node] =
                    legendre[n - m] * cos(m * longitude - sine * M_PI / 2);
    }
}

/* Harmonics that are orthonormal in M make an exact projection, which keeps the sum passive. */
static wabc_status add_harmonics(const builder *from) {
    wabc_terms *terms = from->terms;
    const bool solid = from->site->surface->space == WABC_SOLID;
    const int64_t count = terms->surface_nodes;
    terms->by_degree = wabc_allocate(from->law->harmonics, sizeof *terms->by_degree);
    if (!terms->by_degree)
        return WABC_NO_MEMORY;
    terms->degrees = from->law->harmonics;
    terms->modes = terms->degrees * (solid ? terms->degrees : 1);
    terms->loads = wabc_allocate(count * terms->modes, sizeof(double));
    double *basis =
        terms->loads ? wabc_allocate((count + terms->modes) * terms->modes, sizeof *basis) : NULL;
    if (!basis)
        return WABC_NO_MEMORY;
    for (int64_t node = 0; node < count; node++)
        evaluate_harmonics(from, node, basis);
    for (int mode = 0; mode < terms->modes; mode++)
        wabc_sparse_multiply(&from->mass, 1, basis + mode * count, terms->loads + mode * count, 1);
    const int dependent = wabc_orthonormalise((int)count, terms->modes, basis, terms->loads,
                                              basis + count * terms->modes);
    wabc_free(basis);
    if (dependent)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "harmonics = %d is more than the mesh resolves",
                         terms->degrees);
    for (int n = 0; n < terms->degrees; n++) {
        const wabc_transfer_function remainder = wabc_sphere_law_remainder(from->law, n);
        WABC_TRY(wabc_recursion_create(from->site->stepping, &remainder, solid ? 2 * n + 1 : 1,
                                       &terms->by_degree[n]));
        terms->bytes += terms->by_degree[n].bytes +
                        (size_t)(count * terms->by_degree[n].count) * sizeof(double);
    }
    return WABC_OK;
}

static wabc_status add_terms(builder *from) {
    WABC_TRY(wabc_mesh_assemble(from->site->surface, from->site->ndim - 1, &from->mass,
                                &from->stiffness));
    add_block(from, 0, 0, 1, 0);
    WABC_TRY(end_term(from, wabc_sphere_law_damper(from->law)));
    switch (from->law->kind) {
    case WABC_SECOND_ORDER_LAW:
        return add_second_order(from);
    case WABC_SEQUENCE_LAW:
        return add_sequence(from);
    case WABC_POLYNOMIAL_LAW:
        return add_polynomial(from);
    case WABC_THIRD_ORDER_LAW:
    case WABC_EXACT_LAW:
        return add_harmonics(from);
    default:
        return WABC_OK;
    }
}

wabc_status wabc_terms_create(const wabc_site *site, const wabc_sphere_law *law, void **state) {
    wabc_terms *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    self->sphere.law = *law;
    const int fields = law->kind == WABC_SEQUENCE_LAW                           ? law->order
                       : law->kind == WABC_POLYNOMIAL_LAW && law->harmonics > 2 ? law->harmonics - 2
                                                                                : 0;
    self->stages = wabc_stepping_stages(site->stepping);
    self->surface_nodes = site->surface->node_count;
    self->nodes = (1 + fields) * self->surface_nodes + site->inner_nodes;
    self->extra_unknowns = self->surface_nodes * fields * self->stages;
    builder from = {site, law, .terms = self};
    const wabc_status status = add_terms(&from);
    wabc_sparse_release(&from.mass);
    wabc_sparse_release(&from.stiffness);
    WABC_TRY(status);
    self->scratch =
        wabc_allocate(self->stages * (self->nodes + 2 * (int64_t)self->modes), sizeof(double));
    return self->scratch ? WABC_OK : WABC_NO_MEMORY;
}
