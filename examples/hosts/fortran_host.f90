! A Fortran solver that hands its loop to the library. A pulse starts in the middle of [0, 60]^2.
module box_host
    use waveabc
    implicit none
    real(c_double), parameter :: dt = 0.5d0

    type :: box
        integer :: n = 0
        real(c_double), allocatable :: u(:, :, :)
        type(c_ptr) :: scheme = c_null_ptr
    end type

contains

    subroutine check(status)
        integer(c_int), intent(in) :: status
        if (status == WABC_OK) return
        write (0, '(a)') 'error: '//wabc_last_error()
        stop 1
    end subroutine

    subroutine create(self, n, spec)
        type(box), intent(out) :: self
        integer, intent(in) :: n
        character(*), intent(in) :: spec
        type(c_ptr) :: grid, boundary
        self%n = n
        allocate (self%u(0:n + 1, 0:n + 1, 0:1), source=0d0)
        call check(wabc_grid_create_cartesian(2, int([n, n], c_int64_t), [1d0, 1d0], 1, grid))
        call check(wabc_scheme_create_leapfrog(grid, 2, 1d0, dt, self%scheme))
        call check(wabc_boundary_create(spec, boundary))
        call check(wabc_scheme_attach(self%scheme, boundary, WABC_ALL_SIDES))
        call wabc_boundary_destroy(boundary)
        call wabc_grid_destroy(grid)
    end subroutine

    function advance(host, step, field) bind(c) result(stop_now)
        type(c_ptr), value :: host
        integer(c_int64_t), value :: step
        type(c_ptr), intent(out) :: field
        integer(c_int) :: stop_now
        type(box), pointer :: self
        integer :: n, new
        call c_f_pointer(host, self)
        n = self%n
        new = int(mod(step + 1, 2_c_int64_t))
        call leap(n, self%u(:, :, 1 - new), self%u(:, :, new), exp(-((real(step, c_double)*dt - 30)/5)**2))
        field = c_loc(self%u(0, 0, new))
        stop_now = 0
    end function

    pure subroutine leap(n, u, next, source)
        integer, intent(in) :: n
        real(c_double), intent(in) :: u(0:, 0:), source
        real(c_double), intent(inout) :: next(0:, 0:)
        next(1:n, 1:n) = 2*u(1:n, 1:n) - next(1:n, 1:n) + dt**2*(u(0:n - 1, 1:n) + u(2:n + 1, 1:n) &
                         + u(1:n, 0:n - 1) + u(1:n, 2:n + 1) - 4*u(1:n, 1:n))
        next((n + 1)/2, (n + 1)/2) = next((n + 1)/2, (n + 1)/2) + dt**2*source
    end subroutine
end module

program fortran_host
    use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
    use box_host
    implicit none

    ! The command line and the output files are those of the C examples: see common/fortran.h.
    interface
        subroutine plane_take_argument(text) bind(c)
            import
            character(kind=c_char), intent(in) :: text(*)
        end subroutine
        subroutine plane_start(nodes, dt, spec, capacity, until) bind(c)
            import
            integer(c_int), value :: nodes, capacity
            real(c_double), value :: dt
            character(kind=c_char), intent(inout) :: spec(*)
            real(c_double), intent(out) :: until
        end subroutine
        subroutine plane_record(step, field) bind(c)
            import
            integer(c_int), value :: step
            real(c_double), intent(in) :: field(*)
        end subroutine
    end interface

    integer, parameter :: n = 61, arrival = 47 ! when the pulse comes to the sides
    type(box), target :: small, large
    character(4096) :: text
    real(c_double) :: until, gap, error = 0, peak = 0
    integer :: i, steps, margin, new

    do i = 0, command_argument_count()
        call get_command_argument(i, text)
        call plane_take_argument(trim(text)//c_null_char)
    end do
    call plane_start(n, dt, text, len(text), until)
    steps = nint(until/dt)
    margin = int(until/2) + 10
    call create(small, n, text)
    call create(large, n + 2*margin, 'dirichlet') ! so large that nothing returns

    do i = 0, steps
        call check(wabc_scheme_run(small%scheme, advance, c_loc(small), int(min(i, 1), c_int64_t)))
        call check(wabc_scheme_run(large%scheme, advance, c_loc(large), int(min(i, 1), c_int64_t)))
        new = mod(i, 2)
        associate (exact => large%u(margin + 1:margin + n, margin + 1:margin + n, new))
            gap = norm2(small%u(1:n, 1:n, new) - exact)
            if (ieee_is_nan(gap) .or. gap > error) error = gap ! max may drop a NaN
            peak = max(peak, norm2(exact))
        end associate
        call plane_record(i, small%u(:, :, new))
    end do
    if (until < arrival) then
        print '(a, i0)', trim(text)//': nothing to measure before t = ', arrival
    else
        print '(a, es8.2)', trim(text)//': error ', error/peak
    end if
    if (wabc_scheme_check_assumptions(small%scheme) /= WABC_OK) &
        print '(a)', 'warning: '//wabc_last_error()
    call wabc_scheme_destroy(small%scheme)
    call wabc_scheme_destroy(large%scheme)
end program
