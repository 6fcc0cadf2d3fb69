#include "support/draws.h"

#include "support/testing.h"

enum { STEPS_BETWEEN_NORMS = 7 };

static double uniform(uint64_t *seed, double low, double high) {
    return low + (high - low) * (1 + random_value(seed)) / 2;
}

static int pick(uint64_t *seed, int count) {
    return (int)uniform(seed, 0, count);
}

/* Neighbouring seeds must not give like sequences. */
static uint64_t stir(uint64_t seed) {
    for (int round = 0; round < 3; round++)
        seed = (seed ^ seed >> 29) * UINT64_C(0xBF58476D1CE4E5B9) + 1;
    return seed;
}

static void record(draw_result *result, int64_t step, int64_t steps, double size) {
    double *peak = &result->peaks[DRAW_PARTS * step / steps];
    *peak = larger(*peak, size);
}

/* Noise gives every mode more than the floor, so what stays below it is not a growing one. The norm
 * is not the energy, and may rise at first by a factor that the step and the medium set. */
bool seems_to_grow(const draw_result *result) {
    const double *peaks = result->peaks, beating = 1.1, floor = 1e-3, first_rise = 30;
    return !(peaks[3] < beating * (larger(peaks[1], peaks[2]) + floor) && peaks[3] < first_rise);
}

void assert_no_growth(draw_result result) {
    const double *peaks = result.peaks;
    ck_assert_msg(result.status == WABC_OK, "%s: %s", result.text, wabc_last_error());
    ck_assert_msg(!seems_to_grow(&result), "%s: the norm peaks at %.3g, %.3g, %.3g and %.3g",
                  result.text, peaks[0], peaks[1], peaks[2], peaks[3]);
}

void assert_refused_or_no_growth(draw_result result) {
    if (result.status == WABC_OK)
        assert_no_growth(result);
    else
        ck_assert_msg(result.status == WABC_UNSTABLE || result.status == WABC_UNSUPPORTED ||
                          result.status == WABC_BAD_ARGUMENT,
                      "%s: %s", result.text, wabc_last_error());
}

/* Waves -------------------------------------------------------------------------------------- */

enum { UNIFORM, SPECKLED, BLOCKS, RIM, LAYERS, SLOPE, BALL, MEDIA };
static const char *const medium_names[MEDIA] = {"uniform", "speckled", "blocks", "rim",
                                                "layers",  "slope",    "ball"};

static struct {
    int kind, axis;
    bool inverted;
    double slowest;
    uint64_t seed;
    box_problem problem;
} medium;

static double shade_at(const int64_t node[3]) {
    const int64_t *nodes = medium.problem.nodes, block = medium.kind == SPECKLED ? 1 : 3;
    uint64_t seed = medium.seed;
    double squared_radius = 0;
    bool on_rim = false;
    for (int axis = 0; axis < medium.problem.ndim; axis++) {
        if (medium.kind != LAYERS || axis == medium.axis)
            seed = stir(seed + (uint64_t)(node[axis] / block));
        squared_radius += pow((2 * (double)node[axis] + 1) / (double)nodes[axis] - 1, 2);
        on_rim |= node[axis] % (nodes[axis] - 1) == 0;
    }
    return medium.kind == RIM     ? on_rim
           : medium.kind == BALL  ? squared_radius < 0.5
           : medium.kind == SLOPE ? (double)node[medium.axis] / (double)nodes[medium.axis]
                                  : uniform(&seed, 0, 1);
}

static double speed_at(const int64_t node[3]) {
    const double shade = shade_at(node);
    return medium.slowest + (1 - medium.slowest) * (medium.inverted ? 1 - shade : shade);
}

static double silence(double phase) {
    return 0 * phase;
}

static double norm_of(const box_solver *solver) {
    box_error size = {0};
    box_compare(solver, solver, &size);
    return size.reference;
}

draw_result waves_from_noise(const box_problem *problem, bool stages, const char *spec,
                             int64_t steps) {
    draw_result result = {0};
    wave_lines host = {0};
    if (stages) {
        result.status = wave_lines_create(problem, spec, &host);
    } else {
        host.box = box_create(problem);
        result.status = box_connect(&host.box, spec, &host.scheme);
    }
    box_solver *solver = &host.box;
    solver->problem.signal = silence;
    uint64_t seed = 1;
    for (int64_t n = 0; n < solver->size; n++)
        solver->now[n] = random_value(&seed);
    if (solver->before)
        memcpy(solver->before, solver->now, (size_t)solver->size * sizeof(double));
    const double first = norm_of(solver);
    for (int64_t step = 0; step < steps && !result.status; step++) {
        if (stages) {
            wave_lines_step(&host);
        } else {
            require(wabc_scheme_fill_ghosts(host.scheme, solver->now));
            box_advance(solver);
        }
        if (step % STEPS_BETWEEN_NORMS == 0)
            record(&result, step, steps, norm_of(solver) / first);
    }
    wave_lines_destroy(&host);
    return result;
}

/* Axis 0 keeps an open side. */
static void draw_sides(uint64_t *seed, int ndim, box_side sides[6]) {
    for (int side = 1; side < 2 * ndim; side++)
        sides[side] = pick(seed, 3) ? BOX_OPEN : pick(seed, 2) ? BOX_DIRICHLET : BOX_NEUMANN;
    for (int side = 2; side < 2 * ndim; side += 2)
        if (pick(seed, 6) == 0)
            sides[side] = sides[side + 1] = BOX_PERIODIC;
}

static const char *name_sides(int ndim, const box_side sides[6], char letters[7]) {
    for (int side = 0; side < 2 * ndim; side++)
        letters[side] = "ODNP"[sides[side]];
    return letters;
}

static void draw_wave_spec(uint64_t *seed, double duration, char spec[96]) {
    static const char *const others[] = {"pml",
                                         "pml width=8 reflection=1e-3",
                                         "sponge width=8",
                                         "higdon order=1",
                                         "higdon",
                                         "higdon order=3",
                                         "higdon order=5",
                                         "group-velocity",
                                         "engquist-majda order=1",
                                         "engquist-majda"};
    if (pick(seed, 3)) {
        snprintf(spec, 96, "%s", others[pick(seed, COUNT(others))]);
        return;
    }
    const int digits = 2 + pick(seed, 6), distance = 5 * pick(seed, 3);
    snprintf(spec, 96, "matched tolerance=1e-%d duration=%g distance=%d resolution=%d", digits,
             duration, distance, 4 << pick(seed, 3));
}

draw_result draw_waves(uint64_t seed, int stretch) {
    seed = stir(seed);
    const int ndim = (int[]){1, 2, 2, 2, 2, 2, 2, 3}[pick(&seed, 8)], family = pick(&seed, 4);
    const bool stages = family == 0, staggered = family == 1;
    box_problem problem = {ndim, 2 + 2 * pick(&seed, staggered ? 2 : 4), staggered, .speed = 1,
                           .period = 1};
    for (int axis = 0; axis < ndim; axis++) {
        problem.nodes[axis] = 7 + pick(&seed, ndim == 3 ? 4 : 24);
        problem.spacing[axis] = exp(uniform(&seed, -0.4, 0.4));
    }
    draw_sides(&seed, ndim, problem.sides);
    const double share = smaller(0.999, uniform(&seed, 0.3, 1.2));
    problem.dt = share * box_step_limit(&problem);
    medium.kind = pick(&seed, MEDIA);
    medium.axis = pick(&seed, ndim);
    medium.inverted = pick(&seed, 2);
    medium.slowest = uniform(&seed, 0.25, 0.95);
    medium.seed = seed;
    medium.problem = problem;
    problem.medium = medium.kind == UNIFORM ? NULL : speed_at;

    const int64_t steps = (int64_t)stretch * (ndim == 3 ? 3000 : 24000) / (stages ? 3 : 1);
    char spec[96], letters[7] = "";
    draw_wave_spec(&seed, (double)steps * problem.dt, spec);
    draw_result result = waves_from_noise(&problem, stages, spec, steps);
    snprintf(
        result.text, sizeof result.text,
        "%s; %s of order %d at %.3f of its limit; %d x %d x %d %s; %s%s (axis %d) from %.2f", spec,
        stages      ? "RK4"
        : staggered ? "staggered"
                    : "leapfrog",
        problem.order, share, (int)problem.nodes[0], (int)problem.nodes[1], (int)problem.nodes[2],
        name_sides(ndim, problem.sides, letters), medium.inverted ? "inverted " : "",
        medium_names[medium.kind], medium.axis, medium.slowest);
    return result;
}

/* Gas ---------------------------------------------------------------------------------------- */

draw_result gas_from_noise(const gas_problem *problem, const char *spec, int64_t steps) {
    gas_host host;
    draw_result result = {.status = gas_host_create(problem, spec, &host)};
    uint64_t seed = 1;
    for (int64_t n = 0; n < gas_node_count(problem); n++)
        for (int f = 0; f < problem->ndim + 2; f++)
            *gas_host_at(&host, f, n) = random_value(&seed);
    const double first = gas_host_norm(&host);
    bool running = !result.status;
    for (int64_t step = 0; step < steps && !result.status; step++) {
        running = running && gas_host_step(&host) == WABC_OK;
        if (step % STEPS_BETWEEN_NORMS == 0)
            record(&result, step, steps, running ? gas_host_norm(&host) / first : NAN);
    }
    gas_host_destroy(&host);
    return result;
}

/* A jet amplifies what runs along it, and so too the shortest waves, which run upstream. Unless the
 * host resolves it and damps those, they make it grow behind any boundary. */
static void draw_jet(uint64_t *seed, gas_problem *problem) {
    problem->jet = uniform(seed, 0.1, 0.5);
    problem->jet_width = uniform(seed, 3, 5) * larger(problem->spacing[0], problem->spacing[1]);
    problem->nodes[1] = (int64_t)(6 * problem->jet_width / problem->spacing[1]);
    problem->damping = larger(problem->damping, 0.05);
}

/* At rest, along x, with a jet, or in any direction and perhaps supersonic. */
static void draw_flow(uint64_t *seed, gas_problem *problem) {
    const int kind = pick(seed, 6);
    const double mach = kind == 0 ? 0 : uniform(seed, 0.05, kind == 2 ? 0.4 : kind == 5 ? 2 : 0.85);
    double direction[3] = {1}, length = 0;
    for (int axis = 0; axis < problem->ndim; axis++) {
        direction[axis] = kind > 2 ? random_value(seed) : direction[axis];
        length = hypot(length, direction[axis]);
    }
    for (int axis = 0; axis < problem->ndim; axis++)
        problem->velocity[axis] = mach * direction[axis] / length;
    if (kind == 2 && problem->ndim == 2)
        draw_jet(seed, problem);
    for (int side = 0; side < 2 * problem->ndim; side++) {
        const bool crossed = problem->velocity[side / 2] != 0;
        if (problem->sides[side] == BOX_DIRICHLET || problem->sides[side] == BOX_NEUMANN)
            problem->sides[side] = crossed ? BOX_OPEN : BOX_NEUMANN;
    }
}

static const char *const gas_specs[] = {
    "pml tolerance=0.1", "pml tolerance=1e-2", "sponge width=8", "tam-webb", "giles",
    "characteristic"};

static draw_result run_drawn_gas(const gas_problem *problem, const char *spec, double share) {
    static const char *const integrators[] = {[WABC_RK3] = "RK3",
                                              [WABC_RK4] = "RK4",
                                              [WABC_WHOLE_STEPS] = "whole steps",
                                              [WABC_ONE_STAGE] = "one stage",
                                              [WABC_LDDRK6] = "six stages"};
    char letters[7] = "";
    draw_result result = gas_from_noise(problem, spec, problem->ndim == 3 ? 400 : 3000);
    size_t length = (size_t)snprintf(
        result.text, sizeof result.text,
        "%s; %s, reach %d, damping %.3f, filter %g at %.2f of its limit, jitter %g; %d x %d x %d "
        "%s%s; Mach (%.2f, "
        "%.2f, %.2f), jet %.2f",
        spec, integrators[problem->integrator], problem->reach, problem->damping, problem->filter,
        share, problem->jitter, (int)problem->nodes[0], (int)problem->nodes[1],
        (int)problem->nodes[2], name_sides(problem->ndim, problem->sides, letters),
        problem->axisymmetric ? " round an axis" : "", problem->velocity[0], problem->velocity[1],
        problem->velocity[2], problem->jet);
    for (int side = 0; side < 6 && length < sizeof result.text; side++)
        if (problem->specs[side])
            length += (size_t)snprintf(result.text + length, sizeof result.text - length, "; %s %s",
                                       wabc_side_name(side), problem->specs[side]);
    return result;
}

draw_result draw_gas(uint64_t seed) {
    seed = stir(seed);
    gas_problem problem = {.ndim = pick(&seed, 12) ? 2 : 3};
    problem.reach = 1 + pick(&seed, 4);
    problem.integrator = (wabc_integrator[]){WABC_RK3, WABC_RK4, WABC_WHOLE_STEPS}[pick(&seed, 3)];
    if (problem.integrator == WABC_WHOLE_STEPS && problem.reach == 1 && pick(&seed, 2))
        problem.integrator = WABC_ONE_STAGE;
    problem.damping = pick(&seed, 3) ? exp(uniform(&seed, log(0.005), log(0.3))) : 0;
    for (int axis = 0; axis < problem.ndim; axis++) {
        problem.nodes[axis] = problem.ndim == 3 ? 6 + pick(&seed, 3) : 10 + pick(&seed, 20);
        problem.spacing[axis] = exp(uniform(&seed, -0.3, 0.3));
    }
    /* Stages with a wall's ghosts held still are unstable whatever the open sides do. */
    if (problem.integrator != WABC_WHOLE_STEPS)
        draw_sides(&seed, problem.ndim, problem.sides);
    draw_flow(&seed, &problem);
    const double share = smaller(0.98, uniform(&seed, 0.3, 1.1));
    problem.dt = share * gas_step_limit(&problem);
    return run_drawn_gas(&problem, gas_specs[pick(&seed, COUNT(gas_specs))], share);
}

/* Round an axis the host's own differences need some damping. */
static void draw_host(uint64_t *seed, gas_problem *problem) {
    problem->ndim = (int[]){1, 2, 2, 2, 2, 2, 2, 2, 2, 3}[pick(seed, 10)];
    problem->axisymmetric = problem->ndim == 2 && pick(seed, 7) == 0;
    problem->reach = 1 + pick(seed, problem->ndim == 3 ? 4 : 6);
    problem->integrator = (wabc_integrator[]){
        WABC_RK3, WABC_RK4, WABC_LDDRK6, WABC_WHOLE_STEPS}[pick(seed, 4 - problem->axisymmetric)];
    const bool whole = problem->integrator == WABC_WHOLE_STEPS;
    problem->jitter = whole && pick(seed, 2) ? 0.5 : 0;
    problem->filter = !whole && problem->reach > 2 && pick(seed, 4) == 0 ? 0.2 : 0;
    problem->damping = pick(seed, 3) ? exp(uniform(seed, log(0.005), log(0.3))) : 0;
    problem->damping = larger(problem->damping, problem->axisymmetric ? 0.1 : 0);
    for (int axis = 0; axis < problem->ndim; axis++) {
        problem->nodes[axis] = problem->ndim == 3 ? 6 + pick(seed, 3) : 8 + pick(seed, 12);
        problem->spacing[axis] = exp(uniform(seed, -0.3, 0.3));
    }
    if (!whole)
        draw_sides(seed, problem->ndim, problem->sides);
}

/* At a long step a tolerance makes a 3D layer too thick for a test. And `characteristic` can grow
 * between Mach 0.8 and 1 even alone, as docs/flow.md says. */
static const char *draw_gas_spec(uint64_t *seed, const gas_problem *problem) {
    const char *spec = gas_specs[pick(seed, COUNT(gas_specs))];
    const double *flow = problem->velocity, mach = hypot(hypot(flow[0], flow[1]), flow[2]);
    if (strcmp(spec, "characteristic") == 0 && mach > 0.8 && mach < 1)
        return "giles";
    return problem->ndim == 3 && strstr(spec, "tolerance") ? "pml width=7 reflection=0.2" : spec;
}

draw_result draw_any_gas(uint64_t seed, bool is_matched) {
    seed = stir(2 * seed + is_matched + 5000);
    gas_problem problem = {0};
    draw_host(&seed, &problem);
    if (problem.axisymmetric) {
        problem.velocity[1] = uniform(&seed, 0, 0.8);
        problem.sides[0] = BOX_NEUMANN;
        problem.sides[1] = problem.sides[1] == BOX_OPEN ? BOX_OPEN : BOX_NEUMANN;
        problem.sides[2] = problem.sides[3] = BOX_OPEN;
    } else {
        draw_flow(&seed, &problem);
    }
    problem.declares_jet = problem.jet > 0;
    const double share = smaller(0.98, uniform(&seed, 0.5, 1.2));
    problem.dt = share * gas_step_limit(&problem);
    for (int side = 0; !is_matched && side < 2 * problem.ndim; side++)
        if (problem.sides[side] == BOX_OPEN && pick(&seed, 3) == 0)
            problem.specs[side] = draw_gas_spec(&seed, &problem);
    char spec[80];
    const int digits = 1 + pick(&seed, problem.ndim == 3 || problem.reach == 1 ? 2 : 3),
              duration = 100 << pick(&seed, 6);
    snprintf(spec, sizeof spec, "matched tolerance=2e-%d duration=%d distance=%d", digits, duration,
             10 * pick(&seed, 2));
    return run_drawn_gas(&problem, is_matched ? spec : draw_gas_spec(&seed, &problem), share);
}
