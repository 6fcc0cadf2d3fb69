// A C++ host, built outside the checkout against an installed library.
#include <cmath>
#include <cstdio>
#include <vector>

#include <waveabc/plugin.h>

int main() {
    const int64_t nodes = 100;
    const double spacing = 1, dt = 0.5;
    wabc_grid *grid = nullptr;
    wabc_scheme *scheme = nullptr;
    wabc_boundary *boundary = nullptr;
    std::vector<double> now(nodes + 2);
    for (int i = 1; i <= nodes; i++)
        now[i] = std::exp(-(i - 50) * (i - 50) / 36.0);
    std::vector<double> before = now;

    bool failed = wabc_grid_create_cartesian(1, &nodes, &spacing, 1, &grid) ||
                  wabc_scheme_create_leapfrog(grid, 2, 1, dt, &scheme) ||
                  wabc_boundary_create("matched", &boundary) ||
                  wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES);
    for (int step = 0; step < 400 && !failed; step++) {
        for (int i = 1; i <= nodes; i++)
            before[i] = 2 * now[i] - before[i] + dt * dt * (now[i - 1] - 2 * now[i] + now[i + 1]);
        now.swap(before);
        failed = wabc_scheme_fill_ghosts(scheme, now.data()) != WABC_OK;
    }
    double left = 0;
    for (const double value : now)
        left = std::hypot(left, value);
    std::printf("C++ host: error %.1e %s\n", left, wabc_last_error());
    wabc_boundary_destroy(boundary);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
    return failed || !(left < 1e-6);
}
