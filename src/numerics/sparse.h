/* Sparse matrices as lists of entries, and their solution by LAPACK's band solver. */
#ifndef WABC_NUMERICS_SPARSE_H
#define WABC_NUMERICS_SPARSE_H

#include <waveabc/plugin.h>

typedef struct {
    int64_t row, column;
    double value;
} wabc_entry;

/* Starts zeroed. Adding cannot fail; a lack of memory shows at wabc_sparse_finish. */
typedef struct {
    int64_t count, capacity;
    wabc_entry *entries;
    bool failed;
} wabc_sparse;

/* A wabc_entry_fn, whose context is the matrix. */
void wabc_sparse_add(void *matrix, int64_t row, int64_t column, double value);

/* Makes room for so many more entries at once, which saves memory and copying. */
void wabc_sparse_reserve(wabc_sparse *matrix, int64_t more);

/* Sorts by rows and merges the entries at one place. */
wabc_status wabc_sparse_finish(wabc_sparse *matrix);
void wabc_sparse_release(wabc_sparse *matrix);

/* y += factor A x, for vectors whose elements are `stride` apart. */
void wabc_sparse_multiply(const wabc_sparse *matrix, double factor, const double *x, double *y,
                          int64_t stride);

typedef struct {
    int size, half_width;
    int *place, *pivots; /* where the ordering puts each unknown */
    double *factors, *work;
} wabc_band;

/* Factors the block of a finished matrix whose rows and columns are `first` to first + size - 1,
 * after a reverse Cuthill-McKee ordering. `count` entries from `entries` on include all its own. */
wabc_status wabc_band_factor(const wabc_entry *entries, int64_t count, int64_t first, int64_t size,
                             wabc_band *band);

/* Overwrites the block's right-hand side with its solution. */
wabc_status wabc_band_solve(const wabc_band *band, double *x);
void wabc_band_release(wabc_band *band);

#endif
