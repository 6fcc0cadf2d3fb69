#include "recorder.h"

#include <stdlib.h>

#include "support.h"

recorder recorder_open(const cli *settings, double dt, scene view) {
    recorder self = {
        .settings = settings, .view = view, .dt = dt, .steps = llround(settings->until / dt)};
    if (!settings->out)
        return self;
    self.file = open_output(settings->out, "probes", "csv");
    fputc('t', self.file);
    for (int p = 0; p < settings->probe_count; p++)
        fprintf(self.file, ",p%d", p + 1);
    fputc('\n', self.file);
    return self;
}

void recorder_close(recorder *self) {
    if (self->file)
        close_output(self->file);
    free(self->probes);
}

static void write_probes(const recorder *self, int64_t step, const double heard[]) {
    fprintf(self->file, "%.12g", (double)step * self->dt);
    for (int p = 0; p < self->settings->probe_count; p++)
        fprintf(self->file, ",%.15e", heard[p]);
    fputc('\n', self->file);
}

static bool is_telling(const recorder *self, int64_t step) {
    const int64_t telling = llround(self->view.telling_time / self->dt);
    return step == (telling > 0 && telling < self->steps ? telling : self->steps);
}

void record_lattice_with(recorder *self, int64_t step, const lattice *field, const double heard[]) {
    show_progress(step, self->steps);
    if (!self->file)
        return;
    const double t = (double)step * self->dt;
    write_probes(self, step, heard);
    if (is_telling(self, step)) {
        lattice pictured = *field;
        pictured.values = self->view.pictured ? self->view.pictured : field->values;
        triangulation plane = triangulate_lattice(&pictured, self->view.slice);
        draw_field(self->settings->out, "field", t, self->view.words, &plane);
        triangulation_destroy(&plane);
    }
    if (step == self->steps)
        write_lattice(self->settings->out, "field", t, field);
}

static void require_probes_inside(const lattice *field, const cli *settings) {
    for (int p = 0; p < settings->probe_count; p++) {
        for (int axis = 0; axis < field->ndim; axis++) {
            const double low = field->corner[axis], slack = 1e-9 * field->spacing[axis];
            const double high = low + (double)(field->nodes[axis] - 1) * field->spacing[axis];
            if (!(settings->probes[p][axis] >= low - slack &&
                  settings->probes[p][axis] <= high + slack))
                die("probe %d is outside the domain: its coordinate %g is not in [%g, %g]", p + 1,
                    settings->probes[p][axis], low, high);
        }
    }
}

void record_lattice(recorder *self, int64_t step, const lattice *field) {
    double heard[CLI_MAX_PROBES];
    if (step == 0)
        require_probes_inside(field, self->settings);
    for (int p = 0; self->file && p < self->settings->probe_count; p++)
        heard[p] = lattice_interpolate(field, self->view.points, self->settings->probes[p]);
    record_lattice_with(self, step, field, heard);
}

void record_mesh(recorder *self, int64_t step, const wabc_mesh *mesh, const double *values) {
    const cli *settings = self->settings;
    if (!self->probes) {
        self->probes = allocate(settings->probe_count, sizeof *self->probes);
        for (int p = 0; p < settings->probe_count; p++)
            self->probes[p] = mesh_probe_at(mesh, settings->probes[p]);
    }
    show_progress(step, self->steps);
    if (!self->file)
        return;
    double heard[CLI_MAX_PROBES];
    for (int p = 0; p < settings->probe_count; p++)
        heard[p] = mesh_probe_read(&self->probes[p], values);
    write_probes(self, step, heard);
    if (!is_telling(self, step) && step < self->steps)
        return;
    triangulation plane = triangulate_mesh(mesh, values);
    if (is_telling(self, step))
        draw_field(settings->out, "field", (double)step * self->dt, self->view.words, &plane);
    if (step == self->steps)
        write_triangulation(settings->out, "field", (double)step * self->dt, &plane);
    triangulation_destroy(&plane);
}
