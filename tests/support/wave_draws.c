/* Wave hosts, drawn at random. */
#include "support/draws.h"
#include "support/media.h"
#include "support/testing.h"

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
            seed = draw_stir(seed + (uint64_t)(node[axis] / block));
        squared_radius += pow((2 * (double)node[axis] + 1) / (double)nodes[axis] - 1, 2);
        on_rim |= node[axis] % (nodes[axis] - 1) == 0;
    }
    return medium.kind == RIM     ? on_rim
           : medium.kind == BALL  ? squared_radius < 0.5
           : medium.kind == SLOPE ? (double)node[medium.axis] / (double)nodes[medium.axis]
                                  : draw_uniform(&seed, 0, 1);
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
            draw_record(&result, step, steps, norm_of(solver) / first);
    }
    wave_lines_destroy(&host);
    return result;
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
    if (draw_index(seed, 3)) {
        snprintf(spec, 96, "%s", others[draw_index(seed, COUNT(others))]);
        return;
    }
    const int digits = 2 + draw_index(seed, 6), distance = 5 * draw_index(seed, 3);
    snprintf(spec, 96, "matched tolerance=1e-%d duration=%g distance=%d resolution=%d", digits,
             duration, distance, 4 << draw_index(seed, 3));
}

draw_result draw_waves(uint64_t seed, int stretch) {
    seed = draw_stir(seed);
    const int ndim = (int[]){1, 2, 2, 2, 2, 2, 2, 3}[draw_index(&seed, 8)],
              family = draw_index(&seed, 4);
    const bool stages = family == 0, staggered = family == 1;
    box_problem problem = {ndim, 2 + 2 * draw_index(&seed, staggered ? 2 : 4), staggered,
                           .speed = 1, .period = 1};
    for (int axis = 0; axis < ndim; axis++) {
        problem.nodes[axis] = 7 + draw_index(&seed, ndim == 3 ? 4 : 24);
        problem.spacing[axis] = exp(draw_uniform(&seed, -0.4, 0.4));
    }
    draw_sides(&seed, ndim, problem.sides);
    const double share = smaller(0.999, draw_uniform(&seed, 0.3, 1.2));
    problem.dt = share * box_step_limit(&problem);
    medium.kind = draw_index(&seed, MEDIA);
    medium.axis = draw_index(&seed, ndim);
    medium.inverted = draw_index(&seed, 2);
    medium.slowest = draw_uniform(&seed, 0.25, 0.95);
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
        draw_name_sides(ndim, problem.sides, letters), medium.inverted ? "inverted " : "",
        medium_names[medium.kind], medium.axis, medium.slowest);
    return result;
}

draw_result medium_from_noise(medium_problem problem, const char *spec, int64_t steps) {
    medium_host host;
    problem.period = 0;
    problem.has_plane_wave = false;
    draw_result result = {.status = medium_host_create(&problem, spec, &host)};
    uint64_t seed = 1;
    for (int64_t n = 0, place = 0; !result.status && medium_host_locate(&host, n, &place); n++) {
        host.now[place] = random_value(&seed);
        host.before[place] = host.stages ? 0 : host.now[place];
    }
    host.step = 1; /* past the impulse */
    const double first = medium_host_norm(&host);
    for (int64_t step = 0; step < steps && !result.status; step++) {
        medium_host_step(&host);
        if (step % STEPS_BETWEEN_NORMS == 0)
            draw_record(&result, step, steps, medium_host_norm(&host) / first);
    }
    medium_host_destroy(&host);
    return result;
}

/* Each kind keeps its stencil. Half of them get loss, whose varying kind vanishes in places. */
static medium_problem draw_medium_problem(uint64_t *seed) {
    const int kind = draw_index(seed, medium_count),
              ndim = (int[]){1, 2, 2, 2, 2, 2, 2, 3}[draw_index(seed, 8)];
    medium_problem problem = medium_on_box(kind, ndim);
    for (int axis = 0; axis < ndim; axis++)
        problem.nodes[axis] = 5 + draw_index(seed, ndim == 3 ? 3 : 16);
    draw_sides(seed, ndim, problem.sides);
    problem.seed = *seed;
    problem.grain = draw_index(seed, 4);
    problem.slowing = draw_uniform(seed, 0, 0.7);
    problem.share = smaller(problem.share, draw_uniform(seed, 0.4, 1.2));
    if (problem.method == BY_STAGGERING || (problem.order == 2 && problem.method != BY_ISOTROPIC)) {
        problem.weighting =
            draw_index(seed, 3) ? draw_uniform(seed, 0, problem.order == 2 ? 20 : 2) : 0;
        problem.stretching = draw_index(seed, 3) ? 0 : draw_uniform(seed, 0, 2);
        problem.share = smaller(problem.share, problem.order == 2 ? 0.99 : 0.9);
    }
    problem.friction = draw_index(seed, 4) ? 0 : exp(draw_uniform(seed, log(1e-5), log(0.5)));
    problem.quality = draw_index(seed, 4) ? 0 : exp(draw_uniform(seed, log(8), log(1e4)));
    problem.loss_varies = draw_index(seed, 2);
    return problem;
}

draw_result draw_medium(uint64_t seed, int stretch) {
    seed = draw_stir(seed + 9000);
    const medium_problem problem = draw_medium_problem(&seed);
    const int64_t steps =
        (int64_t)stretch * (problem.ndim == 3 ? 600 : 8000) / (problem.method == BY_STAGES ? 3 : 1);
    const int digits = 2 + draw_index(&seed, problem.ndim == 3 ? 2 : 5),
              distance = 5 * draw_index(&seed, 3);
    char spec[96], letters[7] = "";
    snprintf(spec, sizeof spec, "matched tolerance=1e-%d duration=%g distance=%d resolution=%d",
             digits, (double)steps * medium_step_of(&problem), distance, 2 << draw_index(&seed, 3));
    draw_result result = medium_from_noise(problem, spec, steps);
    snprintf(
        result.text, sizeof result.text,
        "%s; %s at %.3f of its limit; %d x %d x %d %s; grain %d, slowing %.2f, weighting %.2f, "
        "stretching %.2f, friction %.2g, Q %.3g%s",
        spec, problem.name, problem.share, (int)problem.nodes[0], (int)problem.nodes[1],
        (int)problem.nodes[2], draw_name_sides(problem.ndim, problem.sides, letters), problem.grain,
        problem.slowing, problem.weighting, problem.stretching, problem.friction, problem.quality,
        problem.loss_varies ? ", varying" : "");
    return result;
}
