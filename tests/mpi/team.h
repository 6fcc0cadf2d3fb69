/* What the parts of the MPI check share. */
#ifndef TESTS_MPI_TEAM_H
#define TESTS_MPI_TEAM_H

#include <waveabc_mpi.h>

#include "support/rig.h"

extern int world_rank;
extern MPI_Comm teams[9]; /* of the first 1 to 8 ranks */

/* While set, MPI's call fails on this rank. */
extern bool waiting_fails, writing_fails, writing_lies;

void expect(bool holds, const char *what, const char *detail);
void expect_failure(wabc_status got, wabc_status wanted, const char *words);

/* This rank's block, among as many ranks as there are parts. */
rig join(const rig_case *setup, const int parts[3], bool single);

/* Steps both, and returns their largest difference. */
double follow(rig *part, rig *serial, int steps);

/* Collective: the file holds the bytes that the scheme saves to a buffer. */
void expect_file_like_buffer(wabc_scheme *scheme, const void *state, const char *path);

/* On all 8 ranks. */
void check_files(const char *path);
void check_steps(void);
void check_designs(void);

#endif
