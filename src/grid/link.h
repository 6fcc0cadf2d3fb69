/* Reductions over the ranks that share a grid. The link may be NULL. */
#ifndef WABC_GRID_LINK_H
#define WABC_GRID_LINK_H

#include <waveabc/plugin.h>

/* With no link these three have nothing to do. The last gives the failure of an earlier exchange on
 * this rank, which the first includes. */
wabc_status wabc_link_agree(const wabc_link *link, wabc_status status);
void wabc_link_merge(const wabc_link *link, int64_t count, void *words);
wabc_status wabc_link_failure(const wabc_link *link);

/* Collective: leaves the least or the largest of each number, none of which may be negative. */
void wabc_link_least(const wabc_link *link, int64_t count, double values[]);
void wabc_link_most(const wabc_link *link, int64_t count, double values[]);

/* The same for numbers of either sign. */
void wabc_link_greatest(const wabc_link *link, int64_t count, double values[]);

/* Collective: the sums of a value that is not negative, over the lower ranks and over all. */
wabc_status wabc_link_add_up(const wabc_link *link, double value, double *before, double *total);

/* Collective: leaves each word's sum over the ranks, modulo 2^64. Unlike a sum of doubles, it does
 * not depend on the decomposition. */
wabc_status wabc_link_sum(const wabc_link *link, int64_t count, uint64_t words[]);

/* Both are collective. The second is that sum in room for `count` words of each rank. */
int64_t wabc_link_count_ranks(const wabc_link *link);
void wabc_link_sum_in(const wabc_link *link, int64_t ranks, uint64_t room[], int64_t count,
                      uint64_t words[]);

/* Collective: shows every rank the records of all, a bounded part at a time. A record has `size`
 * bytes, which are whole words. They are numbered through one rank after another. */
typedef wabc_status (*wabc_records_fn)(void *context, int64_t first, int64_t count,
                                       const void *records);
wabc_status wabc_link_show_all(const wabc_link *link, int64_t count, size_t size, const void *own,
                               wabc_records_fn visit, void *context);

/* Collective: leaves all those records in a new array. */
wabc_status wabc_link_gather(const wabc_link *link, int64_t count, size_t size, const void *own,
                             int64_t *total, void **all);

#endif
