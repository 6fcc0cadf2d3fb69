/* libwaveabc: open boundaries for wave and flow solvers.
 *
 * A host describes its grid and its scheme, attaches a boundary to each side, and calls the
 * library once per step. Authors of new boundaries also include <waveabc/plugin.h>. */
#ifndef WAVEABC_H
#define WAVEABC_H

#include <waveabc/adjoint.h>
#include <waveabc/boundary.h>
#include <waveabc/checkpoint.h>
#include <waveabc/equation.h>
#include <waveabc/flow.h>
#include <waveabc/grid.h>
#include <waveabc/impedance.h>
#include <waveabc/kept_state.h>
#include <waveabc/lacunae.h>
#include <waveabc/patch.h>
#include <waveabc/scheme.h>
#include <waveabc/single.h>
#include <waveabc/solver.h>
#include <waveabc/status.h>
#include <waveabc/version.h>
#include <waveabc/waves.h>
#include <waveabc/zone.h>

#endif
