#include <fftw/fftw3.h>
