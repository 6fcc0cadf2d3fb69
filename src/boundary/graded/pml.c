/* Stretching axis i by 1 + zeta_i / s turns the wave equation into, with i, j, k all different,
 *
 *     u_tt + e1 u_t + e2 u + e3 psi = c^2 (laplacian(u) + div f),     psi_t = u,
 *     (f_i)_t = -zeta_i f_i + (zeta_j + zeta_k - zeta_i) d_i u + zeta_j zeta_k d_i psi,
 *
 * where e1, e2 and e3 are the elementary symmetric functions of the zetas. psi drops out below
 * three dimensions. f_i lives on the faces between nodes, along with d_i psi, so a tile needs no
 * halo but that of u. A leapfrog step takes every 1 / s by the trapezoidal rule, which keeps the
 * host's own step limit. */
#include "boundary/graded/laws.h"

#include <string.h>

/* Only where both other directions are normals does d_i psi enter. */
static bool has_psi_gradient(const wabc_tile *tile, int d) {
    return tile->side[(d + 1) % 3] >= 0 && tile->side[(d + 2) % 3] >= 0;
}

/* A tile's memory: for each direction f and perhaps the gradient of psi; then perhaps psi, as
 * direction 3. Each is dense. */
typedef struct {
    int arrays;
    int64_t count[3], size, offset;
} store;

static int64_t find_stores(const wabc_tile *tile, store stores[4]) {
    int64_t offset = 0;
    for (int d = 0; d < 4; d++) {
        store *own = &stores[d];
        *own = (store){
            d == 3 ? tile->side[0] >= 0 && has_psi_gradient(tile, 0)
                   : (tile->weights[d] != NULL) * (1 + has_psi_gradient(tile, d)),
            {tile->count[0] + (d == 0), tile->count[1] + (d == 1), tile->count[2] + (d == 2)},
            .offset = offset};
        own->size = own->count[0] * own->count[1] * own->count[2];
        offset += own->arrays * own->size;
    }
    return offset;
}

WABC_INLINE int64_t row_in(const store *own, int64_t j, int64_t k) {
    return own->offset + own->count[0] * (j + own->count[1] * k);
}

/* For steps dt / 2, dt and 1; for rates 0, 1 and 0. */
typedef struct {
    double half, whole, kept;
} time_rule;

typedef struct {
    const wabc_graded_rule *rule;
    const wabc_tile *tile;
    const wabc_profile *lane_zeta;
    time_rule time;
    store stores[4];
    double slopes[3][WABC_MAX_REACH + 1]; /* the weights of d u, from the nearest outwards */
    double by_spacing[3];                 /* 0 along an axis that the grid lacks */
} visit;

/* The solution of y_t = -decay y + drive, and the next memory, are each the sum of the memory and
 * the drive with these weights. The memory is y itself for rates, and for steps the part of the
 * trapezoidal rule's next value that is already known. */
typedef struct {
    struct {
        double of_memory, of_drive;
    } y, next;
} integrator;

WABC_INLINE integrator integrator_for(time_rule time, double decay) {
    const double share = 1 / (1 + time.half * decay);
    return (integrator){{share, time.half * share},
                        {time.kept - time.whole * decay * share, time.whole * share}};
}

/* d u is the wide difference whose own narrow difference is the host's stencil; any other would
 * spoil the cancellation between the two deep in the layer. This returns its terms beyond the
 * nearest. */
WABC_INLINE const double *find_far_terms(const visit *at, int d, const double *u, double *row) {
    const int64_t stride = at->tile->stride[d], length = at->stores[d].count[0];
    const double *sum = at->tile->scratch;
    for (int m = 2; m <= at->tile->reach; m++, sum = row) {
        const double weight = at->slopes[d][m];
#pragma omp simd
        for (int64_t i = 0; i < length; i++)
            row[i] = sum[i] + weight * (u[i + (m - 1) * stride] - u[i - m * stride]);
    }
    return sum;
}

/* Only in a corner does zeta vary along a row; elsewhere the division leaves the loop. */
WABC_INLINE void stretch_row(const visit *at, int d, bool is_corner, bool with_psi, int64_t j,
                             int64_t k, double *flux) {
    const wabc_tile *tile = at->tile;
    const store *own = &at->stores[d];
    const int64_t length = own->count[0], psi = own->size, stride = tile->stride[d];
    const double *u = tile->now + j * tile->stride[1] + k * tile->stride[2],
                 *far = find_far_terms(at, d, u, flux), *memory = tile->memory + row_in(own, j, k),
                 *lane_zeta = d == 0 ? at->lane_zeta->face : at->lane_zeta->node;
    double *memory_out = tile->memory_out + row_in(own, j, k);
    const double row_zeta = wabc_zeta_at(at->rule, tile, 1, j, d == 1),
                 plane_zeta = wabc_zeta_at(at->rule, tile, 2, k, d == 2),
                 nearest = at->slopes[d][1];
    const time_rule time = at->time;
#pragma omp simd
    for (int64_t i = 0; i < length; i++) {
        const double lane = is_corner ? lane_zeta[i] : 0,
                     along = d == 0   ? lane
                             : d == 1 ? row_zeta
                                      : plane_zeta,
                     a = d == 0 ? row_zeta : lane, b = d == 2 ? row_zeta : plane_zeta;
        const double gradient = far[i] + nearest * (u[i] - u[i - stride]);
        const integrator f = integrator_for(time, along);
        const double stored = memory[i], coupling = a + b - along;
        double sum = f.y.of_memory * stored + (1 + f.y.of_drive * coupling) * gradient,
               next = f.next.of_memory * stored + f.next.of_drive * coupling * gradient;
        if (with_psi) {
            const double known = memory[psi + i], drive = a * b * (known + time.half * gradient);
            memory_out[psi + i] = time.kept * known + time.whole * gradient;
            sum += f.y.of_drive * drive;
            next += f.next.of_drive * drive;
        }
        flux[i] = sum;
        memory_out[i] = next;
    }
}

/* Writes d u + f on the faces below a row of nodes along direction d. */
WABC_INLINE void find_flux(const visit *at, int d, bool is_corner, int64_t j, int64_t k,
                           double *flux) {
    if (at->stores[d].arrays == 2)
        stretch_row(at, d, is_corner, true, j, k, flux);
    else
        stretch_row(at, d, is_corner, false, j, k, flux);
}

/* The fluxes below and above a row, along each direction. */
typedef struct {
    double *below[3], *above[3];
} row_faces;

/* In a step, u and psi in the damping terms are the mean (next + 2 now + before) / 4. */
WABC_INLINE void finish_row(const visit *at, bool is_corner, bool with_psi, bool steps, int64_t j,
                            int64_t k, row_faces flux) {
    const wabc_tile *tile = at->tile;
    const int64_t start = j * tile->stride[1] + k * tile->stride[2], length = tile->count[0];
    const double *speeds = tile->squared_speeds + k * tile->speed_stride, *now = tile->now + start,
                 *velocity = steps ? NULL : tile->velocity + start,
                 *lane_zeta = at->lane_zeta->node,
                 *psi = with_psi ? tile->memory + row_in(&at->stores[3], j, k) : NULL;
    double *out = tile->out + start,
           *psi_out = with_psi ? tile->memory_out + row_in(&at->stores[3], j, k) : NULL;
    const double by_spacing[3] = {at->by_spacing[0], at->by_spacing[1], at->by_spacing[2]};
    const double b = wabc_zeta_at(at->rule, tile, 1, j, false),
                 c = wabc_zeta_at(at->rule, tile, 2, k, false), dt = tile->dt;
#pragma omp simd
    for (int64_t i = 0; i < length; i++) {
        const double a = is_corner ? lane_zeta[i] : 0, u = now[i];
        const double e1 = a + b + c, e2 = a * b + b * c + c * a, e3 = with_psi ? a * b * c : 0;
        const double force = by_spacing[0] * (flux.above[0][i] - flux.below[0][i]) +
                             by_spacing[1] * (flux.above[1][i] - flux.below[1][i]) +
                             by_spacing[2] * (flux.above[2][i] - flux.below[2][i]);
        const double push = speeds[i] * force - (with_psi ? e3 * psi[i] : 0), before = out[i],
                     friction = e1 * dt / 2, spring = (e2 + e3 * dt / 2) * dt * dt / 4;
        const double share = 1 / (1 + friction + spring);
        out[i] = steps ? 2 * (1 - spring) * share * u - (1 - friction + spring) * share * before +
                             dt * dt * share * push
                       : push - e1 * velocity[i] - e2 * u;
        if (with_psi)
            psi_out[i] = steps ? psi[i] + dt * (out[i] + 2 * u + before) / 4 : u;
    }
}

/* The scratch has rows of this length: one of zeros, one along direction 0, two along direction 1,
 * and two planes along direction 2. */
static int64_t scratch_pitch(const wabc_tile *tile) {
    return tile->lanes + WABC_LANES;
}

static int64_t scratch_size(const void *rule, const wabc_tile *tile) {
    (void)rule;
    return (4 + 2 * tile->count[1]) * scratch_pitch(tile);
}

/* Each face's flux is found once, for the row below it. */
WABC_INLINE row_faces find_fluxes(const visit *at, bool is_corner, int64_t j, int64_t k) {
    const wabc_tile *tile = at->tile;
    const int64_t pitch = scratch_pitch(tile);
    double *const zeros = tile->scratch;
    row_faces flux = {{zeros, zeros + (2 + j % 2) * pitch, zeros},
                      {zeros, zeros + (3 - j % 2) * pitch, zeros}};
    if (tile->weights[0]) {
        find_flux(at, 0, is_corner, j, k, flux.below[0] = zeros + pitch);
        flux.above[0] = flux.below[0] + 1;
    }
    for (int64_t face = j ? j + 1 : 0; face <= j + 1; face++)
        find_flux(at, 1, is_corner, face, k, face > j ? flux.above[1] : flux.below[1]);
    if (tile->weights[2]) {
        flux.below[2] = zeros + (4 + 2 * j + k % 2) * pitch;
        flux.above[2] = zeros + (5 + 2 * j - k % 2) * pitch;
        for (int64_t face = k ? k + 1 : 0; face <= k + 1; face++)
            find_flux(at, 2, is_corner, j, face, face > k ? flux.above[2] : flux.below[2]);
    }
    return flux;
}

WABC_INLINE void advance_rows(const visit *at, bool is_corner) {
    const bool steps = !at->tile->velocity, with_psi = is_corner && at->stores[3].arrays;
    for (int64_t k = 0; k < at->tile->count[2]; k++) {
        for (int64_t j = 0; j < at->tile->count[1]; j++) {
            const row_faces flux = find_fluxes(at, is_corner, j, k);
            if (with_psi && steps)
                finish_row(at, is_corner, true, true, j, k, flux);
            else if (with_psi)
                finish_row(at, is_corner, true, false, j, k, flux);
            else if (steps)
                finish_row(at, is_corner, false, true, j, k, flux);
            else
                finish_row(at, is_corner, false, false, j, k, flux);
        }
    }
}

WABC_INLINE void advance_visit(const visit *at) {
    if (at->tile->side[0] >= 0)
        advance_rows(at, true);
    else
        advance_rows(at, false);
}

WABC_COMPILE_FOR_EACH_ISA(advance_visit, (const visit *at), (at));

static void advance(const void *context, const wabc_tile *tile) {
    const wabc_graded_rule *rule = context;
    visit at = {rule, tile, &rule->zeta[tile->side[0] < 0 ? 0 : tile->side[0]],
                .time =
                    tile->velocity ? (time_rule){0, 1, 0} : (time_rule){tile->dt / 2, tile->dt, 1}};
    find_stores(tile, at.stores);
    for (int d = 0; d < 3; d++) {
        at.by_spacing[d] = tile->weights[d] ? 1 / tile->spacing[d] : 0;
        double slope = 0;
        for (int m = tile->reach; tile->weights[d] && m > 0; m--)
            at.slopes[d][m] = slope += tile->weights[d][m] / tile->spacing[d];
    }
    memset(tile->scratch, 0, (size_t)scratch_pitch(tile) * sizeof *tile->scratch);
    advance_visit_for[rule->isa](&at);
}

static int64_t map_memory(const void *rule, const wabc_tile *tile, const wabc_memory_map *map) {
    (void)rule;
    store stores[4];
    const int64_t size = find_stores(tile, stores);
    for (int d = 0; d < 4; d++) {
        const store *own = &stores[d];
        for (int a = 0; a < own->arrays; a++)
            wabc_memory_map_add(map, 2 * (d < 3 ? tile->axis[d] : 3) + a, own->count,
                                own->offset + a * own->size,
                                (int64_t[]){1, own->count[0], own->count[0] * own->count[1]});
    }
    return size;
}

const wabc_layer_law wabc_pml_law = {
    .size = sizeof(wabc_layer_law),
    .rule_size = sizeof(wabc_graded_rule),
    .advance = advance,
    .map_memory = map_memory,
    .scratch_size = scratch_size,
};
