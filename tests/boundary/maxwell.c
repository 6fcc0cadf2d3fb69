/* Maxwell's equations on a Yee grid, with a scalar scheme for each component of E. */
#include <stdio.h>

#include "support/testing.h"

enum { NODES = 9 };
static const double dt = 0.55;

/* E[a] is half a cell along axis a from its node, and H[a] half a cell along the other two. */
typedef struct {
    int64_t margin, row, size;
    double *e[3], *h[3];
    wabc_scheme *schemes[3];
} yee;

static yee create(int64_t margin, const char *spec) {
    const int64_t nodes = NODES + 2 * margin, row = nodes + 2;
    yee self = {.margin = margin, .row = row, .size = row * row * row};
    wabc_grid *grid = NULL;
    assert_ok(wabc_grid_create_cartesian(3, (int64_t[]){nodes, nodes, nodes}, (double[]){1, 1, 1},
                                         1, &grid));
    for (int a = 0; a < 3; a++) {
        self.e[a] = allocate(self.size, sizeof(double));
        self.h[a] = allocate(self.size, sizeof(double));
        assert_ok(wabc_scheme_create_leapfrog(grid, 2, 1, dt, &self.schemes[a]));
        assert_ok(attach_spec(self.schemes[a], spec, WABC_ALL_SIDES));
    }
    wabc_grid_destroy(grid);
    return self;
}

static void destroy(yee *self) {
    for (int a = 0; a < 3; a++) {
        free(self->e[a]);
        free(self->h[a]);
        wabc_scheme_destroy(self->schemes[a]);
    }
}

static int64_t place_of(const yee *self, int64_t n) {
    const int64_t first = self->margin + 1;
    return first + n % NODES +
           self->row * (first + n / NODES % NODES + self->row * (first + n / NODES / NODES));
}

/* H is advanced on the faces next to the ghosts too. What the loops leave in other ghosts is not
 * read. */
static void step(yee *self, double current, int64_t node, int component) {
    const int64_t stride[3] = {1, self->row, self->row * self->row};
    for (int a = 0, b = 1, c = 2; a < 3; a++, b = (b + 1) % 3, c = (c + 1) % 3)
        for (int64_t n = 0; n < self->size - stride[2]; n++)
            self->h[a][n] -= dt * (self->e[c][n + stride[b]] - self->e[c][n] -
                                   self->e[b][n + stride[c]] + self->e[b][n]);
    for (int a = 0, b = 1, c = 2; a < 3; a++, b = (b + 1) % 3, c = (c + 1) % 3)
        for (int64_t n = stride[2]; n < self->size; n++)
            self->e[a][n] += dt * (self->h[c][n] - self->h[c][n - stride[b]] - self->h[b][n] +
                                   self->h[b][n - stride[c]]);
    self->e[component][place_of(self, node)] -= dt * current;
    for (int a = 0; a < 3; a++)
        require(wabc_scheme_fill_ghosts(self->schemes[a], self->e[a]));
}

/* Of E, less that of `other` unless it is NULL. */
static double norm_of(const yee *self, const yee *other) {
    double sum = 0;
    for (int a = 0; a < 3; a++)
        for (int n = 0; n < NODES * NODES * NODES; n++)
            sum += pow(
                self->e[a][place_of(self, n)] - (other ? other->e[a][place_of(other, n)] : 0), 2);
    return sqrt(sum);
}

/* One step of current leaves two charges behind, whose static field reaches through the sides. */
START_TEST(a_dipole_gets_its_tolerance)
{
    const double tolerance = pow(10, -3 - _i);
    char spec[60];
    snprintf(spec, sizeof spec, "matched tolerance=%g duration=22", tolerance);
    yee runs[] = {create(21, "dirichlet"), create(0, spec), create(0, "dirichlet")};
    double peaks[3] = {0};
    for (int n = 0; n < 40; n++) {
        for (int run = 0; run < 3; run++) {
            step(&runs[run], n == 0, 2 + NODES * (3 + NODES * 2), 2);
            peaks[run] = larger(peaks[run], norm_of(&runs[run], run ? &runs[0] : NULL));
        }
    }
    show_figures("Yee grid: E is %.1e at a tolerance of %g\n", peaks[1] / peaks[0], tolerance);
    assert_between(peaks[1] / peaks[0], 0, tolerance);
    assert_between(peaks[2] / peaks[0], 0.1, DBL_MAX);
    for (int run = 0; run < 3; run++)
        destroy(&runs[run]);
}
END_TEST

/* Random currents, which leave random charges. */
START_TEST(noise_does_not_grow)
{
    enum { STEPS = 8000 };
    yee self = create(0, "matched tolerance=1e-3 duration=4400");
    uint64_t seed = 1;
    double peaks[4] = {0};
    for (int n = 0; n < STEPS; n++) {
        const int64_t node = 1 + n % 7 + NODES * (1 + n / 7 % 7 + NODES * (1 + n / 49 % 7));
        step(&self, n < 1029 ? random_value(&seed) : 0, node, n / 343 % 3);
        peaks[4 * n / STEPS] = larger(peaks[4 * n / STEPS], norm_of(&self, NULL));
    }
    assert_between(peaks[3], 0, 1.01 * peaks[1]);
    assert_between(peaks[1], 0, peaks[0]);
    destroy(&self);
}
END_TEST

void maxwell_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, a_dipole_gets_its_tolerance, 0, 1);
    tcase_add_loop_test(slow, a_dipole_gets_its_tolerance, 1, 6);
    tcase_add_test(slow, noise_does_not_grow);
}
