! Each kind of argument passes through the Fortran module and comes back right.
module callbacks
    use waveabc
    implicit none
contains
    function weight(context, velocity) bind(c) result(got)
        type(c_ptr), value :: context
        real(c_double), value :: velocity
        real(c_double) :: got
        integer, pointer :: calls
        call c_f_pointer(context, calls)
        calls = calls + 1
        got = velocity/velocity
    end function

    ! One rank alone has the largest already.
    function keep_numbers(context, count, numbers) bind(c) result(code)
        type(c_ptr), value :: context
        integer(c_int64_t), value :: count
        integer(c_int64_t) :: numbers(*)
        integer(c_int) :: code
        numbers(:count) = numbers(:count)
        code = merge(1, 0, c_associated(context))
    end function

    subroutine ramp(context, time, first, count, values) bind(c)
        type(c_ptr), value :: context
        real(c_double), value :: time
        integer(c_int64_t), intent(in) :: first(*), count(*)
        real(c_double) :: values(*)
        integer(c_int64_t) :: i
        if (c_associated(context)) return
        values(:count(1)) = [(real(first(1) + i, c_double) - time, i=0, count(1) - 1)]
    end subroutine

    ! The context is the wave's amplitude, and a count of these calls.
    subroutine steady_wave(context, time, point, perturbation) bind(c)
        type(c_ptr), value :: context
        real(c_double), value :: time
        real(c_double), intent(in) :: point(*)
        real(c_double) :: perturbation(*)
        real(c_double), pointer :: own(:)
        call c_f_pointer(context, own, [2])
        perturbation(:4) = own(1) + 0*time*point(1)
        own(2) = own(2) + 1
    end subroutine

    ! Its variables are local, so an optimiser would drop what it thought that C cannot reach.
    function context_is_shared() result(got)
        logical :: got
        real(c_double), target :: own(2), gas(4), outside(4)
        real(c_double) :: unused(1)
        type(wabc_flow) :: flow
        type(c_ptr) :: grid, scheme, boundary
        integer :: status
        flow = wabc_flow(size=c_sizeof(flow), variables=WABC_PERTURBATIONS, gamma=1.4d0, density=1.4d0, pressure=1d0, &
                         incoming=c_funloc(steady_wave), context=c_loc(own))
        status = wabc_grid_create_patch(2, 1_c_int64_t, [0d0, 0d0], [-1d0, 0d0], 10d0, grid)
        status = status + wabc_scheme_create_euler(grid, flow, 0.1d0, WABC_RK4, scheme)
        status = status + wabc_scheme_keep_state_by_times(scheme)
        status = status + wabc_boundary_create('far-field', boundary)
        status = status + wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES)
        own = [0.01d0, 0d0]
        gas = 0.01d0
        outside = 0
        status = status + wabc_scheme_find_outside(scheme, 0d0, [c_loc(gas(1)), c_loc(gas(2)), c_loc(gas(3)), c_loc(gas(4))], &
                [c_null_ptr], [c_loc(outside(1)), c_loc(outside(2)), c_loc(outside(3)), c_loc(outside(4))], unused, unused)
        got = status == WABC_OK .and. own(2) > 0 .and. abs(outside(4) - 0.01d0) < 1d-14
        call wabc_scheme_destroy(scheme)
        call wabc_boundary_destroy(boundary)
        call wabc_grid_destroy(grid)
    end function
end module

program check
    use callbacks
    implicit none
    type(c_ptr) :: grid, scheme, boundary, equation
    type(wabc_report) :: report
    type(wabc_flow) :: flow
    type(wabc_criterion) :: criterion
    real(c_float), target :: gas(4, 0:7, 0:6)
    real(c_double) :: velocities(1), measure, reflection
    character(kind=c_char), allocatable, target :: saved(:)
    character(400) :: text
    integer(c_size_t) :: length
    integer, target :: calls = 0
    integer :: f

    call expect(wabc_boundary_create('nonsense   ', boundary) == WABC_BAD_SPEC, 'a status')
    call expect(index(wabc_last_error(), 'nonsense') > 0, 'a message')
    call expect(wabc_status_text(WABC_OK) == 'success', 'a string')
    call expect(wabc_boundary_describe('giles', text, len(text, c_size_t), length) == WABC_OK, 'a listing')
    call expect(index(text(:length), 'relaxation') > 0, 'its text')

    ! The best single velocity for [a, b] is sqrt(a b).
    call expect(wabc_equation_create_convected(2, 1d0, [0d0, 0d0], equation) == WABC_OK, 'an equation')
    criterion = wabc_criterion(c_sizeof(criterion), WABC_L_INFINITY, 0.25d0, 1d0, c_funloc(weight), c_loc(calls))
    call expect(wabc_equation_design_condition(equation, WABC_X_HIGH, 1, criterion, velocities, measure) &
                == WABC_OK, 'a design')
    call expect(abs(velocities(1) - 0.5d0) < 1d-4 .and. calls > 0, 'a callback in a struct')
    call expect(wabc_equation_get_reflection(equation, WABC_X_HIGH, 1, velocities, 1d0, reflection) &
                == WABC_OK, 'a scalar result')
    call expect(abs(reflection - 1d0/3) < 1d-4, 'its value')
    call wabc_equation_destroy(equation)

    flow = wabc_flow(size=c_sizeof(flow), variables=WABC_PRIMITIVE, gamma=1.4d0, density=1d0, &
                     velocity=[0.25d0, 0d0, 0d0], pressure=2d0, reach=1)
    call expect(wabc_grid_create_cartesian(2, [6_c_int64_t, 5_c_int64_t], [1d0, 1d0], 1, grid) == WABC_OK, 'a grid')
    call expect(wabc_grid_set_strides(grid, [4_c_int64_t, 32_c_int64_t]) == WABC_OK, 'strides')
    call expect(wabc_grid_set_float(grid) == WABC_OK, 'floats')
    call expect(wabc_scheme_create_euler(grid, flow, 0.1d0, WABC_WHOLE_STEPS, scheme) == WABC_OK, 'a flow')
    call expect(wabc_boundary_create('sponge', boundary) == WABC_OK, 'a boundary')
    call expect(wabc_boundary_set_int(boundary, 'width', 7) == WABC_OK, 'an option')
    call expect(wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES) == WABC_OK, 'attaching')
    report%size = c_sizeof(report)
    call expect(wabc_scheme_get_report(scheme, WABC_Y_LOW, report) == WABC_OK, 'a report')
    call expect(report%width == 7, 'its width')
    gas = 0
    gas(:, 1:6, 1:5) = reshape(spread([1.0, 0.25, 0.0, 2.0], 2, 30), [4, 6, 5])
    call expect(wabc_scheme_fill_field_ghosts_float(scheme, [(c_loc(gas(f, 0, 0)), f=1, 4)]) == WABC_OK, 'fields')
    call expect(all(abs(gas(:, 7, 6) - gas(:, 3, 3)) < 1e-6), 'their ghosts')

    call expect(wabc_scheme_get_checkpoint_size(scheme, length) == WABC_OK, 'a size')
    allocate (saved(length))
    call expect(wabc_scheme_save(scheme, c_null_ptr, c_loc(saved), length) == WABC_OK, 'saving')
    call expect(wabc_scheme_load(scheme, c_null_ptr, c_loc(saved), length) == WABC_OK, 'loading')
    call expect(wabc_scheme_load_file(scheme, c_null_ptr, 'no such file') == WABC_FILE_ERROR, 'a path')
    call wabc_boundary_destroy(boundary)
    call wabc_scheme_destroy(scheme)
    call wabc_grid_destroy(grid)
    deallocate (saved)
    call try_zone_and_patch()
    call try_fitted_zone()
    call try_waves()
    call try_plane_waves()
    call expect(context_is_shared(), 'a context at any optimisation')
    print '(a)', 'fortran: ok'

contains

    ! On a line, with the state kept by the library. The pressure is 0.1 too high.
    subroutine try_zone_and_patch()
        real(c_double), target :: state(3, 2), rates(3, 2), slopes(3, 2)
        real(c_double) :: unused(1), thickness
        flow = wabc_flow(size=c_sizeof(flow), variables=WABC_PERTURBATIONS, gamma=1.4d0, density=1.4d0, pressure=1d0)
        state = reshape([0d0, 0d0, 0.1d0, 0d0, 0d0, 0.1d0], [3, 2])
        rates = 0
        slopes = 0
        call expect(wabc_zone_advise_thickness(1, flow, 1d0, 0.1d0, WABC_RK4, 1d-3, thickness) == WABC_OK, 'advice')
        call expect(wabc_grid_create_zone(1, 2_c_int64_t, [0d0, 1 + thickness], [-1d0, 1d0], [-1d0, 1 + thickness], &
                                          1d0, grid) == WABC_OK, 'a zone')
        call expect(wabc_grid_set_strides(grid, [3_c_int64_t]) == WABC_OK, 'its stride')
        call attach_to_points('pml strength=1')
        call expect(wabc_scheme_add_rates(scheme, 0d0, [c_loc(state)], [c_loc(slopes)], &
                                          [(c_loc(rates(f, 1)), f=1, 3)], unused, unused) == WABC_BAD_ARGUMENT, 'a short list')
        call expect(wabc_scheme_add_rates(scheme, 0d0, [(c_loc(state(f, 1)), f=1, 3)], [(c_loc(slopes(f, 1)), f=1, 3)], &
                                          [(c_loc(rates(f, 1)), f=1, 3)], unused, unused) == WABC_OK, 'its terms')
        call expect(abs(rates(3, 1)) + abs(rates(3, 2) + 0.13d0) < 1d-14, 'its sigma, and the sponge that ends it')
        call wabc_scheme_destroy(scheme)

        call expect(wabc_grid_create_patch(1, 1_c_int64_t, [0d0], [2d0], 10d0, grid) == WABC_OK, 'a patch')
        call attach_to_points('outflow')
        call expect(wabc_scheme_find_outside(scheme, 0d0, [(c_loc(state(f, 1)), f=1, 3)], [(c_null_ptr, f=1, 3)], &
                                             [(c_loc(rates(f, 1)), f=1, 3)], unused, unused) == WABC_OK, 'its outside')
        call expect(abs(rates(3, 1) - 0.05d0) + abs(rates(2, 1) - 0.05d0/1.4d0) < 1d-14, 'the half that leaves')
        call wabc_scheme_destroy(scheme)
    end subroutine

    ! An implicit sponge, whose diagonal is its strength times the squared depth.
    subroutine try_fitted_zone()
        real(c_double), target :: gas(8, 3), rates(8, 3)
        real(c_double) :: depths(8), diagonal(8), blocks(3, 3, 8), kept(8, 6), numbers(WABC_STATE_NUMBERS), unused(1)
        integer(c_int) :: count
        integer :: n
        flow = wabc_flow(size=c_sizeof(flow), variables=WABC_PRIMITIVE, gamma=1d0, density=1d0, pressure=1d0)
        call expect(wabc_grid_create_fitted_zone(1, 8_c_int64_t, [(n - 0.5d0, n=1, 8)], 1_c_int64_t, [8d0], [1d0], 4d0, &
                                                 grid) == WABC_OK, 'a fitted zone')
        call expect(wabc_grid_share(grid, 0, 1, keep_numbers, c_null_ptr) == WABC_OK, 'a reduction')
        call expect(wabc_scheme_create_euler(grid, flow, 1d0, WABC_BDF2, scheme) == WABC_OK, 'an implicit host')
        call wabc_grid_destroy(grid)
        call expect(wabc_scheme_set_sound_speeds(scheme, [(2d0, n=1, 8)]) == WABC_OK, 'its speeds of sound')
        call expect(wabc_boundary_create('sponge strength=2', boundary) == WABC_OK, 'a sponge')
        call expect(wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES) == WABC_OK, 'its place')
        call wabc_boundary_destroy(boundary)
        gas = 1
        rates = 0
        do n = 0, 1
            call expect(wabc_scheme_add_rates(scheme, n*1d-9, [(c_loc(gas(1, f)), f=1, 3)], [(c_null_ptr, f=1, 3)], &
                                              [(c_loc(rates(1, f)), f=1, 3)], unused, unused) == WABC_OK, 'its terms')
        end do
        call expect(wabc_scheme_get_depths(scheme, depths) == WABC_OK, 'its depths')
        call expect(wabc_scheme_get_diagonal(scheme, [(c_loc(gas(1, f)), f=1, 3)], diagonal) == WABC_OK, 'its diagonal')
        call expect(wabc_scheme_get_jacobian(scheme, [(c_loc(gas(1, f)), f=1, 3)], blocks) == WABC_OK, 'its blocks')
        call expect(abs(depths(8) - 0.875d0) + sum(abs(diagonal - 2*depths**2) + abs(diagonal + blocks(2, 2, :))) < 1d-6, &
                    'their values')
        call expect(wabc_scheme_get_state_field_count(scheme, count) == WABC_OK .and. count == 6, 'its state')
        call expect(wabc_scheme_get_state_fields(scheme, c_null_ptr, kept, numbers) == WABC_OK, 'as fields')
        call expect(abs(kept(8, 2) - 1) < 1d-12, 'the running mean of the velocity')
        call wabc_scheme_destroy(scheme)
    end subroutine

    ! On a line: a ramp that passes through, and then the transpose and a gradient in a lossy medium.
    subroutine try_waves()
        real(c_double), target :: u(-3:10), ones(-3:10), gradient(-3:10), by_buoyancy(-3:10)
        real(c_double), allocatable, target :: tape(:, :), rows(:, :)
        real(c_double) :: times(1), strengths(1), ghost
        integer(c_int64_t) :: size
        integer :: i
        call expect(wabc_grid_create_cartesian(1, [8_c_int64_t], [1d0], 3, grid) == WABC_OK, 'a line')
        call expect(wabc_scheme_create_staggered(grid, 4, 1d0, 0.5d0, scheme) == WABC_OK, 'a staggered scheme')
        call expect(wabc_scheme_set_weights(scheme, [1.15d0, -0.05d0]) == WABC_OK, 'its weights')
        call expect(wabc_scheme_set_incident(scheme, ramp, c_null_ptr) == WABC_OK, 'an incident field')
        call expect(wabc_boundary_create('matched tolerance=1e-2 duration=20', boundary) == WABC_OK, 'a layer')
        call expect(wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES) == WABC_OK, 'its design')
        u = 0
        u(0:7) = [(i - 0.5d0, i=0, 7)]
        call expect(wabc_scheme_fill_ghosts(scheme, u) == WABC_OK, 'the ramp')
        call expect(abs(u(10) - 9.5d0) + abs(u(-3) + 3.5d0) < 1d-14, 'its ghosts')
        call wabc_scheme_destroy(scheme)

        ones = 1
        call expect(wabc_scheme_create_leapfrog(grid, 2, 1d0, 0.5d0, scheme) == WABC_OK, 'a leapfrog scheme')
        call expect(wabc_scheme_set_medium(scheme, ones, [c_loc(ones)]) == WABC_OK, 'a medium')
        call expect(wabc_fit_relaxation(30d0, 0.1d0, 0.1d0, 1, times, strengths) == WABC_OK, 'a quality')
        call expect(wabc_scheme_set_relaxation(scheme, 1, times, strengths, [c_null_ptr]) == WABC_OK, 'relaxation')
        call expect(wabc_scheme_enable_adjoint(scheme) == WABC_OK, 'an adjoint')
        call expect(wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES) == WABC_OK, 'its layer')
        call expect(wabc_scheme_get_tape_size(scheme, size) == WABC_OK, 'a tape')
        allocate (tape(size, 2), rows(2, size))
        call expect(wabc_scheme_set_tape(scheme, rows(1, :)) == WABC_BAD_ARGUMENT, 'a tape that would be copied')
        call expect(wabc_scheme_set_tape(scheme, tape(2:, 1)) == WABC_BAD_ARGUMENT, 'a short tape')
        call expect(wabc_scheme_set_tape(scheme, tape(1, 2)) == WABC_OK, 'a tape by its first element')
        do i = 1, 2
            u = 0
            u(7) = 2 - i
            call expect(wabc_scheme_set_tape(scheme, tape(:, i)) == WABC_OK, 'recording')
            call expect(wabc_scheme_fill_ghosts(scheme, u) == WABC_OK, 'a step')
        end do
        ghost = u(8)
        call expect(wabc_scheme_reset(scheme) == WABC_OK, 'a reset')
        do i = 2, 1, -1
            u = 0
            u(8) = i - 1
            call expect(wabc_scheme_set_tape(scheme, tape(:, i)) == WABC_OK, 'replaying')
            call expect(wabc_scheme_transpose_ghosts(scheme, u) == WABC_OK, 'a step back')
        end do
        ! After one step the ghost is in proportion to the stiffness and to the buoyancy.
        gradient = 0
        by_buoyancy = 0
        call expect(wabc_scheme_add_gradient(scheme, gradient, [c_loc(by_buoyancy)]) == WABC_OK, 'a gradient')
        call expect(abs(u(7)/ghost - 1) + abs(gradient(7)/ghost - 1) + abs(by_buoyancy(8)/ghost - 1) < 1d-14, 'its value')
        call wabc_scheme_destroy(scheme)
        call wabc_boundary_destroy(boundary)
        call wabc_grid_destroy(grid)
    end subroutine

    ! On one cell of a port, a wave that enters puts -2 i k times its amplitude into h.
    subroutine try_plane_waves()
        real(c_double), target :: points(2, 2) = reshape([0d0, 0d0, 1d0, 0d0], [2, 2])
        integer(c_int64_t), target :: cell(2) = [0, 1]
        real(c_double) :: history(2, 2)
        type(wabc_mesh) :: mesh
        type(wabc_stepping) :: stepping
        type(wabc_plane_wave) :: waves(2)
        mesh = wabc_mesh(c_sizeof(mesh), WABC_PLANE, 2, 2, 1, c_loc(points), c_loc(cell))
        stepping = wabc_stepping(size=c_sizeof(stepping), integrator=WABC_TIME_HARMONIC, frequency=1d0)
        waves = [(wabc_plane_wave(c_sizeof(waves(1)), [0d0, 1d0, 0d0], [real(f, c_double), 0d0]), f=1, 2)]
        call expect(wabc_grid_create_surface(mesh, grid) == WABC_OK, 'a surface')
        call expect(wabc_grid_set_inside(grid, [0d0, 1d0]) == WABC_OK, 'its inside')
        call expect(wabc_scheme_create_elements(grid, 1d0, stepping, scheme) == WABC_OK, 'elements')
        call expect(wabc_boundary_create('sommerfeld', boundary) == WABC_OK, 'a damper')
        call expect(wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES) == WABC_OK, 'its terms')
        history = 0
        call expect(wabc_scheme_set_plane_waves(scheme, 2, waves) == WABC_OK, 'two waves')
        call expect(wabc_scheme_add_history(scheme, history) == WABC_OK, 'their load')
        call expect(wabc_scheme_set_plane_waves(scheme, 1, waves(1)) == WABC_OK, 'one wave')
        call expect(wabc_scheme_add_history(scheme, history) == WABC_OK, 'its load')
        call expect(abs(sum(history(2, :)) + 8) < 1d-12, 'their sum')
        call wabc_scheme_destroy(scheme)
        call wabc_boundary_destroy(boundary)
        call wabc_grid_destroy(grid)
    end subroutine

    subroutine attach_to_points(spec)
        character(*), intent(in) :: spec
        call expect(wabc_scheme_create_euler(grid, flow, 0.1d0, WABC_RK4, scheme) == WABC_OK, 'a scheme on points')
        call expect(wabc_scheme_keep_state_by_low_storage(scheme, 2, [0d0, -1d0], [1d0, 0.5d0]) == WABC_OK, 'a method')
        call expect(wabc_boundary_create(spec, boundary) == WABC_OK, spec)
        call expect(wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES) == WABC_OK, spec)
        call expect(wabc_scheme_begin_step(scheme, 0d0, 0.1d0) == WABC_OK, 'a step')
        call wabc_boundary_destroy(boundary)
        call wabc_grid_destroy(grid)
    end subroutine

    subroutine expect(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (holds) return
        print '(a)', 'FAILED: '//what//'; '//wabc_last_error()
        stop 1
    end subroutine
end program
