! On two ranks: each learns of the other's failure, and of the other's unknown.
program on_ranks
    use mpi
    use waveabc
    implicit none
    integer :: rank, code
    integer(c_int) :: status
    type(c_ptr) :: boundary
    real(c_double) :: whole(3)

    call mpi_init(code)
    call mpi_comm_rank(mpi_comm_world, rank, code)
    status = wabc_boundary_create(merge("matched", "mathced", rank == 0), boundary)
    call wabc_boundary_destroy(boundary)
    if (wabc_mpi_agree_fortran(mpi_comm_world, status) /= WABC_BAD_SPEC) error stop 1
    if (index(wabc_last_error(), "mathced") == 0) error stop 2

    status = wabc_mpi_gather_unknowns_fortran(mpi_comm_world, 1_c_int64_t, [2_c_int64_t*rank], &
                                              [rank - 5.0_c_double], 3_c_int64_t, whole)
    if (status /= WABC_OK .or. .not. all(abs(whole - [-5, 0, -4]) < 1e-14)) error stop 3
    call mpi_finalize(code)
end program
