/* Zolotarev's problem with a weight: the zeros a_j that minimise
 *
 *     max over low <= x <= high of  weight(x) prod_j |a_j - x| / (a_j + x). */
#ifndef WABC_NUMERICS_ZOLOTAREV_H
#define WABC_NUMERICS_ZOLOTAREV_H

enum { WABC_MAX_ZEROS = 64 };

typedef struct {
    double low, high;                                    /* 0 < low < high */
    double (*log_weight)(const void *context, double x); /* concave in log x; NULL for none */
    const void *context;
} wabc_zolotarev;

/* Writes `count` zeros in increasing order and returns the logarithm of their maximum. */
double wabc_zolotarev_solve(const wabc_zolotarev *problem, int count, double zeros[]);

#endif
