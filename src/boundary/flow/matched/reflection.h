/* The exact reflection of a wave by a layer, and its derivatives. */
#ifndef WABC_BOUNDARY_FLOW_MATCHED_REFLECTION_H
#define WABC_BOUNDARY_FLOW_MATCHED_REFLECTION_H

#include "boundary/flow/matched/modes.h"
#include "numerics/lanes.h"

typedef struct wabc_reflector wabc_reflector;

/* NULL if there is no memory. The task must outlast it. It is freed with wabc_free. */
wabc_reflector *wabc_reflector_create(const wabc_flow_task *task);

void wabc_reflector_set_design(wabc_reflector *self, const wabc_flow_design *design);

/* Writes the weighted error of each of a pack of waves. */
void wabc_reflector_solve(wabc_reflector *self, const wabc_flow_wave *const waves[WABC_PACK],
                          double errors[WABC_PACK]);

/* For each wave of the last pack, writes WABC_JACOBIAN_ROWS rows of derivatives by the logarithms
 * of the design's numbers. The first is of half its squared error. The rest are of the real and
 * imaginary parts of that error's components. */
enum { WABC_COMPONENTS = 4, WABC_JACOBIAN_ROWS = 1 + 2 * WABC_COMPONENTS };
void wabc_reflector_differentiate(wabc_reflector *self, double *rows);

#endif
