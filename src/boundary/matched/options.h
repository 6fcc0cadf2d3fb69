/* The options of `matched`, which waves and flow share but for one default. */
#ifndef WABC_BOUNDARY_MATCHED_OPTIONS_H
#define WABC_BOUNDARY_MATCHED_OPTIONS_H

// clang-format off
#define WABC_MATCHED_OPTIONS(usual_tolerance) {                                                    \
    {"tolerance", WABC_REAL, 0, 1, usual_tolerance,                                                \
     .help = "largest error, relative to the field; for a flow 1e-4"},                             \
    {"duration", WABC_REAL, 1e-100, 1e100, NAN,                                                    \
     .help = "simulated time; if not given, 100 crossings of the grid"},                           \
    {"distance", WABC_REAL, 0, 1e100, 0,                                                           \
     .help = "from the side to the nearest source or scatterer"},                                  \
    {"resolution", WABC_REAL, 2, 1000, NAN,                                                        \
     .help = "nodes per wavelength of the shortest wave; if not given 2, for a flow the stencil's"}}
// clang-format on

#endif
