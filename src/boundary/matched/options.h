/* The options of `matched`, which waves and flow share but for two defaults. */
#ifndef WABC_BOUNDARY_MATCHED_OPTIONS_H
#define WABC_BOUNDARY_MATCHED_OPTIONS_H

#define WABC_MATCHED_OPTIONS(usual_tolerance, usual_resolution)                                    \
    {                                                                                              \
        {"tolerance",                                                                              \
         WABC_REAL,                                                                                \
         0,                                                                                        \
         1,                                                                                        \
         usual_tolerance,                                                                          \
         .help = "largest error, relative to the field; for a flow 1e-4"},                         \
            {"duration", WABC_REAL,                                                                \
             1e-100,     1e100,                                                                    \
             NAN,        .help = "simulated time; if not given, 100 crossings of the grid"},       \
            {"distance", WABC_REAL, 0,                                                             \
             1e100,      0,         .help = "from the side to the nearest source or scatterer"},   \
            {"resolution",                                                                         \
             WABC_REAL,                                                                            \
             2,                                                                                    \
             1000,                                                                                 \
             usual_resolution,                                                                     \
             .help = "nodes per wavelength of the shortest wave; if not given 2, for a flow 12"},  \
    }

#endif
