#include "fortran.h"

#include <string.h>

#include "recorder.h"
#include "support.h"

static char *arguments[4 * CLI_MAX_PROBES];
static int argument_count;
static lattice view;
static recorder output;
static cli settings = {
    .summary = "A Fortran host with a pulse in the middle of [0, 60]^2, against a larger domain.",
    .boundary = "matched tolerance=1e-6",
    .until = 200,
    .probe_count = 1,
    .probes = {{55, 30}},
};

void plane_take_argument(const char *text) {
    if (argument_count + 1 == COUNT(arguments))
        die("too many arguments");
    arguments[argument_count++] =
        memcpy(allocate((int64_t)strlen(text) + 1, 1), text, strlen(text) + 1);
}

void plane_start(int nodes, double dt, char *spec, int capacity, double *until) {
    cli_parse(argument_count, arguments, &settings, 0, NULL);
    view =
        (lattice){.ndim = 2, .nodes = {nodes, nodes}, .stride = {1, nodes + 2}, .spacing = {1, 1}};
    output = recorder_open(&settings, dt,
                           (scene){.words = {.title = "A pulse leaves a square", .quantity = "u"},
                                   .telling_time = 62,
                                   .points = 2});
    memset(spec, ' ', (size_t)capacity);
    for (int n = 0; n < capacity && settings.boundary[n]; n++)
        spec[n] = settings.boundary[n];
    *until = settings.until;
}

void plane_record(int step, const double *field) {
    view.values = field + view.stride[1] + 1;
    record_lattice(&output, step, &view);
    if (step == output.steps)
        recorder_close(&output);
}
