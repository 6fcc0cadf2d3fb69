/* The end of a straight duct of any section. Its lowest modes leave by their exact law, and the
 * rest by the plane-wave damper. */
#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/port/duct_law.h"
#include "boundary/port/section.h"
#include "numerics/lapack.h"
#include "numerics/vector.h"

enum { FADING_MODES = 32, MOST_MODES = 1024, NODES_PER_WAVE = 6 };

static const wabc_option options[] = {
    {"modes", WABC_INT, 1, MOST_MODES, NAN,
     .help = "that leave exactly; if not given, all that travel and 32 more"},
    {"frequency", WABC_REAL, 1e-100, 1e100, NAN,
     .help = "the highest angular frequency that matters; if not given, a time-harmonic host's "
             "own, or all that the mesh resolves"},
    {"walls", WABC_CHOICE, .choices = "rigid|soft", .help = "of the duct"},
};

typedef struct {
    wabc_terms terms;
    wabc_section section;
    wabc_coverage coverage;
    wabc_section_request request;
    double normal[3], speed;
    double complex rate; /* d/dt of a time-harmonic host, or 0 */
} port;

static bool is_soft(const wabc_site *site) {
    return wabc_options_get(site->options[0], "walls") == 1;
}

static wabc_status check(const wabc_site *site) {
    const wabc_surface *surface = site->shape;
    WABC_TRY(wabc_surface_require_flat(surface, (double[3]){0}));
    if (wabc_is_general(surface) && (is_soft(site) || !surface->general.gradients))
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "on a surface that is given by quadrature it needs gradients, and rigid "
                         "walls");
    return wabc_surface_require_known_seams(surface);
}

/* In time any wave may come that the mesh can carry. */
static double highest_wavenumber(const wabc_site *site, double area) {
    const double nodes = (double)site->shape->used_count,
                 spacing = site->ndim == 3 ? sqrt(area / nodes)
                                           : wabc_surface_diameter(site->shape) / nodes,
                 own = site->integrator == WABC_TIME_HARMONIC
                           ? site->stepping->frequency
                           : 2 * M_PI * site->fastest[0] / (NODES_PER_WAVE * spacing);
    return wabc_options_get_or(site->options[0], "frequency", own) / site->fastest[0];
}

/* Weyl's count of the modes that travel, with room for what the walls add to it. */
static int modes_for(const port *self, const wabc_site *site) {
    const wabc_sparse *mass = &self->terms.matrices[0];
    double area = 0;
    for (int64_t n = 0; n < mass->count && site->ndim == 3; n++)
        area += mass->entries[n].value;
    const double k = highest_wavenumber(site, area),
                 across = k * wabc_surface_diameter(site->shape) / M_PI;
    return (int)wabc_options_get_or(
        site->options[0], "modes",
        fmin(MOST_MODES, FADING_MODES + ceil(area * k * k / (4 * M_PI) + across)));
}

static wabc_transfer_function law_of_group(const void *state, int group) {
    const port *self = state;
    const double cutoff = self->section.cutoffs[group];
    if (self->rate == 0)
        return wabc_duct_remainder(cutoff, self->speed);
    return (wabc_transfer_function){
        .power = {wabc_duct_remainder_at(cutoff, self->speed, self->rate)}};
}

static void tune(port *self, const wabc_site *site) {
    self->rate = site->integrator == WABC_TIME_HARMONIC ? wabc_harmonic_rate(site) : 0;
    wabc_terms_tune(&self->terms, site);
}

static wabc_status add_damper(const wabc_site *site, wabc_terms *terms) {
    wabc_samples samples = {0};
    wabc_status status = wabc_terms_sample(site, false, WABC_THOROUGH, &samples);
    status = status ? status : wabc_samples_assemble(&samples, WABC_MASS, &terms->matrices[0]);
    wabc_samples_release(&samples);
    WABC_TRY(status);
    return wabc_terms_end_sparse(terms, site,
                                 (wabc_transfer_function){.power = {0, 1 / site->fastest[0]}});
}

/* A checkpoint may have been written after a change of frequency. */
static wabc_status recall(const wabc_restart *restart, int *modes) {
    const double stored = restart->choices[0][0];
    if (restart->count[0] != 1 || !(stored >= 1 && stored <= MOST_MODES))
        return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint has no valid number of modes");
    *modes = (int)stored;
    return WABC_OK;
}

/* Explicit modes with fewer than four nodes to a wavelength would shorten the host's step. */
static wabc_status setup(const wabc_site *site, void **state) {
    port *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    wabc_terms *terms = &self->terms;
    terms->coverage = &self->coverage;
    terms->law = law_of_group;
    self->speed = site->fastest[0];
    WABC_TRY(wabc_prepare_lapack());
    WABC_TRY(wabc_surface_require_flat(site->shape, self->normal));
    WABC_TRY(wabc_terms_begin(site, 0, terms));
    WABC_TRY(add_damper(site, terms));
    self->request = (wabc_section_request){
        modes_for(self, site), is_soft(site),
        wabc_is_central(site->stepping) ? M_PI / 2 / site->shape->spacing[WABC_LONGEST] : INFINITY};
    if (site->restart)
        WABC_TRY(recall(site->restart, &self->request.modes));
    WABC_TRY(wabc_section_create(self->request, terms, &self->section));
    WABC_TRY(wabc_terms_add_groups(terms, site, self->section.groups, self->section.sizes));
    WABC_TRY(wabc_wall_watch_create(site->shape, &terms->walls));
    terms->walls.is_soft[1] = true;
    for (int64_t edge = 0; edge < site->shape->rim_count; edge++)
        terms->walls.wall_of[edge] = is_soft(site) || wabc_is_soft_edge(site->shape, edge);
    tune(self, site);
    return WABC_OK;
}

/* It keeps its modes while at least half of those that fade are left. */
static bool retune(void *state, const wabc_site *site) {
    port *self = state;
    if (!self->section.has_all && modes_for(self, site) > self->request.modes + FADING_MODES / 2)
        return false;
    tune(self, site);
    return true;
}

static wabc_status add_echoes(const void *state, wabc_echo waves[WABC_MAX_ECHOES], int *count) {
    const port *self = state;
    *count = 1;
    if (self->section.has_soft_walls ||
        fabs(wabc_along(3, waves[0].direction, self->normal)) < 1 - 1e-6)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "a plane wave travels only along a duct with rigid walls, whose axis here "
                         "is (%.3g, %.3g, %.3g)",
                         self->normal[0], self->normal[1], self->normal[2]);
    return WABC_OK;
}

static wabc_status check_assumptions(const void *state) {
    const port *self = state;
    const int modes = self->terms.projection->modes;
    const double shortfall = wabc_coverage_shortfall(&self->coverage);
    WABC_TRY(wabc_wall_watch_check(&self->terms.walls));
    if (self->section.has_all)
        return WABC_OK;
    if (shortfall > 0)
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                         "%.0f%% of the field on the port is beyond its %d modes, and does not "
                         "leave exactly; give the frequency, or more modes",
                         100 * shortfall, modes);
    return WABC_OK;
}

static void visit_state(void *state, wabc_piece_fn visit, void *context) {
    port *self = state;
    wabc_show_coverage(&self->coverage, visit, context);
    wabc_terms_visit_state(&self->terms, visit, context);
}

static int get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    (void)side;
    choices[0] = ((const port *)state)->request.modes;
    return 1;
}

/* The watch on the rim's edges, which formats 1 and 2 lack, starts afresh. */
static void migrate(void *state, int format) {
    (void)state;
    (void)format;
}

static void destroy(void *state) {
    port *self = state;
    wabc_terms_release(&self->terms);
    wabc_section_release(&self->section);
    wabc_free(self);
}

const wabc_boundary_type wabc_port = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "port",
    .help = "the exact end of a straight duct of any section, for finite elements",
    .geometries = WABC_SURFACE,
    .abilities = WABC_TAKES_ANY_ELEMENTS,
    .check = check,
    .setup = setup,
    .destroy = destroy,
    .visit_state = visit_state,
    .get_choices = get_choices,
    .migrate = migrate,
    .check_assumptions = check_assumptions,
    .commit_step = wabc_terms_commit_step,
    .retune = retune,
    .add_echoes = add_echoes,
    WABC_TERMS_METHODS,
};
