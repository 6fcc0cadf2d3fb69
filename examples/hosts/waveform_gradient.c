/* A host to copy for inversion: the gradient of a waveform misfit by the stiffness and the
 * buoyancy, from one run forwards and one backwards. It is then checked against differences. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/support.h"

enum { NX = 12, NY = 9, ROW = NX + 2, SIZE = ROW * (NY + 2), STEPS = 120 };
enum { SOURCE = 3 * ROW + 4, RECEIVER = 7 * ROW + 10 };
static const double dt = 0.5;
static const int strides[2] = {1, ROW};

/* The stiffness, and the buoyancy on the face below each node along x and along y. */
typedef struct {
    double arrays[3][SIZE];
} medium;

typedef struct {
    wabc_scheme *scheme;
    double observed[STEPS], levels[STEPS + 2][SIZE]; /* step n makes level n + 2 */
    int64_t tape_size;
    double *tape;
} survey;

static bool is_node(int k) {
    return k % ROW > 0 && k % ROW <= NX && k / ROW > 0 && k / ROW <= NY;
}

static double divergence(const medium *earth, const double *u, int k) {
    double sum = 0;
    for (int axis = 0; axis < 2; axis++) {
        const double *buoyancy = earth->arrays[1 + axis];
        const int s = strides[axis];
        sum += buoyancy[k + s] * (u[k + s] - u[k]) - buoyancy[k] * (u[k] - u[k - s]);
    }
    return sum;
}

/* After a reset the scheme takes a new medium, and keeps its layer if that still fits. */
static double run_forwards(survey *self, const medium *earth) {
    require(wabc_scheme_reset(self->scheme));
    require(wabc_scheme_set_medium(self->scheme, earth->arrays[0],
                                   (const double *[]){earth->arrays[1], earth->arrays[2]}));
    require(wabc_scheme_get_tape_size(self->scheme, &self->tape_size));
    free(self->tape);
    self->tape = allocate(STEPS * self->tape_size + 1, sizeof *self->tape);
    double misfit = 0;
    for (int n = 0; n < STEPS; n++) {
        const double *before = self->levels[n], *now = self->levels[n + 1],
                     phase = M_PI * (n * dt / 10 - 1.5);
        double *next = self->levels[n + 2];
        for (int k = 0; k < SIZE; k++)
            if (is_node(k))
                next[k] = 2 * now[k] - before[k] +
                          dt * dt * earth->arrays[0][k] * divergence(earth, now, k);
        next[SOURCE] += (1 - 2 * phase * phase) * exp(-phase * phase);
        require(wabc_scheme_set_tape(self->scheme, self->tape + n * self->tape_size));
        require(wabc_scheme_fill_ghosts(self->scheme, next));
        misfit += pow(next[RECEIVER] - self->observed[n], 2) / 2;
    }
    return misfit;
}

/* The transpose of one node's update, whose result has the derivative `weight`. It reaches into the
 * ghosts, as the update did. */
static void scatter(const medium *earth, const double *u, int k, double weight, double *adjoint,
                    medium *gradient) {
    gradient->arrays[0][k] += weight * dt * dt * divergence(earth, u, k);
    const double push = weight * dt * dt * earth->arrays[0][k];
    for (int side = 0; side < 4; side++) {
        const int axis = side / 2, other = k + (side % 2 ? 1 : -1) * strides[axis],
                  face = side % 2 ? other : k;
        gradient->arrays[1 + axis][face] += push * (u[other] - u[k]);
        adjoint[other] += push * earth->arrays[1 + axis][face];
        adjoint[k] -= push * earth->arrays[1 + axis][face];
    }
}

/* The same statements in the opposite order, each transposed. */
static void run_backwards(const survey *self, const medium *earth, medium *gradient) {
    double adjoints[3][SIZE] = {0};
    require(wabc_scheme_reset(self->scheme));
    for (int n = STEPS - 1; n >= 0; n--) {
        double *before = adjoints[n % 3], *now = adjoints[(n + 1) % 3],
               *next = adjoints[(n + 2) % 3];
        next[RECEIVER] += self->levels[n + 2][RECEIVER] - self->observed[n];
        require(wabc_scheme_set_tape(self->scheme, self->tape + n * self->tape_size));
        require(wabc_scheme_transpose_ghosts(self->scheme, next));
        for (int k = 0; k < SIZE; k++) {
            if (!is_node(k))
                continue;
            now[k] += 2 * next[k];
            before[k] -= next[k];
            scatter(earth, self->levels[n + 1], k, next[k], now, gradient);
        }
        memset(next, 0, sizeof *adjoints);
    }
}

/* Central differences of fourth order. */
static double difference_at(survey *self, medium *earth, double *value) {
    const double was = *value, step = 2e-4;
    double sum = 0;
    for (int n = 0; n < 4; n++) {
        *value = was + (double[]){-2, -1, 1, 2}[n] * step;
        sum += (double[]){1, -8, 8, -1}[n] * run_forwards(self, earth);
    }
    *value = was;
    return sum / (12 * step);
}

/* Speed and density rise with depth, and there may be a heavy lens. */
static medium make_earth(double lens) {
    medium earth;
    for (int k = 0; k < SIZE; k++) {
        const int column = k % ROW, row = k / ROW;
        const double depth = (double)row / NY,
                     density = 1 + depth + lens * exp(-pow(hypot(column - 7, row - 5) / 2, 2));
        earth.arrays[0][k] = density * pow(0.7 + 0.2 * depth, 2);
        earth.arrays[1][k] = earth.arrays[2][k] = 1 / density;
    }
    return earth;
}

static void set_up(const char *spec, survey *self) {
    wabc_grid *grid = NULL;
    wabc_boundary *boundary = NULL;
    require(wabc_grid_create_cartesian(2, (int64_t[]){NX, NY}, (double[]){1, 1}, 1, &grid));
    require(wabc_scheme_create_leapfrog(grid, 2, 1, dt, &self->scheme));
    require(wabc_scheme_enable_adjoint(self->scheme));
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(self->scheme, boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);
    wabc_grid_destroy(grid);
}

int main(int argc, char **argv) {
    const char *usage = "usage: waveform_gradient [--boundary SPEC] [--everywhere]",
               *spec = "matched tolerance=1e-4 duration=60";
    bool everywhere = false; /* or only at two corners */
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0)
            return puts(usage) < 0;
        if (strcmp(argv[i], "--everywhere") == 0)
            everywhere = true;
        else if (i + 1 < argc && strcmp(argv[i], "--boundary") == 0)
            spec = argv[++i];
        else
            die("%s", usage);
    }
    survey *self = allocate(1, sizeof *self);
    set_up(spec, self);
    medium truth = make_earth(0.5), earth = make_earth(0), inside = {0};
    run_forwards(self, &truth);
    for (int n = 0; n < STEPS; n++)
        self->observed[n] = self->levels[n + 2][RECEIVER];

    run_forwards(self, &earth);
    run_backwards(self, &earth, &inside);
    medium whole = inside; /* the medium at the sides also fills the layer */
    require(wabc_scheme_add_gradient(self->scheme, whole.arrays[0],
                                     (double *[]){whole.arrays[1], whole.arrays[2]}));

    double errors[2] = {0};
    int count = 0;
    for (int n = 0; n < 3 * SIZE; n++) {
        const int array = n / SIZE, k = n % SIZE;
        const bool is_used =
            is_node(k) || (array > 0 && k >= ROW && is_node(k - strides[array - 1]));
        if (!is_used || !(everywhere || k == ROW + 1 || k == NY * ROW + NX))
            continue;
        const double exact = difference_at(self, &earth, &earth.arrays[array][k]);
        errors[0] = larger(errors[0], fabs(inside.arrays[array][k] / exact - 1));
        errors[1] = larger(errors[1], fabs(whole.arrays[array][k] / exact - 1));
        count++;
    }
    printf("without the layer's share, the gradient is off by up to %.2g of itself\n", errors[0]);
    printf("%s: at %d nodes and faces, error %.1e\n", spec, count, errors[1]);
    wabc_scheme_destroy(self->scheme);
    free(self->tape);
    free(self);
    return 0;
}
