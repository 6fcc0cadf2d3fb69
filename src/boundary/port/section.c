#include "boundary/port/section.h"

#include <math.h>

#include "base/error.h"
#include "numerics/eigenmodes.h"

typedef struct {
    const wabc_surface *surface;
    int size;
    int *unknown; /* of each node: one for all twins, and -1 on a soft wall or if it is unused */
    double *function, *loads; /* on the nodes */
    wabc_sparse whole_stiffness, stiffness, mass;
    wabc_eigenmodes modes;
} membrane;

/* Returns whether any wall is soft. */
static bool number_unknowns(membrane *self, bool are_all_soft) {
    const wabc_surface *surface = self->surface;
    const int64_t *twin = surface->twin;
    bool is_any_soft = false;
    for (int64_t n = 0; n < 3 * surface->rim_count; n++) {
        if (are_all_soft || wabc_is_soft_edge(surface, n / 3)) {
            self->unknown[twin[surface->rim[n / 3].nodes[n % 3]]] = -1;
            is_any_soft = true;
        }
    }
    for (int64_t node = 0; node < surface->mesh.node_count; node++)
        self->unknown[node] = twin[node] == node && self->unknown[node] == 0 ? self->size++ : -1;
    for (int64_t n = 0; n < surface->used_count; n++)
        self->unknown[surface->used[n]] = self->unknown[twin[surface->used[n]]];
    return is_any_soft;
}

static wabc_status restrict_matrix(const membrane *self, const wabc_sparse *whole,
                                   wabc_sparse *part) {
    for (const wabc_entry *at = whole->entries; at < whole->entries + whole->count; at++)
        if (self->unknown[at->row] >= 0 && self->unknown[at->column] >= 0)
            wabc_sparse_add(part, self->unknown[at->row], self->unknown[at->column], at->value);
    return wabc_sparse_finish(part);
}

static wabc_status tabulate(const membrane *self, int count, wabc_terms *terms) {
    const wabc_surface *surface = self->surface;
    const int64_t *used = surface->used;
    double *table = NULL;
    WABC_TRY(wabc_table_create(surface, count, terms->stages, &terms->projection, &table));
    for (int64_t mode = 0; mode < count; mode++) {
        const double *vector = self->modes.vectors + mode * self->size;
        for (int64_t n = 0; n < surface->used_count; n++) {
            self->function[used[n]] =
                self->unknown[used[n]] < 0 ? 0 : vector[self->unknown[used[n]]];
            self->loads[used[n]] = 0;
        }
        wabc_sparse_multiply(&terms->matrices[0], 1, self->function, self->loads, 1);
        for (int64_t n = 0; n < surface->used_count; n++)
            *table++ = self->loads[used[n]];
    }
    return WABC_OK;
}

static wabc_status find(membrane *found, wabc_section_request request, wabc_terms *terms,
                        wabc_section *self) {
    const wabc_eigenmodes *modes = &found->modes;
    self->has_soft_walls = number_unknowns(found, request.is_soft);
    if (found->size == 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "every node is on the soft wall");
    WABC_TRY(wabc_terms_assemble_stiffness(found->surface, &found->whole_stiffness));
    WABC_TRY(restrict_matrix(found, &found->whole_stiffness, &found->stiffness));
    WABC_TRY(restrict_matrix(found, &terms->matrices[0], &found->mass));
    WABC_TRY(wabc_eigenmodes_find(found->size, &found->stiffness, &found->mass,
                                  pow(M_PI / wabc_surface_diameter(found->surface), 2),
                                  request.modes, &found->modes));
    self->sizes = wabc_allocate(modes->count, sizeof *self->sizes);
    self->cutoffs = wabc_allocate(modes->count, sizeof *self->cutoffs);
    if (!self->sizes || !self->cutoffs)
        return WABC_NO_MEMORY;
    int count = 0;
    while (count < modes->count &&
           (count == 0 || sqrt(modes->values[count]) <= request.highest_cutoff)) {
        self->cutoffs[self->groups] = sqrt(modes->values[count]);
        count += self->sizes[self->groups++] = wabc_eigenmodes_alike(modes, count);
    }
    self->has_all = count == found->size || count < request.modes;
    return tabulate(found, count, terms);
}

wabc_status wabc_section_create(wabc_section_request request, wabc_terms *terms,
                                wabc_section *self) {
    const int64_t nodes = terms->surface->mesh.node_count;
    membrane found = {terms->surface, .unknown = wabc_allocate(nodes, sizeof(int)),
                      .function = wabc_allocate(nodes, sizeof(double)),
                      .loads = wabc_allocate(nodes, sizeof(double))};
    const wabc_status status = found.unknown && found.function && found.loads
                                   ? find(&found, request, terms, self)
                                   : WABC_NO_MEMORY;
    wabc_free(found.unknown);
    wabc_free(found.function);
    wabc_free(found.loads);
    wabc_sparse_release(&found.whole_stiffness);
    wabc_sparse_release(&found.stiffness);
    wabc_sparse_release(&found.mass);
    wabc_eigenmodes_release(&found.modes);
    return status;
}

void wabc_section_release(wabc_section *self) {
    wabc_free(self->sizes);
    wabc_free(self->cutoffs);
}
