/* Any text is a boundary or a named mistake, and any boundary can be offered to a scheme. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/fuzz.h"
#include "support/rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const rig_case hosts[] = {{NULL, RIG_LEAPFROG, 2, 2, .spec = "periodic"},
                                     {NULL, RIG_EULER_STAGES, 2, 2, .spec = "periodic"},
                                     {NULL, RIG_STAGES, 2, 4, .spec = "periodic"},
                                     {NULL, RIG_ARC, .spec = "sommerfeld"},
                                     {NULL, RIG_HARMONIC, .spec = "sommerfeld"}};
    char *text = memcpy(allocate((int64_t)size + 1, 1), data, size);
    wabc_boundary *boundary = NULL;
    const wabc_status status = wabc_boundary_create(text, &boundary);
    if ((status == WABC_OK) != (boundary != NULL) ||
        (status != WABC_OK && (status != WABC_BAD_SPEC || !*wabc_last_error())))
        abort();
    for (int n = 0; boundary && n < COUNT(hosts); n++) {
        rig host = rig_create(&hosts[n], (rig_block){0});
        wabc_scheme_attach(host.scheme, boundary, WABC_ALL_SIDES);
        rig_destroy(&host);
    }
    wabc_boundary_destroy(boundary);
    free(text);
    return 0;
}
