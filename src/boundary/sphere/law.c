/* With R = c = 1 and l = n (n + 1), the exact map of degree n is the continued fraction
 *
 *     -du/dn = (s + 1 + (l / 2) / (s + 1 + b_1^2 / (s + 2 + b_2^2 / (s + 3 + ...)))) u,
 *
 * where b_j^2 = (l - j (j + 1)) / 4, which ends by itself after n terms. Cut after P terms it is
 * Hagstrom and Hariharan's condition, and after one it is S2. As a system it is diagonal plus skew,
 * and so well conditioned at any degree, which its poles are not. */
#include "boundary/sphere/law.h"

#include <float.h>
#include <math.h>

#include "base/error.h"
#include "boundary/sphere/circle.h"
#include "numerics/lapack.h"

static int harmonics_within(const wabc_dome *dome, double quarter_wavelength) {
    return 1 + (int)fmin(1e6, M_PI / 2 * dome->radius / quarter_wavelength);
}

/* The finest cell should have eight nodes to a wavelength. But a few small cells do not make a
 * fine part, so the average one needs at least one node. */
static int harmonics_in_fine_part(const wabc_surface *surface, const wabc_dome *dome) {
    const int dim = wabc_mesh_ndim(&surface->mesh) - 1;
    double finest = INFINITY, mean = 0;
    for (int64_t cell = 0; cell < surface->mesh.cell_count; cell++) {
        const double spacing = wabc_cell_spacing(&surface->mesh, dim, cell, WABC_LONGEST);
        finest = fmin(finest, spacing);
        mean += pow(spacing, dim) / (double)surface->mesh.cell_count;
    }
    return harmonics_within(dome, fmax(2 * finest, pow(mean, 1.0 / dim) / 4));
}

/* Without the spread the conditions are Engquist and Majda's, which also serve a flat surface. */
static wabc_status fit_surface(const wabc_surface *surface, wabc_sphere_law *law) {
    law->circle = surface->mesh.space == WABC_PLANE;
    if (law->without_spread && wabc_surface_require_flat(surface, (double[3]){0}) == WABC_OK)
        return law->kind == WABC_SECOND_ORDER_LAW ? wabc_surface_require_known_seams(surface)
                                                  : WABC_OK;
    WABC_TRY(wabc_dome_fit(surface, &law->dome));
    law->resolved = law->resolved_everywhere =
        harmonics_within(&law->dome, surface->spacing[WABC_LONGEST]);
    law->is_graded = wabc_is_general(surface) &&
                     surface->spacing[WABC_LONGEST] > 2 * surface->spacing[WABC_SHORTEST];
    if (law->kind == WABC_EXACT_LAW && !wabc_is_general(surface))
        law->resolved = (int)fmax(law->resolved, harmonics_in_fine_part(surface, &law->dome));
    return wabc_law_is_modal(law) ? wabc_dome_find_walls(surface, &law->soft, &law->dome) : WABC_OK;
}

static wabc_status check_form(const wabc_site *site, const wabc_sphere_law *law) {
    const bool has_gradients =
        !site->shape || !wabc_is_general(site->shape) || site->shape->general.gradients;
    if (law->circle && law->kind > WABC_SECOND_ORDER_LAW && law->kind != WABC_EXACT_LAW)
        return WABC_FAIL(WABC_UNSUPPORTED, "it is for a sphere, and a plane surface is a circle");
    if (law->kind >= WABC_SECOND_ORDER_LAW && !wabc_law_is_modal(law) && !has_gradients)
        return WABC_FAIL(WABC_UNSUPPORTED, "it needs the gradients of the surface's quadrature");
    if ((law->soft.are_all || law->soft.count) && !(site->shape && wabc_law_is_modal(law)))
        return WABC_FAIL(WABC_BAD_SPEC, "only the integral form on finite elements has soft walls");
    if (law->is_lumped && site->shape && site->surface->nodes_per_cell == 6 &&
        !wabc_is_general(site->shape))
        return WABC_FAIL(
            WABC_BAD_SPEC,
            "six-node triangles have no lumped mass; give your own rule as a wabc_quadrature");
    if (law->direct && site->stepping &&
        (wabc_is_central(site->stepping) || site->integrator == WABC_GENERALISED_ALPHA))
        return WABC_FAIL(
            WABC_UNSUPPORTED,
            "the direct form serves neither central differences nor generalised alpha");
    if (law->direct && site->slope_count == 0)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "the direct form needs the host's slopes: see wabc_grid_set_slopes");
    if (law->without_jumps && !(law->direct && site->integrator == WABC_TIME_DG))
        return WABC_FAIL(WABC_BAD_SPEC,
                         "only the direct form on a time-discontinuous host has jumps to drop");
    if (law->kind == WABC_POLYNOMIAL_LAW && site->integrator != WABC_TIME_HARMONIC)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "the local form is unstable in time; it serves time-harmonic hosts");
    return WABC_OK;
}

/* In the plain form each auxiliary field holds about n / 2 times as much of degree n as the one
 * before. So the rounding of u at the scale of the mesh swells along the sequence, and the rounding
 * of that comes back in the low harmonics. */
static bool plain_sequence_fails(const wabc_surface *surface, const wabc_sphere_law *law) {
    const double top_degree = M_PI * law->dome.radius / surface->spacing[WABC_SHORTEST];
    return DBL_EPSILON * DBL_EPSILON * pow(top_degree / 2, law->order) > sqrt(DBL_EPSILON);
}

enum { HARMONICS, ALTERNATES, CHOICES };

int wabc_sphere_law_to_choices(const wabc_sphere_law *law, double choices[WABC_MAX_CHOICES]) {
    choices[HARMONICS] = law->harmonics;
    choices[ALTERNATES] = law->alternates;
    return CHOICES;
}

static wabc_status recall(const wabc_restart *restart, int side, wabc_sphere_law *law) {
    const double *choices = restart->choices[side], harmonics = choices[HARMONICS];
    if (restart->count[side] != CHOICES || !(harmonics >= 0 && harmonics <= WABC_MAX_HARMONICS))
        return WABC_FAIL(WABC_BAD_CHECKPOINT,
                         "the checkpoint has no valid condition for the sphere");
    law->harmonics = (int)harmonics;
    law->alternates = choices[ALTERNATES] != 0;
    return WABC_OK;
}

static wabc_status check_harmonics(const wabc_sphere_law *law) {
    const int most = wabc_most_harmonics(law);
    if (law->harmonics > law->resolved)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "harmonics = %d is more than the %d that the grid resolves",
                         law->harmonics, law->resolved);
    if (law->harmonics > most)
        return WABC_FAIL(WABC_BAD_SPEC, "harmonics = %d, but a host that steps in time takes %d",
                         law->harmonics, most);
    return WABC_OK;
}

static int usual_harmonics(wabc_law_kind kind) {
    return kind == WABC_THIRD_ORDER_LAW                                 ? WABC_STABLE_B3_HARMONICS
           : kind == WABC_SECOND_ORDER_LAW || kind == WABC_SEQUENCE_LAW ? WABC_MAX_POLES
                                                                        : 0;
}

wabc_status wabc_sphere_law_complete(const wabc_site *site, wabc_sphere_law *law) {
    WABC_TRY(wabc_prepare_lapack());
    law->speed = site->fastest[0];
    law->dome.radius = INFINITY;
    if (site->geometry == WABC_SPHERICAL) {
        law->dome.radius = site->inner_radius + ((double)site->nodes[0] - 0.5) * site->spacing[0];
        law->resolved = law->resolved_everywhere =
            (int)fmin(site->ndim == 3 ? (double)site->nodes[2] / 4 : 1e6,
                      (double)site->nodes[1] / 2) +
            1;
    } else if (law->kind != WABC_PLANE_WAVE_LAW) {
        WABC_TRY(fit_surface(site->shape, law));
    }
    WABC_TRY(check_form(site, law));
    law->frequency = site->integrator == WABC_TIME_HARMONIC ? site->stepping->frequency : 0;
    law->attenuation = site->attenuation;
    if (site->restart && site->restart->format > 1)
        WABC_TRY(recall(site->restart, wabc_sphere_side(site), law));
    else if (law->kind == WABC_SEQUENCE_LAW && site->surface)
        law->alternates = plain_sequence_fails(site->shape, law);
    if (law->harmonics == 0)
        law->harmonics = (int)fmin(law->resolved, usual_harmonics(law->kind));
    return check_harmonics(law);
}

wabc_transfer_function wabc_sphere_law_damper(const wabc_sphere_law *law) {
    const double bend =
        law->kind == WABC_PLANE_WAVE_LAW ? 0 : (law->circle ? 0.5 : 1) / law->dome.radius;
    return (wabc_transfer_function){.power = {bend, 1 / law->speed}};
}

/* The fraction at the top, from its last term up. */
static double complex fraction_at(double complex s, double l, int terms) {
    double complex rest = 0;
    for (int j = terms; j > 1; j--)
        rest = (l - j * (j - 1.0)) / 4 / (s + j + rest);
    return terms ? l / 2 / (s + 1 + rest) : 0;
}

/* On a circle the late links are symmetric, since b_j^2 is negative. */
static wabc_transfer_function fraction_in_time(double l, int poles, double rate, double scale) {
    wabc_transfer_function function = {.poles = poles, .output = {scale * l / 2}};
    for (int j = 1; j <= poles; j++) {
        const double square = (l - j * (j + 1.0)) / 4;
        function.diagonal[j - 1] = -j * rate;
        function.below[j - 1] = rate * sqrt(fabs(square));
        function.above[j - 1] = -copysign(function.below[j - 1], square);
    }
    return function;
}

wabc_transfer_function wabc_sphere_law_remainder(const wabc_sphere_law *law, int degree) {
    const double l = law->circle ? degree * degree - 0.25 : degree * (degree + 1.0),
                 rate = law->speed / law->dome.radius, scale = rate / law->dome.radius;
    const double complex s = (law->attenuation - I * law->frequency) / rate;
    if (law->kind == WABC_THIRD_ORDER_LAW) /* (l / 2 + l (2 - l) / (8 (s^2 + 3 s + 3))) / (s + 1) */
        return (wabc_transfer_function){.poles = 3,
                                        .below = {rate, rate},
                                        .diagonal = {-rate, -3 * rate},
                                        .above = {0, -3 * rate},
                                        .output = {scale * l / 2, 0, scale * l * (2 - l) / 8}};
    const int terms = law->kind == WABC_SECOND_ORDER_LAW ? 1
                      : law->kind == WABC_SEQUENCE_LAW   ? law->order
                                                         : degree;
    const int poles = law->circle ? wabc_circle_terms(degree) : terms < degree ? terms : degree;
    if (law->frequency > 0)
        return (wabc_transfer_function){.power = {(law->circle ? wabc_circle_remainder_at(degree, s)
                                                               : fraction_at(s, l, poles)) /
                                                  law->dome.radius}};
    wabc_transfer_function function = poles == 0 && law->circle
                                          ? wabc_circle_remainder_on_cut(degree, rate, scale)
                                          : fraction_in_time(l, poles, rate, scale);
    if (law->circle)
        wabc_circle_keep_passive(rate, law->speed, &function);
    return function;
}
