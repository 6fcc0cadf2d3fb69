/* Stretching axis i by 1 + zeta_i / s turns the wave equation into, with i, j, k all different,
 *
 *     u_tt + e1 u_t + e2 u + e3 psi = c^2 (laplacian(u) + div f),     psi_t = u,
 *     (f_i)_t = -zeta_i f_i + (zeta_j + zeta_k - zeta_i) d_i u + zeta_j zeta_k d_i psi,
 *
 * where e1, e2 and e3 are the elementary symmetric functions of the zetas. psi drops out below
 * three dimensions. f_i lives on the faces between nodes, along with d_i psi, so a tile needs no
 * halo but that of u. A leapfrog step takes every 1 / s by the trapezoidal rule, which keeps the
 * host's own step limit. */
#include "boundary/graded/kernel.h"

#include <string.h>

#include "base/cpu.h"

typedef struct {
    const wabc_graded_rule *rule;
    const wabc_tile *tile;
    const double *memory; /* the next to be used */
    double *memory_out;
} visit;

static const wabc_profile *profile(const visit *at, int d) {
    const int side = at->tile->side[d];
    return side < 0 ? &at->rule->none : &at->rule->zeta[side];
}

static double zeta_at(const visit *at, int d, int64_t index, bool on_face) {
    return at->tile->side[d] < 0 ? 0
                                 : (on_face ? profile(at, d)->face : profile(at, d)->node)[index];
}

static bool has_flux(const wabc_graded_rule *rule, const wabc_tile *tile, int d) {
    return rule->stretches && tile->weights[d];
}

/* Only where both other directions are normals does d_i psi enter. */
static bool has_psi_gradient(const wabc_tile *tile, int d) {
    return tile->side[(d + 1) % 3] >= 0 && tile->side[(d + 2) % 3] >= 0;
}

static bool has_psi(const wabc_graded_rule *rule, const wabc_tile *tile) {
    return rule->stretches && tile->side[0] >= 0 && has_psi_gradient(tile, 0);
}

static int64_t node_count(const wabc_tile *tile) {
    return tile->count[0] * tile->count[1] * tile->count[2];
}

static int64_t face_count(const wabc_tile *tile, int d) {
    return node_count(tile) / tile->count[d] * (tile->count[d] + 1);
}

static int64_t row_start(const wabc_tile *tile, int64_t j, int64_t k) {
    return j * tile->stride[1] + k * tile->stride[2];
}

/* Solves y_t = -decay y + drive for y. The memory is y itself for rates, and for steps the part of
 * the trapezoidal rule's next value that is already known. */
WABC_INLINE double integrate(const visit *at, int64_t index, double decay, double drive) {
    const double stored = at->memory[index], half = at->tile->dt / 2;
    if (at->tile->velocity) {
        at->memory_out[index] = drive - decay * stored;
        return stored;
    }
    const double y = (stored + half * drive) / (1 + half * decay);
    at->memory_out[index] = 2 * y - stored;
    return y;
}

static void use_memory(visit *at, int64_t count) {
    at->memory += count;
    at->memory_out += count;
}

/* Leaves d u + f on the faces along direction d, one row after another. d u is the wide difference
 * whose own narrow difference is the host's stencil; any other would spoil the cancellation between
 * the two deep in the layer. */
static void find_flux(visit *at, int d, double *flux) {
    const wabc_tile *tile = at->tile;
    const int64_t *count = tile->count, stride = tile->stride[d];
    const int64_t faces = face_count(tile, d), length = count[0] + (d == 0);
    const double *lane_zeta = d == 0 ? profile(at, 0)->face : profile(at, 0)->node;
    const bool with_psi = has_psi_gradient(tile, d);
    int64_t n = 0;
    for (int64_t k = 0; k < count[2] + (d == 2); k++) {
        for (int64_t j = 0; j < count[1] + (d == 1); j++, n += length) {
            const double *u = tile->now + row_start(tile, j, k);
            double *row = memset(flux + n, 0, (size_t)length * sizeof *flux), weight = 0;
            for (int m = tile->reach; m > 0; m--) {
                weight += tile->weights[d][m] / tile->spacing[d];
                for (int64_t i = 0; i < length; i++)
                    row[i] += weight * (u[i + (m - 1) * stride] - u[i - m * stride]);
            }
            double zeta[3] = {0, zeta_at(at, 1, j, d == 1), zeta_at(at, 2, k, d == 2)};
            for (int64_t i = 0; at->rule->stretches && i < length; i++) {
                zeta[0] = lane_zeta[i];
                const double own = zeta[d], a = zeta[(d + 1) % 3], b = zeta[(d + 2) % 3];
                const double psi_term =
                    with_psi ? a * b * integrate(at, faces + n + i, 0, row[i]) : 0;
                row[i] += integrate(at, n + i, own, (a + b - own) * row[i] + psi_term);
            }
        }
    }
    if (at->rule->stretches)
        use_memory(at, with_psi ? 2 * faces : faces);
}

/* Adds direction d's share of laplacian(u) + div f. */
static void add_direction(visit *at, int d, double *force, double *flux) {
    const int64_t *count = at->tile->count, length = count[0] + (d == 0);
    const int64_t stride[3] = {1, length, length * (count[1] + (d == 1))};
    const double inverse_spacing = 1 / at->tile->spacing[d];
    find_flux(at, d, flux);
    for (int64_t k = 0; k < count[2]; k++) {
        for (int64_t j = 0; j < count[1]; j++, force += count[0]) {
            const double *row = flux + j * stride[1] + k * stride[2];
            for (int64_t i = 0; i < count[0]; i++)
                force[i] += (row[i + stride[d]] - row[i]) * inverse_spacing;
        }
    }
}

/* In a step, u and psi in the damping terms are the mean (next + 2 now + before) / 4. */
static void finish_row(visit *at, int64_t j, int64_t k, const double *force) {
    const wabc_tile *tile = at->tile;
    const int64_t start = row_start(tile, j, k);
    const double *speeds = tile->squared_speeds + k * tile->speed_stride;
    const double b = zeta_at(at, 1, j, false), c = zeta_at(at, 2, k, false), dt = at->tile->dt;
    const bool with_psi = has_psi(at->rule, tile);
    for (int64_t i = 0; i < tile->count[0]; i++) {
        const double a = profile(at, 0)->node[i], u = tile->now[start + i];
        const double e1 = a + b + c, e2 = at->rule->stretches ? a * b + b * c + c * a : 0,
                     e3 = with_psi ? a * b * c : 0;
        const double push = speeds[i] * force[i] - (with_psi ? e3 * at->memory[i] : 0);
        double *out = &tile->out[start + i], mean = u;
        if (tile->velocity) {
            *out = push - e1 * tile->velocity[start + i] - e2 * u;
        } else {
            const double before = *out, friction = e1 * dt / 2,
                         spring = (e2 + e3 * dt / 2) * dt * dt / 4;
            *out = (dt * dt * push + 2 * (1 - spring) * u - (1 - friction + spring) * before) /
                   (1 + friction + spring);
            mean = (*out + 2 * u + before) / 4;
        }
        if (with_psi)
            integrate(at, i, 0, mean);
    }
    use_memory(at, with_psi ? tile->count[0] : 0);
}

static void advance(const void *rule, const wabc_tile *tile) {
    visit at = {rule, tile, tile->memory, tile->memory_out};
    double *force = tile->scratch;
    memset(force, 0, (size_t)node_count(tile) * sizeof *force);
    for (int d = 0; d < 3; d++)
        if (tile->weights[d])
            add_direction(&at, d, force, force + node_count(tile));
    for (int64_t k = 0; k < tile->count[2]; k++)
        for (int64_t j = 0; j < tile->count[1]; j++, force += tile->count[0])
            finish_row(&at, j, k, force);
}

/* The force, and the faces of one direction, which are at most twice as many. */
static int64_t scratch_size(const void *rule, const wabc_tile *tile) {
    (void)rule;
    return 3 * node_count(tile);
}

/* For each direction f and perhaps the gradient of psi; then perhaps psi, as direction 3. */
static int64_t map_memory(const void *rule, const wabc_tile *tile, const wabc_memory_map *map) {
    int64_t offset = 0;
    for (int d = 0; d < 4; d++) {
        const int arrays = d == 3 ? has_psi(rule, tile)
                                  : has_flux(rule, tile, d) * (1 + has_psi_gradient(tile, d));
        const int64_t count[3] = {tile->count[0] + (d == 0), tile->count[1] + (d == 1),
                                  tile->count[2] + (d == 2)};
        for (int a = 0; a < arrays; a++, offset += count[0] * count[1] * count[2])
            wabc_memory_map_add(map, 2 * (d < 3 ? tile->axis[d] : 3) + a, count, offset,
                                (int64_t[]){1, count[0], count[0] * count[1]});
    }
    return offset;
}

const wabc_layer_law wabc_graded_law = {
    .size = sizeof(wabc_layer_law),
    .rule_size = sizeof(wabc_graded_rule),
    .advance = advance,
    .map_memory = map_memory,
    .scratch_size = scratch_size,
};
