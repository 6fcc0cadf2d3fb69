/* Any small mesh is a surface or a named mistake, and any boundary on it gives finite loads. */
#include <stdlib.h>

#include "fuzz/fuzz.h"
#include "support/ring_run.h"
#include "support/surfaces.h"

static void use(const surface *own, wabc_stepping stepping, const char *spec) {
    wabc_scheme *scheme = NULL;
    int64_t count = 0;
    if (surface_open(own, stepping, spec, &scheme) == WABC_OK) {
        require(wabc_scheme_get_unknowns(scheme, &count));
        double *u = allocate(2 * count, sizeof *u);
        for (int64_t n = 0; n < count; n++)
            u[n] = 1;
        require(wabc_scheme_add_product(scheme, u, u + count));
        require(wabc_scheme_commit_step(scheme, u));
        for (int64_t n = 0; n < count; n++)
            if (!isfinite(u[count + n]))
                abort();
        free(u);
    } else if (!*wabc_last_error()) {
        abort();
    }
    wabc_scheme_destroy(scheme);
}

/* Three bytes pick a sound mesh and a boundary, and each three after them spoil the mesh. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const specs[] = {"dtn",
                                        "dtn walls=soft",
                                        "port",
                                        "port walls=soft",
                                        "integral",
                                        "engquist-majda",
                                        "hagstrom-hariharan",
                                        "sommerfeld"};
    if (size < 3)
        return 0;
    const outline kind = data[0] % (LINE + 1);
    const bool is_curve = kind != SPHERE && kind != RECTANGLE && kind != DISC;
    surface own = surface_create((surface_plan){
        kind, is_curve ? 8 : 2, 1 + (data[1] & 1), kind <= CIRCLE ? data[1] >> 3 & 1 : 0,
        !is_curve && data[1] & 2, .is_broken = data[1] & 4});
    const int64_t links = own.mesh.cell_count * own.mesh.nodes_per_cell,
                  nodes = own.mesh.node_count;
    for (const uint8_t *edit = data + 3; edit + 3 <= data + size; edit += 3) {
        if (edit[0] % 4 == 0)
            own.cells[edit[1] % links] = edit[2] % nodes;
        else if (edit[0] % 4 == 1)
            own.points[edit[1] % (own.ndim * nodes)] = edit[2] / 64.0 - 2;
        else if (edit[0] % 4 == 2)
            own.points[edit[1] % (own.ndim * nodes)] = own.points[edit[2] % (own.ndim * nodes)];
        else
            own.mesh.cell_count -= own.mesh.cell_count > 1;
    }
    const char *spec = specs[data[2] % COUNT(specs)];
    use(&own, data[2] & 64 || data[2] % COUNT(specs) == 4 ? HARMONIC(2) : STEPPING(WABC_BDF2, 0.5),
        spec);
    surface_destroy(&own);
    return 0;
}
