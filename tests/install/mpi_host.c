/* Links against the installed libwaveabc_mpi. Before MPI_Init, sharing a grid is a named mistake.
 */
#include <waveabc_mpi.h>

int main(void) {
    return wabc_mpi_share_grid(NULL, MPI_COMM_WORLD, NULL) != WABC_BAD_ORDER;
}
