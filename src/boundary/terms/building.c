/* Putting the terms together, and taking them apart. */
#include "base/error.h"
#include "boundary/terms/terms.h"

wabc_status wabc_terms_begin(const wabc_site *site, int fields, wabc_terms *self) {
    const int64_t count = site->surface->node_count;
    self->surface = site->shape;
    self->stages = wabc_stepping_stages(site->stepping);
    self->nodes = (1 + fields) * count + site->inner_nodes;
    self->extra_unknowns = count * fields * self->stages;
    self->bytes = sizeof *self;
    self->scratch = wabc_allocate(self->stages * self->nodes, sizeof(double));
    return self->scratch ? WABC_OK : WABC_NO_MEMORY;
}

wabc_status wabc_terms_sample(const wabc_site *site, bool is_lumped, wabc_care care,
                              wabc_samples *samples) {
    return (is_lumped || wabc_is_central(site->stepping)) && wabc_surface_can_lump(site->shape)
               ? wabc_surface_sample_nodes(site->shape, samples)
               : wabc_surface_sample(site->shape, care, 0, samples);
}

wabc_status wabc_terms_assemble_stiffness(const wabc_surface *surface, wabc_sparse *stiffness) {
    wabc_samples samples = {0};
    wabc_status status = wabc_surface_sample(surface, WABC_THOROUGH, WABC_WITH_GRADIENTS, &samples);
    status = status ? status : wabc_samples_assemble(&samples, WABC_STIFFNESS, stiffness);
    wabc_samples_release(&samples);
    WABC_TRY(status);
    for (wabc_entry *at = stiffness->entries; at < stiffness->entries + stiffness->count; at++)
        *at = (wabc_entry){surface->twin[at->row], surface->twin[at->column], at->value};
    return wabc_sparse_finish(stiffness);
}

wabc_status wabc_terms_end_sparse(wabc_terms *self, const wabc_site *site,
                                  wabc_transfer_function function) {
    const int t = self->sparse_count++;
    self->functions[t] = function;
    WABC_TRY(wabc_sparse_finish(&self->matrices[t]));
    WABC_TRY(wabc_recursion_create(site->stepping, &function, self->nodes, &self->in_time[t]));
    self->bytes += self->in_time[t].bytes + (size_t)self->matrices[t].capacity * sizeof(wabc_entry);
    return WABC_OK;
}

wabc_status wabc_terms_add_groups(wabc_terms *self, const wabc_site *site, int count,
                                  const int sizes[]) {
    const int64_t values = (int64_t)self->projection->modes * self->stages;
    self->by_group = wabc_allocate(count, sizeof *self->by_group);
    self->modes = wabc_allocate(2 * values, sizeof(double));
    if (!self->by_group || !self->modes)
        return WABC_NO_MEMORY;
    self->responses = self->modes + values;
    self->group_count = count;
    self->modes_are_explicit = wabc_is_central(site->stepping);
    self->bytes += self->projection->bytes;
    for (int group = 0; group < count; group++) {
        if (sizes[group] == 0)
            continue;
        wabc_transfer_function function = self->law(self, group);
        function.is_explicit = true;
        WABC_TRY(
            wabc_recursion_create(site->stepping, &function, sizes[group], &self->by_group[group]));
        self->bytes += self->by_group[group].bytes;
    }
    return WABC_OK;
}

void wabc_terms_tune(wabc_terms *self, const wabc_site *site) {
    if (site->integrator != WABC_TIME_HARMONIC)
        return;
    const double complex s = wabc_harmonic_rate(site);
    for (int t = 0; t < self->sparse_count; t++)
        wabc_recursion_tune(&self->in_time[t], wabc_transfer_function_at(&self->functions[t], s));
    for (int group = 0; group < self->group_count; group++) {
        const wabc_transfer_function function = self->law(self, group);
        if (self->by_group[group].count)
            wabc_recursion_tune(&self->by_group[group], wabc_transfer_function_at(&function, s));
    }
    *self->coverage = (wabc_coverage){0};
    wabc_wall_watch_forget(&self->walls);
}

void wabc_terms_release(wabc_terms *self) {
    for (int t = 0; t < WABC_MAX_SPARSE_TERMS; t++) {
        wabc_sparse_release(&self->matrices[t]);
        wabc_recursion_release(&self->in_time[t]);
    }
    for (int group = 0; group < self->group_count; group++)
        wabc_recursion_release(&self->by_group[group]);
    if (self->projection)
        self->projection->destroy(self->projection);
    wabc_free(self->by_group);
    wabc_free(self->modes);
    wabc_free(self->scratch);
    wabc_free(self->walls.wall_of);
    wabc_free(self->walls.edge_peaks);
}
