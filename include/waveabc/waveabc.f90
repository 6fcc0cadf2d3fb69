! Written by scripts/fortran_module.py from the C headers, which document every call.
module waveabc
    use, intrinsic :: iso_c_binding
    implicit none
    private :: address_of_list

    integer(c_int), parameter :: WABC_OK = 0
    integer(c_int), parameter :: WABC_BAD_ARGUMENT = 1
    integer(c_int), parameter :: WABC_BAD_SPEC = 2
    integer(c_int), parameter :: WABC_BAD_ORDER = 3
    integer(c_int), parameter :: WABC_UNSTABLE = 4
    integer(c_int), parameter :: WABC_UNSUPPORTED = 5
    integer(c_int), parameter :: WABC_UNREACHABLE = 6
    integer(c_int), parameter :: WABC_NO_MEMORY = 7
    integer(c_int), parameter :: WABC_STOPPED = 8
    integer(c_int), parameter :: WABC_BAD_CHECKPOINT = 9
    integer(c_int), parameter :: WABC_FILE_ERROR = 10
    integer(c_int), parameter :: WABC_BROKEN_ASSUMPTION = 11
    integer(c_int), parameter :: WABC_DEPENDENCY_ERROR = 12
    integer(c_int), parameter :: WABC_X_LOW = 1
    integer(c_int), parameter :: WABC_X_HIGH = 2
    integer(c_int), parameter :: WABC_Y_LOW = 4
    integer(c_int), parameter :: WABC_Y_HIGH = 8
    integer(c_int), parameter :: WABC_Z_LOW = 16
    integer(c_int), parameter :: WABC_Z_HIGH = 32
    integer(c_int), parameter :: WABC_ALL_SIDES = 63
    integer(c_int), parameter :: WABC_PLANE = 0
    integer(c_int), parameter :: WABC_AXISYMMETRIC = 1
    integer(c_int), parameter :: WABC_SOLID = 2
    integer(c_int), parameter :: WABC_PLANE_XYZ = 3
    integer(c_int), parameter :: WABC_AXISYMMETRIC_XYZ = 4
    integer(c_int), parameter :: WABC_L1 = 0
    integer(c_int), parameter :: WABC_L2 = 1
    integer(c_int), parameter :: WABC_L_INFINITY = 2
    integer(c_int), parameter :: WABC_LEAPFROG = 0
    integer(c_int), parameter :: WABC_RK3 = 1
    integer(c_int), parameter :: WABC_RK4 = 2
    integer(c_int), parameter :: WABC_LDDRK4 = 3
    integer(c_int), parameter :: WABC_WHOLE_STEPS = 4
    integer(c_int), parameter :: WABC_NEWMARK = 5
    integer(c_int), parameter :: WABC_CRANK_NICOLSON = 6
    integer(c_int), parameter :: WABC_BDF2 = 7
    integer(c_int), parameter :: WABC_TIME_DG = 8
    integer(c_int), parameter :: WABC_TIME_HARMONIC = 9
    integer(c_int), parameter :: WABC_ONE_STAGE = 10
    integer(c_int), parameter :: WABC_LDDRK6 = 11
    integer(c_int), parameter :: WABC_GENERALISED_ALPHA = 12
    integer(c_int), parameter :: WABC_OWN_WALLS = 13
    integer(c_int), parameter :: WABC_BACKWARD_EULER = 14
    integer(c_int), parameter :: WABC_FREE_NODE = 0
    integer(c_int), parameter :: WABC_DIRICHLET_NODE = 1
    integer(c_int), parameter :: WABC_NEUMANN_NODE = 2
    integer(c_int), parameter :: WABC_OPEN_NODE = 3
    integer(c_int), parameter :: WABC_PERTURBATIONS = 0
    integer(c_int), parameter :: WABC_PRIMITIVE = 1
    integer(c_int), parameter :: WABC_CONSERVATIVE = 2
    integer(c_int), parameter :: WABC_DRP = 0
    integer(c_int), parameter :: WABC_COMPACT = 1
    integer(c_int), parameter :: WABC_VERSION_MAJOR = 1
    integer(c_int), parameter :: WABC_VERSION_MINOR = 2
    integer(c_int), parameter :: WABC_VERSION_PATCH = 0
    integer(c_int), parameter :: WABC_MAX_GHOST = 64
    integer(c_int), parameter :: WABC_MAX_ORDER = 8
    integer(c_int), parameter :: WABC_MAX_SCALARS = 123
    integer(c_int), parameter :: WABC_STATE_NUMBERS = 48
    integer(c_int), parameter :: WABC_MAX_KEPT_STAGES = 16
    integer(c_int), parameter :: WABC_MAX_MECHANISMS = 8
    integer(c_int64_t), parameter :: WABC_MAX_NODES = 2_c_int64_t**30
    integer(c_int64_t), parameter :: WABC_MAX_ELEMENTS = 2_c_int64_t**48

    type, bind(c) :: wabc_mesh
        integer(c_size_t) :: size = 0
        integer(c_int) :: space = 0
        integer(c_int) :: nodes_per_cell = 0
        integer(c_int64_t) :: node_count = 0
        integer(c_int64_t) :: cell_count = 0
        type(c_ptr) :: coordinates = c_null_ptr
        type(c_ptr) :: cells = c_null_ptr
    end type

    type, bind(c) :: wabc_quadrature
        integer(c_size_t) :: size = 0
        integer(c_int) :: space = 0
        integer(c_int) :: nodes_per_cell = 0
        integer(c_int) :: points_per_cell = 0
        integer(c_int64_t) :: node_count = 0
        integer(c_int64_t) :: cell_count = 0
        type(c_ptr) :: cells = c_null_ptr
        type(c_ptr) :: points = c_null_ptr
        type(c_ptr) :: weights = c_null_ptr
        type(c_ptr) :: values = c_null_ptr
        type(c_ptr) :: gradients = c_null_ptr
        type(c_ptr) :: normals = c_null_ptr
        type(c_ptr) :: coordinates = c_null_ptr
    end type

    type, bind(c) :: wabc_criterion
        integer(c_size_t) :: size = 0
        integer(c_int) :: norm = 0
        real(c_double) :: low = 0
        real(c_double) :: high = 0
        type(c_funptr) :: weight = c_null_funptr
        type(c_ptr) :: context = c_null_ptr
    end type

    type, bind(c) :: wabc_report
        integer(c_size_t) :: size = 0
        integer(c_int) :: width = 0
        integer(c_size_t) :: bytes = 0
        real(c_double) :: error_bound = 0
        real(c_double) :: duration = 0
        integer(c_int) :: gives_slope = 0
        real(c_double) :: resolution = 0
        type(c_ptr) :: method = c_null_ptr
    end type

    type, bind(c) :: wabc_stepping
        integer(c_size_t) :: size = 0
        integer(c_int) :: integrator = 0
        real(c_double) :: dt = 0
        real(c_double) :: beta = 0
        real(c_double) :: gamma = 0
        real(c_double) :: frequency = 0
    end type

    type, bind(c) :: wabc_plane_wave
        integer(c_size_t) :: size = 0
        real(c_double) :: direction(3) = 0
        real(c_double) :: amplitude(2) = 0
        type(c_funptr) :: signal = c_null_funptr
        type(c_ptr) :: context = c_null_ptr
    end type

    type, bind(c) :: wabc_exterior
        integer(c_size_t) :: size = 0
        type(c_ptr) :: context = c_null_ptr
        integer(c_int64_t) :: source_count = 0
        type(c_ptr) :: sources = c_null_ptr
        type(c_funptr) :: signal = c_null_funptr
        type(c_funptr) :: initial = c_null_funptr
        real(c_double) :: centre(2) = 0
        real(c_double) :: radius = 0
        integer(c_int64_t) :: microphone_count = 0
        type(c_ptr) :: microphones = c_null_ptr
    end type

    type, bind(c) :: wabc_domain
        integer(c_size_t) :: size = 0
        type(c_ptr) :: context = c_null_ptr
        type(c_funptr) :: distance = c_null_funptr
        real(c_double) :: low(3) = 0
        real(c_double) :: high(3) = 0
        type(c_ptr) :: mask = c_null_ptr
        type(c_funptr) :: path = c_null_funptr
        real(c_double) :: top_speed = 0
        real(c_double) :: density = 0
    end type

    type, bind(c) :: wabc_lacunae_plan
        integer(c_size_t) :: size = 0
        integer(c_int) :: axisymmetric = 0
        integer(c_int64_t) :: frame(3) = 0
        real(c_double) :: spacing(3) = 0
        real(c_double) :: speed = 0
        real(c_double) :: dt = 0
        real(c_double) :: top_speed = 0
        integer(c_int64_t) :: most_sources = 0
        real(c_double) :: diameter = 0
        real(c_double) :: window = 0
        real(c_double) :: period = 0
        real(c_double) :: memory = 0
        type(c_ptr) :: closure = c_null_ptr
    end type

    type, bind(c) :: wabc_flow
        integer(c_size_t) :: size = 0
        integer(c_int) :: variables = 0
        real(c_double) :: gamma = 0
        real(c_double) :: density = 0
        real(c_double) :: velocity(3) = 0
        real(c_double) :: pressure = 0
        integer(c_int) :: reach = 0
        real(c_double) :: weights(4) = 0
        real(c_double) :: damping = 0
        type(c_funptr) :: incoming = c_null_funptr
        type(c_ptr) :: context = c_null_ptr
    end type

    type, bind(c) :: wabc_traffic
        integer(c_size_t) :: size = 0
        integer(c_int64_t) :: messages = 0
        integer(c_int64_t) :: message_bytes = 0
        integer(c_int64_t) :: reductions = 0
        integer(c_int64_t) :: reduction_bytes = 0
    end type

    abstract interface
        subroutine wabc_curve_fn(context, curve, parameter, point) bind(c)
            import
            type(c_ptr), value :: context
            integer(c_int), value :: curve
            real(c_double), value :: parameter
            real(c_double) :: point(*)
        end subroutine
        function wabc_weight_fn(context, velocity) bind(c) result(got)
            import
            type(c_ptr), value :: context
            real(c_double), value :: velocity
            real(c_double) :: got
        end function
        function wabc_step_fn(host, step, field) bind(c) result(got)
            import
            type(c_ptr), value :: host
            integer(c_int64_t), value :: step
            type(c_ptr), intent(out) :: field
            integer(c_int) :: got
        end function
        function wabc_float_step_fn(host, step, field) bind(c) result(got)
            import
            type(c_ptr), value :: host
            integer(c_int64_t), value :: step
            type(c_ptr), intent(out) :: field
            integer(c_int) :: got
        end function
        subroutine wabc_entry_fn(context, row, column, value) bind(c)
            import
            type(c_ptr), value :: context
            integer(c_int64_t), value :: row
            integer(c_int64_t), value :: column
            real(c_double), value :: value
        end subroutine
        function wabc_source_fn(context, time, values) bind(c) result(got)
            import
            type(c_ptr), value :: context
            real(c_double), value :: time
            real(c_double) :: values(*)
            integer(c_int) :: got
        end function
        subroutine wabc_incoming_fn(context, time, point, perturbation) bind(c)
            import
            type(c_ptr), value :: context
            real(c_double), value :: time
            real(c_double), intent(in) :: point(*)
            real(c_double) :: perturbation(*)
        end subroutine
        function wabc_largest_fn(context, count, numbers) bind(c) result(got)
            import
            type(c_ptr), value :: context
            integer(c_int64_t), value :: count
            integer(c_int64_t) :: numbers(*)
            integer(c_int) :: got
        end function
        subroutine wabc_incident_fn(context, time, first, count, values) bind(c)
            import
            type(c_ptr), value :: context
            real(c_double), value :: time
            integer(c_int64_t), intent(in) :: first(*)
            integer(c_int64_t), intent(in) :: count(*)
            real(c_double) :: values(*)
        end subroutine
    end interface

    interface
        function c_wabc_version_text() bind(c, name='wabc_version_text') result(got)
            import
            type(c_ptr) :: got
        end function
        function c_wabc_last_error() bind(c, name='wabc_last_error') result(got)
            import
            type(c_ptr) :: got
        end function
        function c_wabc_status_text(status) bind(c, name='wabc_status_text') result(got)
            import
            integer(c_int), value :: status
            type(c_ptr) :: got
        end function
        function wabc_grid_create_cartesian(ndim, nodes, spacing, ghost, grid) bind(c, &
                name='wabc_grid_create_cartesian') result(got)
            import
            integer(c_int), value :: ndim
            integer(c_int64_t), intent(in) :: nodes(*)
            real(c_double), intent(in) :: spacing(*)
            integer(c_int), value :: ghost
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function wabc_grid_create_curvilinear(nodes, x, y, ghost, grid) bind(c, &
                name='wabc_grid_create_curvilinear') result(got)
            import
            integer(c_int64_t), intent(in) :: nodes(*)
            real(c_double), intent(in) :: x(*)
            real(c_double), intent(in) :: y(*)
            integer(c_int), value :: ghost
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function wabc_grid_create_axisymmetric(nodes, spacing, ghost, grid) bind(c, &
                name='wabc_grid_create_axisymmetric') result(got)
            import
            integer(c_int64_t), intent(in) :: nodes(*)
            real(c_double), intent(in) :: spacing(*)
            integer(c_int), value :: ghost
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function wabc_grid_create_spherical(ndim, nodes, inner_radius, spacing, ghost, grid) &
                bind(c, name='wabc_grid_create_spherical') result(got)
            import
            integer(c_int), value :: ndim
            integer(c_int64_t), intent(in) :: nodes(*)
            real(c_double), value :: inner_radius
            real(c_double), value :: spacing
            integer(c_int), value :: ghost
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function wabc_grid_create_surface(surface, grid) bind(c, name='wabc_grid_create_surface') &
                result(got)
            import
            type(wabc_mesh), intent(in), target :: surface
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function wabc_grid_set_inside(grid, point) bind(c, name='wabc_grid_set_inside') &
                result(got)
            import
            type(c_ptr), value, target :: grid
            real(c_double), intent(in) :: point(*)
            integer(c_int) :: got
        end function
        function wabc_grid_set_soft_nodes(grid, count, nodes) bind(c, &
                name='wabc_grid_set_soft_nodes') result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int64_t), value :: count
            integer(c_int64_t), intent(in) :: nodes(*)
            integer(c_int) :: got
        end function
        function wabc_grid_set_seams(grid, are_walls) bind(c, name='wabc_grid_set_seams') &
                result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int), value :: are_walls
            integer(c_int) :: got
        end function
        function wabc_grid_create_quadrature(surface, grid) bind(c, &
                name='wabc_grid_create_quadrature') result(got)
            import
            type(wabc_quadrature), intent(in), target :: surface
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function wabc_grid_create_curves(count, nodes, curve, context, grid) bind(c, &
                name='wabc_grid_create_curves') result(got)
            import
            integer(c_int), value :: count
            integer(c_int64_t), intent(in) :: nodes(*)
            procedure(wabc_curve_fn) :: curve
            type(c_ptr), value, target :: context
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function wabc_grid_set_slopes(grid, inner_nodes, count, rows, columns, values) bind(c, &
                name='wabc_grid_set_slopes') result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int64_t), value :: inner_nodes
            integer(c_int64_t), value :: count
            integer(c_int64_t), intent(in) :: rows(*)
            integer(c_int64_t), intent(in) :: columns(*)
            real(c_double), intent(in) :: values(*)
            integer(c_int) :: got
        end function
        function wabc_grid_set_strides(grid, strides) bind(c, name='wabc_grid_set_strides') &
                result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int64_t), intent(in) :: strides(*)
            integer(c_int) :: got
        end function
        function wabc_grid_get_nodes(grid, ndim, nodes) bind(c, name='wabc_grid_get_nodes') &
                result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int) :: ndim
            integer(c_int64_t) :: nodes(*)
            integer(c_int) :: got
        end function
        subroutine wabc_grid_destroy(grid) bind(c, name='wabc_grid_destroy')
            import
            type(c_ptr), value, target :: grid
        end subroutine
        function c_wabc_boundary_create(spec, boundary) bind(c, name='wabc_boundary_create') &
                result(got)
            import
            character(kind=c_char), intent(in) :: spec(*)
            type(c_ptr), intent(out) :: boundary
            integer(c_int) :: got
        end function
        function c_wabc_boundary_set_int(boundary, option, value) bind(c, &
                name='wabc_boundary_set_int') result(got)
            import
            type(c_ptr), value, target :: boundary
            character(kind=c_char), intent(in) :: option(*)
            integer(c_int), value :: value
            integer(c_int) :: got
        end function
        function c_wabc_boundary_set_real(boundary, option, value) bind(c, &
                name='wabc_boundary_set_real') result(got)
            import
            type(c_ptr), value, target :: boundary
            character(kind=c_char), intent(in) :: option(*)
            real(c_double), value :: value
            integer(c_int) :: got
        end function
        function c_wabc_boundary_set_choice(boundary, option, value) bind(c, &
                name='wabc_boundary_set_choice') result(got)
            import
            type(c_ptr), value, target :: boundary
            character(kind=c_char), intent(in) :: option(*)
            character(kind=c_char), intent(in) :: value(*)
            integer(c_int) :: got
        end function
        function c_wabc_boundary_set_list(boundary, option, count, values) bind(c, &
                name='wabc_boundary_set_list') result(got)
            import
            type(c_ptr), value, target :: boundary
            character(kind=c_char), intent(in) :: option(*)
            integer(c_int), value :: count
            real(c_double), intent(in) :: values(*)
            integer(c_int) :: got
        end function
        function wabc_boundary_set_closure(boundary, closure) bind(c, &
                name='wabc_boundary_set_closure') result(got)
            import
            type(c_ptr), value, target :: boundary
            type(c_ptr), value, target :: closure
            integer(c_int) :: got
        end function
        function c_wabc_boundary_describe(name, text, capacity, length) bind(c, &
                name='wabc_boundary_describe') result(got)
            import
            character(kind=c_char), intent(in) :: name(*)
            character(kind=c_char) :: text(*)
            integer(c_size_t), value :: capacity
            integer(c_size_t) :: length
            integer(c_int) :: got
        end function
        subroutine wabc_boundary_destroy(boundary) bind(c, name='wabc_boundary_destroy')
            import
            type(c_ptr), value, target :: boundary
        end subroutine
        function wabc_equation_create(ndim, coefficients, equation) bind(c, &
                name='wabc_equation_create') result(got)
            import
            integer(c_int), value :: ndim
            real(c_double), intent(in) :: coefficients(*)
            type(c_ptr), intent(out) :: equation
            integer(c_int) :: got
        end function
        function wabc_equation_create_convected(ndim, speed, flow, equation) bind(c, &
                name='wabc_equation_create_convected') result(got)
            import
            integer(c_int), value :: ndim
            real(c_double), value :: speed
            real(c_double), intent(in) :: flow(*)
            type(c_ptr), intent(out) :: equation
            integer(c_int) :: got
        end function
        function wabc_equation_create_small_disturbance(k, full_frequency, equation) bind(c, &
                name='wabc_equation_create_small_disturbance') result(got)
            import
            real(c_double), value :: k
            integer(c_int), value :: full_frequency
            type(c_ptr), intent(out) :: equation
            integer(c_int) :: got
        end function
        subroutine wabc_equation_destroy(equation) bind(c, name='wabc_equation_destroy')
            import
            type(c_ptr), value, target :: equation
        end subroutine
        function wabc_equation_get_velocities(equation, side, range) bind(c, &
                name='wabc_equation_get_velocities') result(got)
            import
            type(c_ptr), value, target :: equation
            integer(c_int), value :: side
            real(c_double) :: range(*)
            integer(c_int) :: got
        end function
        function wabc_equation_check_condition(equation, side, order, velocities) bind(c, &
                name='wabc_equation_check_condition') result(got)
            import
            type(c_ptr), value, target :: equation
            integer(c_int), value :: side
            integer(c_int), value :: order
            real(c_double), intent(in) :: velocities(*)
            integer(c_int) :: got
        end function
        function wabc_equation_get_reflection(equation, side, order, velocities, velocity, &
                reflection) bind(c, name='wabc_equation_get_reflection') result(got)
            import
            type(c_ptr), value, target :: equation
            integer(c_int), value :: side
            integer(c_int), value :: order
            real(c_double), intent(in) :: velocities(*)
            real(c_double), value :: velocity
            real(c_double) :: reflection
            integer(c_int) :: got
        end function
        function wabc_equation_design_condition(equation, side, order, criterion, velocities, &
                measure) bind(c, name='wabc_equation_design_condition') result(got)
            import
            type(c_ptr), value, target :: equation
            integer(c_int), value :: side
            integer(c_int), value :: order
            type(wabc_criterion), intent(in), target :: criterion
            real(c_double) :: velocities(*)
            real(c_double) :: measure
            integer(c_int) :: got
        end function
        function wabc_scheme_create_leapfrog(grid, order, speed, dt, scheme) bind(c, &
                name='wabc_scheme_create_leapfrog') result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int), value :: order
            real(c_double), value :: speed
            real(c_double), value :: dt
            type(c_ptr), intent(out) :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_create_staggered(grid, order, speed, dt, scheme) bind(c, &
                name='wabc_scheme_create_staggered') result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int), value :: order
            real(c_double), value :: speed
            real(c_double), value :: dt
            type(c_ptr), intent(out) :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_create_runge_kutta(grid, order, speed, dt, integrator, scheme) &
                bind(c, name='wabc_scheme_create_runge_kutta') result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int), value :: order
            real(c_double), value :: speed
            real(c_double), value :: dt
            integer(c_int), value :: integrator
            type(c_ptr), intent(out) :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_create_explicit(grid, equation, reach, dt, scheme) bind(c, &
                name='wabc_scheme_create_explicit') result(got)
            import
            type(c_ptr), value, target :: grid
            type(c_ptr), value, target :: equation
            integer(c_int), value :: reach
            real(c_double), value :: dt
            type(c_ptr), intent(out) :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_set_speed_field(scheme, speed) bind(c, &
                name='wabc_scheme_set_speed_field') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), intent(in) :: speed(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_attach(scheme, boundary, sides) bind(c, name='wabc_scheme_attach') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: boundary
            integer(c_int), value :: sides
            integer(c_int) :: got
        end function
        function wabc_scheme_fill_ghosts(scheme, field) bind(c, name='wabc_scheme_fill_ghosts') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double) :: field(*)
            integer(c_int) :: got
        end function
        function c_wabc_scheme_fill_field_ghosts(scheme, fields) bind(c, &
                name='wabc_scheme_fill_field_ghosts') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: fields
            integer(c_int) :: got
        end function
        function wabc_scheme_run(scheme, step, host, steps) bind(c, name='wabc_scheme_run') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            procedure(wabc_step_fn) :: step
            type(c_ptr), value, target :: host
            integer(c_int64_t), value :: steps
            integer(c_int) :: got
        end function
        function wabc_scheme_get_state_size(scheme, size) bind(c, &
                name='wabc_scheme_get_state_size') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int64_t) :: size
            integer(c_int) :: got
        end function
        function c_wabc_scheme_begin_stage(scheme, time, fields, state, rate) bind(c, &
                name='wabc_scheme_begin_stage') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), value :: time
            type(c_ptr), value, target :: fields
            real(c_double), intent(in) :: state(*)
            real(c_double) :: rate(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_get_report(scheme, sides, report) bind(c, &
                name='wabc_scheme_get_report') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int), value :: sides
            type(wabc_report), target :: report
            integer(c_int) :: got
        end function
        function wabc_scheme_check_assumptions(scheme) bind(c, &
                name='wabc_scheme_check_assumptions') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_defer_agreement(scheme) bind(c, name='wabc_scheme_defer_agreement') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_reset(scheme) bind(c, name='wabc_scheme_reset') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int) :: got
        end function
        subroutine wabc_scheme_destroy(scheme) bind(c, name='wabc_scheme_destroy')
            import
            type(c_ptr), value, target :: scheme
        end subroutine
        function wabc_grid_set_float(grid) bind(c, name='wabc_grid_set_float') result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int) :: got
        end function
        function wabc_scheme_fill_ghosts_float(scheme, field) bind(c, &
                name='wabc_scheme_fill_ghosts_float') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_float) :: field(*)
            integer(c_int) :: got
        end function
        function c_wabc_scheme_fill_field_ghosts_float(scheme, fields) bind(c, &
                name='wabc_scheme_fill_field_ghosts_float') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: fields
            integer(c_int) :: got
        end function
        function wabc_scheme_run_float(scheme, step, host, steps) bind(c, &
                name='wabc_scheme_run_float') result(got)
            import
            type(c_ptr), value, target :: scheme
            procedure(wabc_float_step_fn) :: step
            type(c_ptr), value, target :: host
            integer(c_int64_t), value :: steps
            integer(c_int) :: got
        end function
        function c_wabc_scheme_begin_stage_float(scheme, time, fields, state, rate) bind(c, &
                name='wabc_scheme_begin_stage_float') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), value :: time
            type(c_ptr), value, target :: fields
            real(c_float), intent(in) :: state(*)
            real(c_float) :: rate(*)
            integer(c_int) :: got
        end function
        function c_wabc_scheme_add_rates_float(scheme, time, fields, gradients, rates, state, &
                state_rate) bind(c, name='wabc_scheme_add_rates_float') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), value :: time
            type(c_ptr), value, target :: fields
            type(c_ptr), value, target :: gradients
            type(c_ptr), value, target :: rates
            real(c_float), intent(in) :: state(*)
            real(c_float) :: state_rate(*)
            integer(c_int) :: got
        end function
        function c_wabc_scheme_get_diagonal_float(scheme, fields, diagonal) bind(c, &
                name='wabc_scheme_get_diagonal_float') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: fields
            real(c_double) :: diagonal(*)
            integer(c_int) :: got
        end function
        function c_wabc_scheme_get_jacobian_float(scheme, fields, blocks) bind(c, &
                name='wabc_scheme_get_jacobian_float') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: fields
            real(c_double) :: blocks(*)
            integer(c_int) :: got
        end function
        function c_wabc_scheme_find_outside_float(scheme, time, inside, gradients, outside, state, &
                state_rate) bind(c, name='wabc_scheme_find_outside_float') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), value :: time
            type(c_ptr), value, target :: inside
            type(c_ptr), value, target :: gradients
            type(c_ptr), value, target :: outside
            real(c_float), intent(in) :: state(*)
            real(c_float) :: state_rate(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_get_checkpoint_size(scheme, size) bind(c, &
                name='wabc_scheme_get_checkpoint_size') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_size_t) :: size
            integer(c_int) :: got
        end function
        function wabc_scheme_save(scheme, state, buffer, capacity) bind(c, &
                name='wabc_scheme_save') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: state
            type(c_ptr), value, target :: buffer
            integer(c_size_t), value :: capacity
            integer(c_int) :: got
        end function
        function wabc_scheme_load(scheme, state, buffer, size) bind(c, name='wabc_scheme_load') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: state
            type(c_ptr), value, target :: buffer
            integer(c_size_t), value :: size
            integer(c_int) :: got
        end function
        function c_wabc_scheme_save_file(scheme, state, path) bind(c, &
                name='wabc_scheme_save_file') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: state
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int) :: got
        end function
        function c_wabc_scheme_load_file(scheme, state, path) bind(c, &
                name='wabc_scheme_load_file') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: state
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_create_implicit(grid, equation, dt, scheme) bind(c, &
                name='wabc_scheme_create_implicit') result(got)
            import
            type(c_ptr), value, target :: grid
            type(c_ptr), value, target :: equation
            real(c_double), value :: dt
            type(c_ptr), intent(out) :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_create_elements(grid, speed, stepping, scheme) bind(c, &
                name='wabc_scheme_create_elements') result(got)
            import
            type(c_ptr), value, target :: grid
            real(c_double), value :: speed
            type(wabc_stepping), intent(in), target :: stepping
            type(c_ptr), intent(out) :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_set_frequency(scheme, frequency, attenuation) bind(c, &
                name='wabc_scheme_set_frequency') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), value :: frequency
            real(c_double), value :: attenuation
            integer(c_int) :: got
        end function
        function c_wabc_scheme_set_plane_waves(scheme, count, waves) bind(c, &
                name='wabc_scheme_set_plane_waves') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int), value :: count
            type(c_ptr), value, target :: waves
            integer(c_int) :: got
        end function
        function wabc_scheme_set_exterior(scheme, exterior) bind(c, &
                name='wabc_scheme_set_exterior') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(wabc_exterior), intent(in), target :: exterior
            integer(c_int) :: got
        end function
        function wabc_scheme_get_microphones(scheme, values) bind(c, &
                name='wabc_scheme_get_microphones') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double) :: values(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_set_far_field(scheme, count, directions, distance) bind(c, &
                name='wabc_scheme_set_far_field') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: directions(*)
            real(c_double), value :: distance
            integer(c_int) :: got
        end function
        function wabc_scheme_get_far_field(scheme, values) bind(c, &
                name='wabc_scheme_get_far_field') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double) :: values(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_get_unknowns(scheme, count) bind(c, name='wabc_scheme_get_unknowns') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int64_t) :: count
            integer(c_int) :: got
        end function
        function wabc_scheme_visit_matrix(scheme, visit, context) bind(c, &
                name='wabc_scheme_visit_matrix') result(got)
            import
            type(c_ptr), value, target :: scheme
            procedure(wabc_entry_fn) :: visit
            type(c_ptr), value, target :: context
            integer(c_int) :: got
        end function
        function wabc_scheme_add_product(scheme, u, out) bind(c, name='wabc_scheme_add_product') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), intent(in) :: u(*)
            real(c_double) :: out(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_add_history(scheme, right_side) bind(c, &
                name='wabc_scheme_add_history') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double) :: right_side(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_commit_step(scheme, u) bind(c, name='wabc_scheme_commit_step') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), intent(in) :: u(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_set_domain(scheme, domain) bind(c, name='wabc_scheme_set_domain') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            type(wabc_domain), intent(in), target :: domain
            integer(c_int) :: got
        end function
        function wabc_lacunae_create(plan, lacunae) bind(c, name='wabc_lacunae_create') &
                result(got)
            import
            type(wabc_lacunae_plan), intent(in), target :: plan
            type(c_ptr), intent(out) :: lacunae
            integer(c_int) :: got
        end function
        function wabc_lacunae_step(lacunae, corner, count, nodes, f) bind(c, &
                name='wabc_lacunae_step') result(got)
            import
            type(c_ptr), value, target :: lacunae
            integer(c_int64_t), intent(in) :: corner(*)
            integer(c_int64_t), value :: count
            integer(c_int64_t), intent(in) :: nodes(*)
            real(c_double), intent(in) :: f(*)
            integer(c_int) :: got
        end function
        function wabc_lacunae_read(lacunae, corner, count, nodes, now, before) bind(c, &
                name='wabc_lacunae_read') result(got)
            import
            type(c_ptr), value, target :: lacunae
            integer(c_int64_t), intent(in) :: corner(*)
            integer(c_int64_t), value :: count
            integer(c_int64_t), intent(in) :: nodes(*)
            real(c_double) :: now(*)
            real(c_double) :: before(*)
            integer(c_int) :: got
        end function
        function wabc_lacunae_get_size(lacunae, nodes, bytes) bind(c, &
                name='wabc_lacunae_get_size') result(got)
            import
            type(c_ptr), value, target :: lacunae
            integer(c_int64_t) :: nodes(*)
            integer(c_size_t) :: bytes
            integer(c_int) :: got
        end function
        subroutine wabc_lacunae_destroy(lacunae) bind(c, name='wabc_lacunae_destroy')
            import
            type(c_ptr), value, target :: lacunae
        end subroutine
        function wabc_solver_create_compact(grid, speed, dt, integrator, solver) bind(c, &
                name='wabc_solver_create_compact') result(got)
            import
            type(c_ptr), value, target :: grid
            real(c_double), value :: speed
            real(c_double), value :: dt
            integer(c_int), value :: integrator
            type(c_ptr), intent(out) :: solver
            integer(c_int) :: got
        end function
        function wabc_solver_create_small_disturbance(grid, k, full_frequency, dt, solver) bind(c, &
                name='wabc_solver_create_small_disturbance') result(got)
            import
            type(c_ptr), value, target :: grid
            real(c_double), value :: k
            integer(c_int), value :: full_frequency
            real(c_double), value :: dt
            type(c_ptr), intent(out) :: solver
            integer(c_int) :: got
        end function
        function wabc_solver_create_axisymmetric(grid, speed, dt, solver) bind(c, &
                name='wabc_solver_create_axisymmetric') result(got)
            import
            type(c_ptr), value, target :: grid
            real(c_double), value :: speed
            real(c_double), value :: dt
            type(c_ptr), intent(out) :: solver
            integer(c_int) :: got
        end function
        function wabc_solver_create_elements(mesh, marks, speed, stepping, solver) bind(c, &
                name='wabc_solver_create_elements') result(got)
            import
            type(wabc_mesh), intent(in), target :: mesh
            integer(c_int), intent(in) :: marks(*)
            real(c_double), value :: speed
            type(wabc_stepping), intent(in), target :: stepping
            type(c_ptr), intent(out) :: solver
            integer(c_int) :: got
        end function
        function wabc_solver_create_polar(nodes, radii, obstacle, speed, stepping, solver) bind(c, &
                name='wabc_solver_create_polar') result(got)
            import
            integer(c_int64_t), intent(in) :: nodes(*)
            real(c_double), intent(in) :: radii(*)
            integer(c_int), value :: obstacle
            real(c_double), value :: speed
            type(wabc_stepping), intent(in), target :: stepping
            type(c_ptr), intent(out) :: solver
            integer(c_int) :: got
        end function
        function wabc_solver_get_scheme(solver) bind(c, name='wabc_solver_get_scheme') result(got)
            import
            type(c_ptr), value, target :: solver
            type(c_ptr) :: got
        end function
        function wabc_solver_set_filter(solver, order, alpha, period) bind(c, &
                name='wabc_solver_set_filter') result(got)
            import
            type(c_ptr), value, target :: solver
            integer(c_int), value :: order
            real(c_double), value :: alpha
            integer(c_int), value :: period
            integer(c_int) :: got
        end function
        function wabc_solver_set_source(solver, source, context) bind(c, &
                name='wabc_solver_set_source') result(got)
            import
            type(c_ptr), value, target :: solver
            procedure(wabc_source_fn) :: source
            type(c_ptr), value, target :: context
            integer(c_int) :: got
        end function
        function wabc_solver_set_wall_data(solver, data, context) bind(c, &
                name='wabc_solver_set_wall_data') result(got)
            import
            type(c_ptr), value, target :: solver
            procedure(wabc_source_fn) :: data
            type(c_ptr), value, target :: context
            integer(c_int) :: got
        end function
        function c_wabc_solver_advance(solver, fields, steps) bind(c, name='wabc_solver_advance') &
                result(got)
            import
            type(c_ptr), value, target :: solver
            type(c_ptr), value, target :: fields
            integer(c_int64_t), value :: steps
            integer(c_int) :: got
        end function
        subroutine wabc_solver_destroy(solver) bind(c, name='wabc_solver_destroy')
            import
            type(c_ptr), value, target :: solver
        end subroutine
        function wabc_scheme_create_euler(grid, flow, dt, integrator, scheme) bind(c, &
                name='wabc_scheme_create_euler') result(got)
            import
            type(c_ptr), value, target :: grid
            type(wabc_flow), intent(in), target :: flow
            real(c_double), value :: dt
            integer(c_int), value :: integrator
            type(c_ptr), intent(out) :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_set_filter(scheme, weights) bind(c, name='wabc_scheme_set_filter') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), intent(in) :: weights(*)
            integer(c_int) :: got
        end function
        function wabc_solver_create_euler(grid, flow, differences, dt, integrator, solver) bind(c, &
                name='wabc_solver_create_euler') result(got)
            import
            type(c_ptr), value, target :: grid
            type(wabc_flow), intent(in), target :: flow
            integer(c_int), value :: differences
            real(c_double), value :: dt
            integer(c_int), value :: integrator
            type(c_ptr), intent(out) :: solver
            integer(c_int) :: got
        end function
        function wabc_grid_create_fitted_zone(ndim, count, points, face_count, centres, normals, &
                thickness, grid) bind(c, name='wabc_grid_create_fitted_zone') result(got)
            import
            integer(c_int), value :: ndim
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: points(*)
            integer(c_int64_t), value :: face_count
            real(c_double), intent(in) :: centres(*)
            real(c_double), intent(in) :: normals(*)
            real(c_double), value :: thickness
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function wabc_grid_create_zone(ndim, count, points, inner, outer, spacing, grid) bind(c, &
                name='wabc_grid_create_zone') result(got)
            import
            integer(c_int), value :: ndim
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(in) :: inner(*)
            real(c_double), intent(in) :: outer(*)
            real(c_double), value :: spacing
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function wabc_grid_create_turned_zone(ndim, count, points, axes, inner, outer, spacing, &
                grid) bind(c, name='wabc_grid_create_turned_zone') result(got)
            import
            integer(c_int), value :: ndim
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(in) :: axes(*)
            real(c_double), intent(in) :: inner(*)
            real(c_double), intent(in) :: outer(*)
            real(c_double), value :: spacing
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function wabc_grid_create_round_zone(ndim, count, points, centre, inner_radius, &
                outer_radius, spacing, grid) bind(c, name='wabc_grid_create_round_zone') &
                result(got)
            import
            integer(c_int), value :: ndim
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(in) :: centre(*)
            real(c_double), value :: inner_radius
            real(c_double), value :: outer_radius
            real(c_double), value :: spacing
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function wabc_grid_create_shaped_zone(ndim, count, points, depths, thickness, spacing, &
                grid) bind(c, name='wabc_grid_create_shaped_zone') result(got)
            import
            integer(c_int), value :: ndim
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(in) :: depths(*)
            real(c_double), value :: thickness
            real(c_double), value :: spacing
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function wabc_grid_set_radial_axis(grid, axis) bind(c, name='wabc_grid_set_radial_axis') &
                result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int), value :: axis
            integer(c_int) :: got
        end function
        function wabc_grid_set_period(grid, shift) bind(c, name='wabc_grid_set_period') &
                result(got)
            import
            type(c_ptr), value, target :: grid
            real(c_double), intent(in) :: shift(*)
            integer(c_int) :: got
        end function
        function wabc_grid_set_sector(grid, centre, axis, angle) bind(c, &
                name='wabc_grid_set_sector') result(got)
            import
            type(c_ptr), value, target :: grid
            real(c_double), intent(in) :: centre(*)
            real(c_double), intent(in) :: axis(*)
            real(c_double), value :: angle
            integer(c_int) :: got
        end function
        function wabc_grid_share(grid, rank, ranks, largest, context) bind(c, &
                name='wabc_grid_share') result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int), value :: rank
            integer(c_int), value :: ranks
            procedure(wabc_largest_fn) :: largest
            type(c_ptr), value, target :: context
            integer(c_int) :: got
        end function
        function wabc_grid_set_gradient_stride(grid, stride) bind(c, &
                name='wabc_grid_set_gradient_stride') result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int64_t), value :: stride
            integer(c_int) :: got
        end function
        function wabc_grid_set_numbers(grid, numbers) bind(c, name='wabc_grid_set_numbers') &
                result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int64_t), intent(in) :: numbers(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_set_scalars(scheme, count, values) bind(c, &
                name='wabc_scheme_set_scalars') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int), value :: count
            real(c_double), intent(in) :: values(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_set_primitive_gradients(scheme) bind(c, &
                name='wabc_scheme_set_primitive_gradients') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int) :: got
        end function
        function c_wabc_scheme_set_mean_flow(scheme, fields, gradients) bind(c, &
                name='wabc_scheme_set_mean_flow') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: fields
            type(c_ptr), value, target :: gradients
            integer(c_int) :: got
        end function
        function wabc_scheme_set_running_mean(scheme, duration) bind(c, &
                name='wabc_scheme_set_running_mean') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), value :: duration
            integer(c_int) :: got
        end function
        function wabc_scheme_set_sound_speeds(scheme, speeds) bind(c, &
                name='wabc_scheme_set_sound_speeds') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), intent(in) :: speeds(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_set_pressures(scheme, pressures, grueneisen) bind(c, &
                name='wabc_scheme_set_pressures') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), intent(in) :: pressures(*)
            real(c_double), intent(in) :: grueneisen(*)
            integer(c_int) :: got
        end function
        function c_wabc_scheme_add_rates(scheme, time, fields, gradients, rates, state, &
                state_rate) bind(c, name='wabc_scheme_add_rates') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), value :: time
            type(c_ptr), value, target :: fields
            type(c_ptr), value, target :: gradients
            type(c_ptr), value, target :: rates
            real(c_double), intent(in) :: state(*)
            real(c_double) :: state_rate(*)
            integer(c_int) :: got
        end function
        function c_wabc_scheme_get_diagonal(scheme, fields, diagonal) bind(c, &
                name='wabc_scheme_get_diagonal') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: fields
            real(c_double) :: diagonal(*)
            integer(c_int) :: got
        end function
        function c_wabc_scheme_get_jacobian(scheme, fields, blocks) bind(c, &
                name='wabc_scheme_get_jacobian') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: fields
            real(c_double) :: blocks(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_get_depths(scheme, depths) bind(c, name='wabc_scheme_get_depths') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double) :: depths(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_get_state_field_count(scheme, count) bind(c, &
                name='wabc_scheme_get_state_field_count') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int) :: count
            integer(c_int) :: got
        end function
        function wabc_scheme_get_state_fields(scheme, state, fields, numbers) bind(c, &
                name='wabc_scheme_get_state_fields') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: state
            real(c_double) :: fields(*)
            real(c_double) :: numbers(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_set_state_fields(scheme, state, fields, numbers) bind(c, &
                name='wabc_scheme_set_state_fields') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: state
            real(c_double), intent(in) :: fields(*)
            real(c_double), intent(in) :: numbers(*)
            integer(c_int) :: got
        end function
        function wabc_zone_advise_thickness(ndim, flow, spacing, dt, integrator, tolerance, &
                thickness) bind(c, name='wabc_zone_advise_thickness') result(got)
            import
            integer(c_int), value :: ndim
            type(wabc_flow), intent(in), target :: flow
            real(c_double), value :: spacing
            real(c_double), value :: dt
            integer(c_int), value :: integrator
            real(c_double), value :: tolerance
            real(c_double) :: thickness
            integer(c_int) :: got
        end function
        function wabc_grid_create_patch(ndim, count, centres, normals, length, grid) bind(c, &
                name='wabc_grid_create_patch') result(got)
            import
            integer(c_int), value :: ndim
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: centres(*)
            real(c_double), intent(in) :: normals(*)
            real(c_double), value :: length
            type(c_ptr), intent(out) :: grid
            integer(c_int) :: got
        end function
        function c_wabc_scheme_set_targets(scheme, fields) bind(c, name='wabc_scheme_set_targets') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: fields
            integer(c_int) :: got
        end function
        function c_wabc_scheme_find_outside(scheme, time, inside, gradients, outside, state, &
                state_rate) bind(c, name='wabc_scheme_find_outside') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), value :: time
            type(c_ptr), value, target :: inside
            type(c_ptr), value, target :: gradients
            type(c_ptr), value, target :: outside
            real(c_double), intent(in) :: state(*)
            real(c_double) :: state_rate(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_keep_state_by_tableau(scheme, stages, a, b) bind(c, &
                name='wabc_scheme_keep_state_by_tableau') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int), value :: stages
            real(c_double), intent(in) :: a(*)
            real(c_double), intent(in) :: b(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_keep_state_by_low_storage(scheme, stages, a, b) bind(c, &
                name='wabc_scheme_keep_state_by_low_storage') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int), value :: stages
            real(c_double), intent(in) :: a(*)
            real(c_double), intent(in) :: b(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_keep_state_by_times(scheme) bind(c, &
                name='wabc_scheme_keep_state_by_times') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_begin_step(scheme, time, dt) bind(c, name='wabc_scheme_begin_step') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), value :: time
            real(c_double), value :: dt
            integer(c_int) :: got
        end function
        function wabc_scheme_create_isotropic(grid, pairs, triple, speed, dt, scheme) bind(c, &
                name='wabc_scheme_create_isotropic') result(got)
            import
            type(c_ptr), value, target :: grid
            real(c_double), value :: pairs
            real(c_double), value :: triple
            real(c_double), value :: speed
            real(c_double), value :: dt
            type(c_ptr), intent(out) :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_create_modified_equation(grid, order, correction_order, speed, dt, &
                scheme) bind(c, name='wabc_scheme_create_modified_equation') result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int), value :: order
            integer(c_int), value :: correction_order
            real(c_double), value :: speed
            real(c_double), value :: dt
            type(c_ptr), intent(out) :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_set_weights(scheme, weights) bind(c, name='wabc_scheme_set_weights') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), intent(in) :: weights(*)
            integer(c_int) :: got
        end function
        function c_wabc_scheme_set_medium(scheme, stiffness, buoyancy) bind(c, &
                name='wabc_scheme_set_medium') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), intent(in) :: stiffness(*)
            type(c_ptr), value, target :: buoyancy
            integer(c_int) :: got
        end function
        function c_wabc_scheme_set_spacing(scheme, gaps, widths) bind(c, &
                name='wabc_scheme_set_spacing') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: gaps
            type(c_ptr), value, target :: widths
            integer(c_int) :: got
        end function
        function wabc_scheme_set_friction(scheme, friction) bind(c, &
                name='wabc_scheme_set_friction') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), value :: friction
            integer(c_int) :: got
        end function
        function wabc_scheme_set_friction_field(scheme, friction) bind(c, &
                name='wabc_scheme_set_friction_field') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double), intent(in) :: friction(*)
            integer(c_int) :: got
        end function
        function c_wabc_scheme_set_relaxation(scheme, count, times, strengths, fields) bind(c, &
                name='wabc_scheme_set_relaxation') result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int), value :: count
            real(c_double), intent(in) :: times(*)
            real(c_double), intent(in) :: strengths(*)
            type(c_ptr), value, target :: fields
            integer(c_int) :: got
        end function
        function wabc_fit_relaxation(quality, low_frequency, high_frequency, count, times, &
                strengths) bind(c, name='wabc_fit_relaxation') result(got)
            import
            real(c_double), value :: quality
            real(c_double), value :: low_frequency
            real(c_double), value :: high_frequency
            integer(c_int), value :: count
            real(c_double) :: times(*)
            real(c_double) :: strengths(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_set_incident(scheme, incident, context) bind(c, &
                name='wabc_scheme_set_incident') result(got)
            import
            type(c_ptr), value, target :: scheme
            procedure(wabc_incident_fn) :: incident
            type(c_ptr), value, target :: context
            integer(c_int) :: got
        end function
        function wabc_scheme_enable_adjoint(scheme) bind(c, name='wabc_scheme_enable_adjoint') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int) :: got
        end function
        function wabc_scheme_transpose_ghosts(scheme, field) bind(c, &
                name='wabc_scheme_transpose_ghosts') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double) :: field(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_transpose_ghosts_float(scheme, field) bind(c, &
                name='wabc_scheme_transpose_ghosts_float') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_float) :: field(*)
            integer(c_int) :: got
        end function
        function wabc_scheme_get_tape_size(scheme, size) bind(c, name='wabc_scheme_get_tape_size') &
                result(got)
            import
            type(c_ptr), value, target :: scheme
            integer(c_int64_t) :: size
            integer(c_int) :: got
        end function
        function c_wabc_scheme_set_tape_fortran(scheme, tape, length) bind(c, &
                name='wabc_scheme_set_tape_fortran') result(got)
            import
            type(c_ptr), value, target :: scheme
            type(c_ptr), value, target :: tape
            integer(c_int64_t), value :: length
            integer(c_int) :: got
        end function
        function c_wabc_scheme_add_gradient(scheme, stiffness, buoyancy) bind(c, &
                name='wabc_scheme_add_gradient') result(got)
            import
            type(c_ptr), value, target :: scheme
            real(c_double) :: stiffness(*)
            type(c_ptr), value, target :: buoyancy
            integer(c_int) :: got
        end function
        function wabc_mpi_share_grid_fortran(grid, communicator, first) bind(c, &
                name='wabc_mpi_share_grid_fortran') result(got)
            import
            type(c_ptr), value, target :: grid
            integer(c_int), value :: communicator
            integer(c_int64_t), intent(in) :: first(*)
            integer(c_int) :: got
        end function
        function wabc_mpi_agree_fortran(communicator, status) bind(c, &
                name='wabc_mpi_agree_fortran') result(got)
            import
            integer(c_int), value :: communicator
            integer(c_int), value :: status
            integer(c_int) :: got
        end function
        function wabc_mpi_gather_unknowns_fortran(communicator, count, places, values, total, &
                whole) bind(c, name='wabc_mpi_gather_unknowns_fortran') result(got)
            import
            integer(c_int), value :: communicator
            integer(c_int64_t), value :: count
            integer(c_int64_t), intent(in) :: places(*)
            real(c_double), intent(in) :: values(*)
            integer(c_int64_t), value :: total
            real(c_double) :: whole(*)
            integer(c_int) :: got
        end function
        function wabc_mpi_get_traffic(grid, traffic) bind(c, name='wabc_mpi_get_traffic') &
                result(got)
            import
            type(c_ptr), value, target :: grid
            type(wabc_traffic), target :: traffic
            integer(c_int) :: got
        end function
    end interface

    private :: wabc_scheme_set_plane_waves_0, wabc_scheme_set_plane_waves_1
    interface wabc_scheme_set_plane_waves
        module procedure wabc_scheme_set_plane_waves_0, wabc_scheme_set_plane_waves_1
    end interface

    private :: wabc_scheme_set_tape_0, wabc_scheme_set_tape_1, wabc_scheme_set_tape_2, &
            wabc_scheme_set_tape_3, wabc_scheme_set_tape_4, wabc_scheme_set_tape_5, &
            wabc_scheme_set_tape_6, wabc_scheme_set_tape_7
    interface wabc_scheme_set_tape
        module procedure wabc_scheme_set_tape_0, wabc_scheme_set_tape_1, wabc_scheme_set_tape_2, &
                wabc_scheme_set_tape_3, wabc_scheme_set_tape_4, wabc_scheme_set_tape_5, &
                wabc_scheme_set_tape_6, wabc_scheme_set_tape_7
    end interface

contains

    recursive function wabc_version_text() result(got)
        character(:), allocatable :: got
        got = wabc_fortran_text(c_wabc_version_text())
    end function

    recursive function wabc_last_error() result(got)
        character(:), allocatable :: got
        got = wabc_fortran_text(c_wabc_last_error())
    end function

    recursive function wabc_status_text(status) result(got)
        integer(c_int), intent(in) :: status
        character(:), allocatable :: got
        got = wabc_fortran_text(c_wabc_status_text(status))
    end function

    recursive function wabc_boundary_create(spec, boundary) result(got)
        character(*), intent(in) :: spec
        type(c_ptr), intent(out) :: boundary
        integer(c_int) :: got
        got = c_wabc_boundary_create(trim(spec)//c_null_char, boundary)
    end function

    recursive function wabc_boundary_set_int(boundary, option, value) result(got)
        type(c_ptr), intent(in), target :: boundary
        character(*), intent(in) :: option
        integer(c_int), intent(in) :: value
        integer(c_int) :: got
        got = c_wabc_boundary_set_int(boundary, trim(option)//c_null_char, value)
    end function

    recursive function wabc_boundary_set_real(boundary, option, value) result(got)
        type(c_ptr), intent(in), target :: boundary
        character(*), intent(in) :: option
        real(c_double), intent(in) :: value
        integer(c_int) :: got
        got = c_wabc_boundary_set_real(boundary, trim(option)//c_null_char, value)
    end function

    recursive function wabc_boundary_set_choice(boundary, option, value) result(got)
        type(c_ptr), intent(in), target :: boundary
        character(*), intent(in) :: option
        character(*), intent(in) :: value
        integer(c_int) :: got
        got = c_wabc_boundary_set_choice(boundary, trim(option)//c_null_char, &
                trim(value)//c_null_char)
    end function

    recursive function wabc_boundary_set_list(boundary, option, count, values) result(got)
        type(c_ptr), intent(in), target :: boundary
        character(*), intent(in) :: option
        integer(c_int), intent(in) :: count
        real(c_double), intent(in) :: values(*)
        integer(c_int) :: got
        got = c_wabc_boundary_set_list(boundary, trim(option)//c_null_char, count, values)
    end function

    recursive function wabc_boundary_describe(name, text, capacity, length) result(got)
        character(*), intent(in) :: name
        character(kind=c_char) :: text(*)
        integer(c_size_t), intent(in) :: capacity
        integer(c_size_t) :: length
        integer(c_int) :: got
        got = c_wabc_boundary_describe(trim(name)//c_null_char, text, capacity, length)
    end function

    recursive function wabc_scheme_fill_field_ghosts(scheme, fields) result(got)
        type(c_ptr), intent(in), target :: scheme
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        integer(c_int) :: got
        got = c_wabc_scheme_fill_field_ghosts(scheme, address_of_list(fields, size(fields), &
                all_fields))
    end function

    recursive function wabc_scheme_begin_stage(scheme, time, fields, state, rate) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(in) :: time
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        real(c_double), intent(in) :: state(*)
        real(c_double) :: rate(*)
        integer(c_int) :: got
        got = c_wabc_scheme_begin_stage(scheme, time, address_of_list(fields, size(fields), &
                all_fields), state, rate)
    end function

    recursive function wabc_scheme_fill_field_ghosts_float(scheme, fields) result(got)
        type(c_ptr), intent(in), target :: scheme
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        integer(c_int) :: got
        got = c_wabc_scheme_fill_field_ghosts_float(scheme, address_of_list(fields, size(fields), &
                all_fields))
    end function

    recursive function wabc_scheme_begin_stage_float(scheme, time, fields, state, rate) &
            result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(in) :: time
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        real(c_float), intent(in) :: state(*)
        real(c_float) :: rate(*)
        integer(c_int) :: got
        got = c_wabc_scheme_begin_stage_float(scheme, time, address_of_list(fields, size(fields), &
                all_fields), state, rate)
    end function

    recursive function wabc_scheme_add_rates_float(scheme, time, fields, gradients, rates, state, &
            state_rate) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(in) :: time
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        type(c_ptr), intent(in), target, contiguous :: gradients(:)
        type(c_ptr), target :: all_gradients(3)
        type(c_ptr), intent(in), target, contiguous :: rates(:)
        type(c_ptr), target :: all_rates(3)
        real(c_float), intent(in) :: state(*)
        real(c_float) :: state_rate(*)
        integer(c_int) :: got
        got = c_wabc_scheme_add_rates_float(scheme, time, address_of_list(fields, size(fields), &
                all_fields), address_of_list(gradients, size(gradients), all_gradients), &
                address_of_list(rates, size(rates), all_rates), state, state_rate)
    end function

    recursive function wabc_scheme_get_diagonal_float(scheme, fields, diagonal) result(got)
        type(c_ptr), intent(in), target :: scheme
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        real(c_double) :: diagonal(*)
        integer(c_int) :: got
        got = c_wabc_scheme_get_diagonal_float(scheme, address_of_list(fields, size(fields), &
                all_fields), diagonal)
    end function

    recursive function wabc_scheme_get_jacobian_float(scheme, fields, blocks) result(got)
        type(c_ptr), intent(in), target :: scheme
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        real(c_double) :: blocks(*)
        integer(c_int) :: got
        got = c_wabc_scheme_get_jacobian_float(scheme, address_of_list(fields, size(fields), &
                all_fields), blocks)
    end function

    recursive function wabc_scheme_find_outside_float(scheme, time, inside, gradients, outside, &
            state, state_rate) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(in) :: time
        type(c_ptr), intent(in), target, contiguous :: inside(:)
        type(c_ptr), target :: all_inside(3)
        type(c_ptr), intent(in), target, contiguous :: gradients(:)
        type(c_ptr), target :: all_gradients(3)
        type(c_ptr), intent(in), target, contiguous :: outside(:)
        type(c_ptr), target :: all_outside(3)
        real(c_float), intent(in) :: state(*)
        real(c_float) :: state_rate(*)
        integer(c_int) :: got
        got = c_wabc_scheme_find_outside_float(scheme, time, address_of_list(inside, size(inside), &
                all_inside), address_of_list(gradients, size(gradients), all_gradients), &
                address_of_list(outside, size(outside), all_outside), state, state_rate)
    end function

    recursive function wabc_scheme_save_file(scheme, state, path) result(got)
        type(c_ptr), intent(in), target :: scheme
        type(c_ptr), intent(in), target :: state
        character(*), intent(in) :: path
        integer(c_int) :: got
        got = c_wabc_scheme_save_file(scheme, state, trim(path)//c_null_char)
    end function

    recursive function wabc_scheme_load_file(scheme, state, path) result(got)
        type(c_ptr), intent(in), target :: scheme
        type(c_ptr), intent(in), target :: state
        character(*), intent(in) :: path
        integer(c_int) :: got
        got = c_wabc_scheme_load_file(scheme, state, trim(path)//c_null_char)
    end function

    recursive function wabc_scheme_set_plane_waves_0(scheme, count, waves) result(got)
        type(c_ptr), intent(in), target :: scheme
        integer(c_int), intent(in) :: count
        type(wabc_plane_wave), intent(in), target :: waves
        integer(c_int) :: got
        got = c_wabc_scheme_set_plane_waves(scheme, count, c_loc(waves))
    end function

    recursive function wabc_scheme_set_plane_waves_1(scheme, count, waves) result(got)
        type(c_ptr), intent(in), target :: scheme
        integer(c_int), intent(in) :: count
        type(wabc_plane_wave), intent(in), target, contiguous :: waves(:)
        integer(c_int) :: got
        got = c_wabc_scheme_set_plane_waves(scheme, count, c_loc(waves))
    end function

    recursive function wabc_solver_advance(solver, fields, steps) result(got)
        type(c_ptr), intent(in), target :: solver
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        integer(c_int64_t), intent(in) :: steps
        integer(c_int) :: got
        got = c_wabc_solver_advance(solver, address_of_list(fields, size(fields), all_fields), &
                steps)
    end function

    recursive function wabc_scheme_set_mean_flow(scheme, fields, gradients) result(got)
        type(c_ptr), intent(in), target :: scheme
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        type(c_ptr), intent(in), target, contiguous :: gradients(:)
        type(c_ptr), target :: all_gradients(3)
        integer(c_int) :: got
        got = c_wabc_scheme_set_mean_flow(scheme, address_of_list(fields, size(fields), &
                all_fields), address_of_list(gradients, size(gradients), all_gradients))
    end function

    recursive function wabc_scheme_add_rates(scheme, time, fields, gradients, rates, state, &
            state_rate) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(in) :: time
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        type(c_ptr), intent(in), target, contiguous :: gradients(:)
        type(c_ptr), target :: all_gradients(3)
        type(c_ptr), intent(in), target, contiguous :: rates(:)
        type(c_ptr), target :: all_rates(3)
        real(c_double), intent(in) :: state(*)
        real(c_double) :: state_rate(*)
        integer(c_int) :: got
        got = c_wabc_scheme_add_rates(scheme, time, address_of_list(fields, size(fields), &
                all_fields), address_of_list(gradients, size(gradients), all_gradients), &
                address_of_list(rates, size(rates), all_rates), state, state_rate)
    end function

    recursive function wabc_scheme_get_diagonal(scheme, fields, diagonal) result(got)
        type(c_ptr), intent(in), target :: scheme
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        real(c_double) :: diagonal(*)
        integer(c_int) :: got
        got = c_wabc_scheme_get_diagonal(scheme, address_of_list(fields, size(fields), &
                all_fields), diagonal)
    end function

    recursive function wabc_scheme_get_jacobian(scheme, fields, blocks) result(got)
        type(c_ptr), intent(in), target :: scheme
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        real(c_double) :: blocks(*)
        integer(c_int) :: got
        got = c_wabc_scheme_get_jacobian(scheme, address_of_list(fields, size(fields), &
                all_fields), blocks)
    end function

    recursive function wabc_scheme_set_targets(scheme, fields) result(got)
        type(c_ptr), intent(in), target :: scheme
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        integer(c_int) :: got
        got = c_wabc_scheme_set_targets(scheme, address_of_list(fields, size(fields), all_fields))
    end function

    recursive function wabc_scheme_find_outside(scheme, time, inside, gradients, outside, state, &
            state_rate) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(in) :: time
        type(c_ptr), intent(in), target, contiguous :: inside(:)
        type(c_ptr), target :: all_inside(3)
        type(c_ptr), intent(in), target, contiguous :: gradients(:)
        type(c_ptr), target :: all_gradients(3)
        type(c_ptr), intent(in), target, contiguous :: outside(:)
        type(c_ptr), target :: all_outside(3)
        real(c_double), intent(in) :: state(*)
        real(c_double) :: state_rate(*)
        integer(c_int) :: got
        got = c_wabc_scheme_find_outside(scheme, time, address_of_list(inside, size(inside), &
                all_inside), address_of_list(gradients, size(gradients), all_gradients), &
                address_of_list(outside, size(outside), all_outside), state, state_rate)
    end function

    recursive function wabc_scheme_set_medium(scheme, stiffness, buoyancy) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(in) :: stiffness(*)
        type(c_ptr), intent(in), target, contiguous :: buoyancy(:)
        type(c_ptr), target :: all_buoyancy(3)
        integer(c_int) :: got
        got = c_wabc_scheme_set_medium(scheme, stiffness, address_of_list(buoyancy, &
                size(buoyancy), all_buoyancy))
    end function

    recursive function wabc_scheme_set_spacing(scheme, gaps, widths) result(got)
        type(c_ptr), intent(in), target :: scheme
        type(c_ptr), intent(in), target, contiguous :: gaps(:)
        type(c_ptr), target :: all_gaps(3)
        type(c_ptr), intent(in), target, contiguous :: widths(:)
        type(c_ptr), target :: all_widths(3)
        integer(c_int) :: got
        got = c_wabc_scheme_set_spacing(scheme, address_of_list(gaps, size(gaps), all_gaps), &
                address_of_list(widths, size(widths), all_widths))
    end function

    recursive function wabc_scheme_set_relaxation(scheme, count, times, strengths, fields) &
            result(got)
        type(c_ptr), intent(in), target :: scheme
        integer(c_int), intent(in) :: count
        real(c_double), intent(in) :: times(*)
        real(c_double), intent(in) :: strengths(*)
        type(c_ptr), intent(in), target, contiguous :: fields(:)
        type(c_ptr), target :: all_fields(3)
        integer(c_int) :: got
        got = c_wabc_scheme_set_relaxation(scheme, count, times, strengths, &
                address_of_list(fields, size(fields), all_fields))
    end function

    recursive function wabc_scheme_set_tape_0(scheme, tape) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(inout), target :: tape
        integer(c_int) :: got
        got = c_wabc_scheme_set_tape_fortran(scheme, c_loc(tape), huge(0_c_int64_t))
    end function

    recursive function wabc_scheme_set_tape_1(scheme, tape) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(inout), target :: tape(:)
        integer(c_int) :: got
        got = c_wabc_scheme_set_tape_fortran(scheme, c_loc(tape), merge(size(tape, &
                kind=c_int64_t), -1_c_int64_t, is_contiguous(tape)))
    end function

    recursive function wabc_scheme_set_tape_2(scheme, tape) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(inout), target :: tape(:, :)
        integer(c_int) :: got
        got = c_wabc_scheme_set_tape_fortran(scheme, c_loc(tape), merge(size(tape, &
                kind=c_int64_t), -1_c_int64_t, is_contiguous(tape)))
    end function

    recursive function wabc_scheme_set_tape_3(scheme, tape) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(inout), target :: tape(:, :, :)
        integer(c_int) :: got
        got = c_wabc_scheme_set_tape_fortran(scheme, c_loc(tape), merge(size(tape, &
                kind=c_int64_t), -1_c_int64_t, is_contiguous(tape)))
    end function

    recursive function wabc_scheme_set_tape_4(scheme, tape) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(inout), target :: tape(:, :, :, :)
        integer(c_int) :: got
        got = c_wabc_scheme_set_tape_fortran(scheme, c_loc(tape), merge(size(tape, &
                kind=c_int64_t), -1_c_int64_t, is_contiguous(tape)))
    end function

    recursive function wabc_scheme_set_tape_5(scheme, tape) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(inout), target :: tape(:, :, :, :, :)
        integer(c_int) :: got
        got = c_wabc_scheme_set_tape_fortran(scheme, c_loc(tape), merge(size(tape, &
                kind=c_int64_t), -1_c_int64_t, is_contiguous(tape)))
    end function

    recursive function wabc_scheme_set_tape_6(scheme, tape) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(inout), target :: tape(:, :, :, :, :, :)
        integer(c_int) :: got
        got = c_wabc_scheme_set_tape_fortran(scheme, c_loc(tape), merge(size(tape, &
                kind=c_int64_t), -1_c_int64_t, is_contiguous(tape)))
    end function

    recursive function wabc_scheme_set_tape_7(scheme, tape) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double), intent(inout), target :: tape(:, :, :, :, :, :, :)
        integer(c_int) :: got
        got = c_wabc_scheme_set_tape_fortran(scheme, c_loc(tape), merge(size(tape, &
                kind=c_int64_t), -1_c_int64_t, is_contiguous(tape)))
    end function

    recursive function wabc_scheme_add_gradient(scheme, stiffness, buoyancy) result(got)
        type(c_ptr), intent(in), target :: scheme
        real(c_double) :: stiffness(*)
        type(c_ptr), intent(in), target, contiguous :: buoyancy(:)
        type(c_ptr), target :: all_buoyancy(3)
        integer(c_int) :: got
        got = c_wabc_scheme_add_gradient(scheme, stiffness, address_of_list(buoyancy, &
                size(buoyancy), all_buoyancy))
    end function

    function wabc_fortran_text(address) result(text)
        type(c_ptr), intent(in) :: address
        character(:), allocatable :: text
        character(kind=c_char), pointer :: letters(:)
        integer :: length
        call c_f_pointer(address, letters, [huge(length)])
        length = 0
        do while (letters(length + 1) /= c_null_char)
            length = length + 1
        end do
        allocate (character(length) :: text)
        text = transfer(letters(:length), text)
    end function

    ! C cannot see a list's length. So a short list of nulls is NULL, and another ends in a null.
    function address_of_list(list, count, copy) result(address)
        integer, intent(in) :: count
        type(c_ptr), intent(in), target :: list(count)
        type(c_ptr), intent(out), target :: copy(3)
        type(c_ptr) :: address
        integer :: n
        address = c_null_ptr
        copy = c_null_ptr
        if (count >= size(copy)) then
            address = c_loc(list)
            return
        end if
        do n = 1, count
            copy(n) = list(n)
            if (c_associated(list(n))) address = c_loc(copy)
        end do
    end function
end module
