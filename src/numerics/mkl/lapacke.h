/* Netlib's header takes C's complex types. MKL's would take structs of the same layout. */
#include <complex.h>
#define lapack_complex_float float complex
#define lapack_complex_double double complex
#include <mkl_lapacke.h>
