/* Sound, a vortex and an entropy spot in a uniform flow, at unit density and sound speed: category
 * 3 of the first workshop on computational aeroacoustics. */
#ifndef EXAMPLES_CONVECTED_H
#define EXAMPLES_CONVECTED_H

#include "output.h"

typedef struct {
    double mach;
    bool diagonal;                 /* the flow is at 45 degrees to x */
    double sound, vortex, entropy; /* their strengths; 1 as published */
    int half_width;                /* 100 as published; the vortex starts 33 from the outflow */
    double dt;
    wabc_differences differences;
} convected_problem;

typedef struct {
    convected_problem problem;
    wabc_solver *solver;
    int64_t nodes[2], first[2]; /* `first` is the position of node (0, 0) */
    double *fields[4];
} convected_run;

convected_problem convected_published(bool diagonal);
wabc_flow convected_flow(const convected_problem *problem);

/* Both start from the initial data, and exit on failure. A reference is so large that nothing
 * returns from its sides by time `until`. */
convected_run convected_create(const convected_problem *problem, const char *spec);
convected_run convected_create_reference(const convected_problem *problem, double until);
void convected_destroy(convected_run *run);

lattice convected_pressure(const convected_run *run);
double convected_exact_pressure(const convected_problem *problem, const double point[2], double t);

/* E over all four fields, for each spec against one reference. */
void convected_measure(const convected_problem *problem, double until, int count,
                       const char *const specs[], double errors[]);

#endif
