/* MKL has the standard interfaces under other names. This folder is searched only if it is used. */
#include <mkl_cblas.h>
