/* Putting the boundaries back at rest. */
#include <string.h>

#include "base/error.h"
#include "base/piece.h"
#include "core/attach/ready.h"
#include "core/host/inner.h"
#include "core/scheme.h"

static void clear_piece(void *context, const wabc_piece *piece) {
    const bool single = wabc_copy_piece(piece).value_size == sizeof(float);
    (void)context;
    for (int64_t k = 0; piece->data && k < piece->count[2]; k++)
        for (int64_t j = 0; j < piece->count[1]; j++)
            for (int64_t i = 0; i < piece->count[0]; i++)
                memset(wabc_value_at(piece->data,
                                     i * piece->stride[0] + j * piece->stride[1] +
                                         k * piece->stride[2],
                                     single),
                       0, wabc_value_size(single));
}

wabc_status wabc_scheme_reset(wabc_scheme *scheme) {
    WABC_NOT_NULL(scheme);
    WABC_TRY(wabc_scheme_require_visible_state(scheme, __func__));
    if (!scheme->site.points)
        wabc_scheme_visit_state(scheme, clear_piece, NULL);
    scheme->progress.course = (wabc_zone_course){0};
    wabc_keeper_reset(&scheme->arrangement.keeper);
    wabc_follower_reset(&scheme->arrangement.follower);
    scheme->progress.steps_run = scheme->progress.levels_filled = 0;
    scheme->progress.announced_step = 0;
    scheme->watch = (wabc_watch){0};
    scheme->progress.broken_somewhere = scheme->progress.is_transposed = false;
    scheme->progress.deferral.status = WABC_OK;
    scheme->progress.was_reset = true;
    return WABC_OK;
}
