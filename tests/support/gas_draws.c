/* Euler hosts, drawn at random. */
#include "support/draws.h"
#include "support/testing.h"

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
            draw_record(&result, step, steps, running ? gas_host_norm(&host) / first : NAN);
    }
    gas_host_destroy(&host);
    return result;
}

/* A jet amplifies what runs along it, and so too the shortest waves, which run upstream. Unless the
 * host resolves it and damps those, they make it grow behind any boundary. */
static void draw_jet(uint64_t *seed, gas_problem *problem) {
    problem->jet = draw_uniform(seed, 0.1, 0.5);
    problem->jet_width =
        draw_uniform(seed, 3, 5) * larger(problem->spacing[0], problem->spacing[1]);
    problem->nodes[1] = (int64_t)(6 * problem->jet_width / problem->spacing[1]);
    problem->damping = larger(problem->damping, 0.05);
}

/* At rest, along x, with a jet, or in any direction and perhaps supersonic. */
static void draw_flow(uint64_t *seed, gas_problem *problem) {
    const int kind = draw_index(seed, 6);
    const double mach = kind == 0 ? 0
                                  : draw_uniform(seed, 0.05,
                                                 kind == 2   ? 0.4
                                                 : kind == 5 ? 2
                                                             : 0.85);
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
                                              [WABC_LDDRK6] = "six stages",
                                              [WABC_OWN_WALLS] = "own walls"};
    char letters[7] = "";
    draw_result result = gas_from_noise(problem, spec, problem->ndim == 3 ? 400 : 3000);
    size_t length = (size_t)snprintf(
        result.text, sizeof result.text,
        "%s; %s, reach %d, damping %.3f, filter %g at %.2f of its limit, jitter %g; %d x %d x %d "
        "%s%s; Mach (%.2f, "
        "%.2f, %.2f), jet %.2f, turning %.2f",
        spec, problem->is_berland ? "Berland" : integrators[problem->integrator], problem->reach,
        problem->damping, problem->filter, share, problem->jitter, (int)problem->nodes[0],
        (int)problem->nodes[1], (int)problem->nodes[2],
        draw_name_sides(problem->ndim, problem->sides, letters),
        problem->axisymmetric ? " round an axis" : "", problem->velocity[0], problem->velocity[1],
        problem->velocity[2], problem->jet, problem->turning);
    for (int side = 0; side < 6 && length < sizeof result.text; side++)
        if (problem->specs[side])
            length += (size_t)snprintf(result.text + length, sizeof result.text - length, "; %s %s",
                                       wabc_side_name(side), problem->specs[side]);
    return result;
}

draw_result draw_gas(uint64_t seed) {
    seed = draw_stir(seed);
    gas_problem problem = {.ndim = draw_index(&seed, 12) ? 2 : 3};
    problem.reach = 1 + draw_index(&seed, 4);
    problem.integrator =
        (wabc_integrator[]){WABC_RK3, WABC_RK4, WABC_WHOLE_STEPS}[draw_index(&seed, 3)];
    if (problem.integrator == WABC_WHOLE_STEPS && problem.reach == 1 && draw_index(&seed, 2))
        problem.integrator = WABC_ONE_STAGE;
    problem.damping = draw_index(&seed, 3) ? exp(draw_uniform(&seed, log(0.005), log(0.3))) : 0;
    for (int axis = 0; axis < problem.ndim; axis++) {
        problem.nodes[axis] =
            problem.ndim == 3 ? 6 + draw_index(&seed, 3) : 10 + draw_index(&seed, 20);
        problem.spacing[axis] = exp(draw_uniform(&seed, -0.3, 0.3));
    }
    if (problem.integrator != WABC_WHOLE_STEPS)
        draw_sides(&seed, problem.ndim, problem.sides);
    draw_flow(&seed, &problem);
    const double share = smaller(0.98, draw_uniform(&seed, 0.3, 1.1));
    problem.dt = share * gas_step_limit(&problem);
    return run_drawn_gas(&problem, gas_specs[draw_index(&seed, COUNT(gas_specs))], share);
}

/* Round an axis the host's own differences need some damping. */
static void draw_host(uint64_t *seed, gas_problem *problem) {
    problem->ndim = (int[]){1, 2, 2, 2, 2, 2, 2, 2, 2, 3}[draw_index(seed, 10)];
    problem->axisymmetric = problem->ndim == 2 && draw_index(seed, 7) == 0;
    problem->reach = 1 + draw_index(seed, problem->ndim == 3 ? 4 : 6);
    problem->integrator =
        (wabc_integrator[]){WABC_RK3, WABC_RK4, WABC_LDDRK6,
                            WABC_WHOLE_STEPS}[draw_index(seed, 4 - problem->axisymmetric)];
    const bool whole = problem->integrator == WABC_WHOLE_STEPS;
    problem->jitter = whole && draw_index(seed, 2) ? 0.5 : 0;
    problem->filter = !whole && problem->reach > 2 && draw_index(seed, 4) == 0 ? 0.2 : 0;
    problem->damping = draw_index(seed, 3) ? exp(draw_uniform(seed, log(0.005), log(0.3))) : 0;
    problem->damping = larger(problem->damping, problem->axisymmetric ? 0.1 : 0);
    for (int axis = 0; axis < problem->ndim; axis++) {
        problem->nodes[axis] =
            problem->ndim == 3 ? 6 + draw_index(seed, 3) : 8 + draw_index(seed, 12);
        problem->spacing[axis] = exp(draw_uniform(seed, -0.3, 0.3));
    }
    if (!whole)
        draw_sides(seed, problem->ndim, problem->sides);
}

/* At a long step a tolerance makes a 3D layer too thick for a test. */
static const char *draw_gas_spec(uint64_t *seed, const gas_problem *problem) {
    const char *spec = gas_specs[draw_index(seed, COUNT(gas_specs))];
    return problem->ndim == 3 && strstr(spec, "tolerance") ? "pml width=7 reflection=0.2" : spec;
}

draw_result draw_any_gas(uint64_t seed, bool is_matched) {
    seed = draw_stir(2 * seed + is_matched + 5000);
    gas_problem problem = {0};
    draw_host(&seed, &problem);
    if (problem.axisymmetric) {
        problem.velocity[1] = draw_uniform(&seed, 0, 0.8);
        problem.sides[0] = BOX_NEUMANN;
        problem.sides[1] = problem.sides[1] == BOX_OPEN ? BOX_OPEN : BOX_NEUMANN;
        problem.sides[2] = problem.sides[3] = BOX_OPEN;
    } else {
        draw_flow(&seed, &problem);
    }
    problem.declares_jet = problem.jet > 0;
    const double share = smaller(0.98, draw_uniform(&seed, 0.5, 1.2));
    problem.dt = share * gas_step_limit(&problem);
    for (int side = 0; !is_matched && side < 2 * problem.ndim; side++)
        if (problem.sides[side] == BOX_OPEN && draw_index(&seed, 3) == 0)
            problem.specs[side] = draw_gas_spec(&seed, &problem);
    char spec[80];
    const int digits = 1 + draw_index(&seed, problem.ndim == 3 || problem.reach == 1 ? 2 : 3),
              duration = 100 << draw_index(&seed, 6);
    snprintf(spec, sizeof spec, "matched tolerance=2e-%d duration=%d distance=%d", digits, duration,
             10 * draw_index(&seed, 2));
    return run_drawn_gas(&problem, is_matched ? spec : draw_gas_spec(&seed, &problem), share);
}

draw_result draw_hard_gas(uint64_t seed) {
    seed = draw_stir(seed + 9000);
    gas_problem problem = {2, 2 + draw_index(&seed, 3), .spacing = {1, 1, 1},
                           .integrator = WABC_RK4};
    problem.damping = exp(draw_uniform(&seed, log(0.02), log(0.3)));
    problem.nodes[0] = 12 + draw_index(&seed, 16);
    problem.nodes[1] = 12 + draw_index(&seed, 16);
    problem.velocity[0] = draw_uniform(&seed, 0.1, 0.6);
    const char *spec = draw_gas_spec(&seed, &problem);
    double share = draw_uniform(&seed, 0.5, 0.98);
    switch (draw_index(&seed, 5)) {
    case 0: /* a cascade */
        problem.velocity[1] = draw_uniform(&seed, -0.3, 0.3);
        problem.turning = draw_uniform(&seed, -0.3, 0.3);
        problem.sides[2] = problem.sides[3] = BOX_PERIODIC;
        spec = draw_index(&seed, 3) ? spec : "matched tolerance=1e-2";
        break;
    case 1: /* nearly sonic */
        problem.velocity[0] = draw_uniform(&seed, 0.85, 0.97);
        problem.velocity[1] = draw_index(&seed, 2) * draw_uniform(&seed, -0.2, 0.2);
        spec = draw_index(&seed, 2) ? "characteristic" : "giles";
        if (draw_index(&seed, 3) == 0) {
            problem.ndim = 3;
            problem.nodes[0] = problem.nodes[1] = problem.nodes[2] = 7 + draw_index(&seed, 3);
        }
        break;
    case 2: /* a round jet */
        problem.axisymmetric = problem.is_conservative = problem.declares_jet = true;
        problem.sides[0] = BOX_NEUMANN;
        problem.velocity[1] = draw_index(&seed, 2) * problem.velocity[0] / 2;
        problem.velocity[0] = 0;
        problem.jet = draw_uniform(&seed, 0.1, 0.5);
        problem.jet_width = draw_uniform(&seed, 3, 4);
        problem.damping = larger(problem.damping, 0.1);
        break;
    case 3: /* whole steps in a duct */
        problem.integrator = WABC_OWN_WALLS;
        problem.sides[2] = problem.sides[3] = draw_index(&seed, 2) ? BOX_PERIODIC : BOX_NEUMANN;
        break;
    default: /* six stages at their limit */
        problem.integrator = WABC_LDDRK6;
        problem.is_berland = draw_index(&seed, 2);
        share = draw_uniform(&seed, 0.9, 0.99);
    }
    problem.dt = share * gas_step_limit(&problem);
    return run_drawn_gas(&problem, spec, share);
}
