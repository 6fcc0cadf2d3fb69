/* The terms of each law, from the surface's mass matrix M and stiffness matrix K. The
 * Laplace-Beltrami operator on the unit sphere is -R^2 M^-1 K. */
#include <math.h>

#include "base/error.h"
#include "boundary/sphere/elements.h"

typedef struct {
    const wabc_site *site;
    const wabc_sphere_law *law;
    wabc_samples samples;
    wabc_sparse mass, stiffness;
    wabc_terms *terms;
} builder;

/* Block 0 is the surface's own nodes, and block j the j-th auxiliary field on them. That has one
 * unknown for all twins. */
static int64_t unknown_of(const builder *from, int block, int64_t node) {
    const wabc_site *site = from->site;
    return block ? block * site->surface->node_count + site->inner_nodes + site->shape->twin[node]
                 : node;
}

static void add_block(const builder *from, int row, int column, double of_mass,
                      double of_stiffness) {
    for (int which = 0; which < 2; which++) {
        const wabc_sparse *matrix = which ? &from->stiffness : &from->mass;
        for (int64_t n = 0; n < matrix->count; n++)
            wabc_sparse_add(&from->terms->matrices[from->terms->sparse_count],
                            unknown_of(from, row, matrix->entries[n].row),
                            unknown_of(from, column, matrix->entries[n].column),
                            (which ? of_stiffness : of_mass) * matrix->entries[n].value);
    }
}

/* The auxiliary unknowns that stand for nothing are held at 0. */
static void hold_spare_unknowns(const builder *from) {
    const int64_t count = from->site->surface->node_count, first = count + from->site->inner_nodes;
    for (int64_t n = 0; n < from->terms->nodes - first; n++)
        if (from->site->shape->twin[n % count] != n % count)
            wabc_sparse_add(&from->terms->matrices[from->terms->sparse_count], first + n, first + n,
                            from->mass.entries[0].value);
}

/* The blocks added since the last term act after this operator. */
static wabc_status end_term(const builder *from, wabc_transfer_function function) {
    function.without_jumps = from->law->without_jumps;
    return wabc_terms_end_sparse(from->terms, from->site, function);
}

/* (1 + R s / c) (du/dn + damper u) = -(R K / 2 - spread M) u, where only a circle has a spread. */
static wabc_status add_second_order(const builder *from) {
    const wabc_sphere_law *law = from->law;
    const wabc_site *site = from->site;
    const double lag = law->dome.radius / law->speed;
    if (isinf(lag)) {
        add_block(from, 0, 0, 0, law->speed / 2);
        return end_term(
            from, (wabc_transfer_function){.poles = 1, .output = {1}, .driven_by_value = true});
    }
    add_block(from, 0, 0, law->circle && !law->without_spread ? -1 / (8 * law->dome.radius) : 0,
              law->dome.radius / 2);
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
    const double radius = from->law->dome.radius;
    for (int j = 1; j <= from->law->order; j++) {
        const double scale = (j == 1 ? 2.0 : 1.0) / (4 * j);
        const bool swapped = from->law->alternates && j % 2 == 0;
        const int plain = swapped ? j : j - 1, with_l = swapped ? j - 1 : j;
        add_block(from, plain, with_l, -j / radius, 0);
        add_block(from, j, j, j / radius, 0);
        add_block(from, with_l, plain, -scale * j * (j - 1) / radius, scale * radius);
    }
    hold_spare_unknowns(from);
    WABC_TRY(end_term(from, (wabc_transfer_function){.power = {1}}));
    for (int j = 1; j <= from->law->order; j++)
        add_block(from, j, j, 1, 0);
    return end_term(from, (wabc_transfer_function){.power = {0, 1 / from->law->speed}});
}

/* Newton's interpolant through l = n (n + 1), with w_j = (-L - l_{j-1}) w_{j-1} and w_0 = u. */
static wabc_status add_polynomial(const builder *from) {
    const int count = from->law->harmonics;
    const double square = from->law->dome.radius * from->law->dome.radius;
    double complex difference[WABC_MAX_SPARSE_TERMS];
    for (int n = 0; n < count; n++) {
        const wabc_transfer_function exact = wabc_sphere_law_remainder(from->law, n);
        difference[n] = wabc_transfer_function_at(&exact, wabc_harmonic_rate(from->site));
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
    hold_spare_unknowns(from);
    return end_term(from, (wabc_transfer_function){.power = {1 / from->law->dome.radius}});
}

static wabc_transfer_function law_of_degree(const void *state, int degree) {
    return wabc_sphere_law_remainder(&((const wabc_sphere_elements *)state)->sphere.law, degree);
}

static wabc_status add_harmonics(builder *from, bool by_transform, wabc_sphere_elements *self) {
    const wabc_site *site = from->site;
    wabc_terms *terms = from->terms;
    wabc_basis *basis = &self->basis;
    /* A cell that is too coarse for the harmonics would alias them. */
    const bool is_cut = basis->degrees > from->law->resolved_everywhere;
    if (is_cut) {
        wabc_samples_release(&from->samples);
        by_transform = site->surface->space == WABC_SOLID;
        WABC_TRY(wabc_samples_of_parts(site->surface, WABC_LEAN,
                                       M_PI / 2 * basis->dome.radius / basis->degrees,
                                       &from->samples));
    }
    WABC_TRY(by_transform ? wabc_transform_create(basis, &from->samples, site->surface->node_count,
                                                  terms->stages, &terms->projection)
                          : wabc_basis_tabulate(basis, site->shape,
                                                is_cut ? &from->samples : &site->shape->general,
                                                &from->mass, terms->stages, &terms->projection));
    terms->law = law_of_degree;
    WABC_TRY(wabc_terms_add_groups(terms, site, basis->degrees, basis->sizes));
    WABC_TRY(wabc_dome_watch_walls(&basis->dome, site->shape, &terms->walls));
    WABC_TRY(wabc_listeners_create(site, from->law, basis, &self->listeners));
    terms->bytes +=
        self->listeners.bytes + (size_t)basis->modes * (size_t)basis->modes * sizeof(double) / 2;
    return WABC_OK;
}

static wabc_status add_terms(builder *from, wabc_sphere_elements *self) {
    const wabc_sphere_law *law = from->law;
    if (wabc_law_is_modal(law))
        WABC_TRY(wabc_basis_create(&law->dome, law->harmonics, &self->basis));
    const bool by_transform = wabc_needs_transform(from->site->shape, self->basis.modes);
    WABC_TRY(wabc_terms_sample(from->site, law->is_lumped, by_transform ? WABC_LEAN : WABC_THOROUGH,
                               &from->samples));
    WABC_TRY(wabc_samples_assemble(&from->samples, WABC_MASS, &from->mass));
    add_block(from, 0, 0, 1, 0);
    WABC_TRY(end_term(from, wabc_sphere_law_damper(law)));
    if (wabc_law_is_modal(law))
        return add_harmonics(from, by_transform, self);
    if (law->kind < WABC_SECOND_ORDER_LAW)
        return WABC_OK;
    WABC_TRY(wabc_terms_assemble_stiffness(from->site->shape, &from->stiffness));
    return law->kind == WABC_SECOND_ORDER_LAW ? add_second_order(from)
           : law->kind == WABC_SEQUENCE_LAW   ? add_sequence(from)
                                              : add_polynomial(from);
}

wabc_status wabc_elements_create(const wabc_site *site, const wabc_sphere_law *law, void **state) {
    wabc_sphere_elements *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    self->sphere.law = *law;
    self->terms.coverage = &self->sphere.coverage;
    const int fields = law->kind == WABC_SEQUENCE_LAW                           ? law->order
                       : law->kind == WABC_POLYNOMIAL_LAW && law->harmonics > 2 ? law->harmonics - 2
                                                                                : 0;
    WABC_TRY(wabc_terms_begin(site, fields, &self->terms));
    builder from = {site, &self->sphere.law, .terms = &self->terms};
    const wabc_status status = add_terms(&from, self);
    wabc_samples_release(&from.samples);
    wabc_sparse_release(&from.mass);
    wabc_sparse_release(&from.stiffness);
    WABC_TRY(status);
    wabc_terms_tune(&self->terms, site);
    return WABC_OK;
}
