/* One wave host of each kind. */
#ifndef TESTS_MEDIA_H
#define TESTS_MEDIA_H

#include "support/medium_host.h"

extern const medium_problem media[];
extern const int medium_count;

/* Kind `index` on a small box with open sides, and an impulse two nodes from a corner. */
medium_problem medium_on_box(int index, int ndim);
medium_problem medium_named(const char *name, int ndim);

#endif
