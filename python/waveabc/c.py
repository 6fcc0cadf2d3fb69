"""Written by scripts/python_module.py from the C headers, which document every name."""
from ctypes import (CFUNCTYPE, Structure, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint,
                    c_void_p)
from typing import Any

WABC_OK = 0
WABC_BAD_ARGUMENT = 1
WABC_BAD_SPEC = 2
WABC_BAD_ORDER = 3
WABC_UNSTABLE = 4
WABC_UNSUPPORTED = 5
WABC_UNREACHABLE = 6
WABC_NO_MEMORY = 7
WABC_STOPPED = 8
WABC_BAD_CHECKPOINT = 9
WABC_FILE_ERROR = 10
WABC_BROKEN_ASSUMPTION = 11
WABC_DEPENDENCY_ERROR = 12
WABC_X_LOW = 1
WABC_X_HIGH = 2
WABC_Y_LOW = 4
WABC_Y_HIGH = 8
WABC_Z_LOW = 16
WABC_Z_HIGH = 32
WABC_ALL_SIDES = 63
WABC_PLANE = 0
WABC_AXISYMMETRIC = 1
WABC_SOLID = 2
WABC_PLANE_XYZ = 3
WABC_AXISYMMETRIC_XYZ = 4
WABC_L1 = 0
WABC_L2 = 1
WABC_L_INFINITY = 2
WABC_LEAPFROG = 0
WABC_RK3 = 1
WABC_RK4 = 2
WABC_LDDRK4 = 3
WABC_WHOLE_STEPS = 4
WABC_NEWMARK = 5
WABC_CRANK_NICOLSON = 6
WABC_BDF2 = 7
WABC_TIME_DG = 8
WABC_TIME_HARMONIC = 9
WABC_ONE_STAGE = 10
WABC_LDDRK6 = 11
WABC_GENERALISED_ALPHA = 12
WABC_OWN_WALLS = 13
WABC_BACKWARD_EULER = 14
WABC_FREE_NODE = 0
WABC_DIRICHLET_NODE = 1
WABC_NEUMANN_NODE = 2
WABC_OPEN_NODE = 3
WABC_PERTURBATIONS = 0
WABC_PRIMITIVE = 1
WABC_CONSERVATIVE = 2
WABC_DRP = 0
WABC_COMPACT = 1
WABC_VERSION_MAJOR = 1
WABC_VERSION_MINOR = 2
WABC_VERSION_PATCH = 0
WABC_MAX_GHOST = 64
WABC_MAX_ORDER = 8
WABC_MAX_SCALARS = 123
WABC_STATE_NUMBERS = 48
WABC_MAX_KEPT_STAGES = 16
WABC_MAX_MECHANISMS = 8
WABC_MAX_NODES = 1 << 30
WABC_MAX_ELEMENTS = 1 << 48

wabc_curve_fn = CFUNCTYPE(None, c_void_p, c_int, c_double, c_void_p)
wabc_weight_fn = CFUNCTYPE(c_double, c_void_p, c_double)
wabc_step_fn = CFUNCTYPE(c_int, c_void_p, c_int64, c_void_p)
wabc_float_step_fn = CFUNCTYPE(c_int, c_void_p, c_int64, c_void_p)
wabc_entry_fn = CFUNCTYPE(None, c_void_p, c_int64, c_int64, c_double)
wabc_source_fn = CFUNCTYPE(c_int, c_void_p, c_double, c_void_p)
wabc_incoming_fn = CFUNCTYPE(None, c_void_p, c_double, c_void_p, c_void_p)
wabc_largest_fn = CFUNCTYPE(c_int, c_void_p, c_int64, c_void_p)
wabc_incident_fn = CFUNCTYPE(None, c_void_p, c_double, c_void_p, c_void_p, c_void_p)


class wabc_mesh(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("space", c_int),
        ("nodes_per_cell", c_int),
        ("node_count", c_int64),
        ("cell_count", c_int64),
        ("coordinates", c_void_p),
        ("cells", c_void_p),
    ]


class wabc_quadrature(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("space", c_int),
        ("nodes_per_cell", c_int),
        ("points_per_cell", c_int),
        ("node_count", c_int64),
        ("cell_count", c_int64),
        ("cells", c_void_p),
        ("points", c_void_p),
        ("weights", c_void_p),
        ("values", c_void_p),
        ("gradients", c_void_p),
        ("normals", c_void_p),
        ("coordinates", c_void_p),
    ]


class wabc_criterion(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("norm", c_int),
        ("low", c_double),
        ("high", c_double),
        ("weight", wabc_weight_fn),
        ("context", c_void_p),
    ]


class wabc_report(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("width", c_int),
        ("bytes", c_size_t),
        ("error_bound", c_double),
        ("duration", c_double),
        ("gives_slope", c_int),
        ("resolution", c_double),
        ("method", c_char_p),
    ]


class wabc_stepping(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("integrator", c_int),
        ("dt", c_double),
        ("beta", c_double),
        ("gamma", c_double),
        ("frequency", c_double),
    ]


class wabc_plane_wave(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("direction", c_double * 3),
        ("amplitude", c_double * 2),
        ("signal", CFUNCTYPE(None, c_void_p, c_double, c_void_p)),
        ("context", c_void_p),
    ]


class wabc_exterior(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("context", c_void_p),
        ("source_count", c_int64),
        ("sources", c_void_p),
        ("signal", CFUNCTYPE(c_double, c_void_p, c_int64, c_double)),
        ("initial", CFUNCTYPE(None, c_void_p, c_void_p, c_void_p)),
        ("centre", c_double * 2),
        ("radius", c_double),
        ("microphone_count", c_int64),
        ("microphones", c_void_p),
    ]


class wabc_domain(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("context", c_void_p),
        ("distance", CFUNCTYPE(c_double, c_void_p, c_void_p)),
        ("low", c_double * 3),
        ("high", c_double * 3),
        ("mask", c_void_p),
        ("path", CFUNCTYPE(None, c_void_p, c_double, c_void_p)),
        ("top_speed", c_double),
        ("density", c_double),
    ]


class wabc_lacunae_plan(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("axisymmetric", c_int),
        ("frame", c_int64 * 3),
        ("spacing", c_double * 3),
        ("speed", c_double),
        ("dt", c_double),
        ("top_speed", c_double),
        ("most_sources", c_int64),
        ("diameter", c_double),
        ("window", c_double),
        ("period", c_double),
        ("memory", c_double),
        ("closure", c_void_p),
    ]


class wabc_flow(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("variables", c_int),
        ("gamma", c_double),
        ("density", c_double),
        ("velocity", c_double * 3),
        ("pressure", c_double),
        ("reach", c_int),
        ("weights", c_double * 4),
        ("damping", c_double),
        ("incoming", wabc_incoming_fn),
        ("context", c_void_p),
    ]


class wabc_traffic(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("messages", c_int64),
        ("message_bytes", c_int64),
        ("reductions", c_int64),
        ("reduction_bytes", c_int64),
    ]


# Each call's result and arguments.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "wabc_version_text": (c_char_p,),
    "wabc_last_error": (c_char_p,),
    "wabc_status_text": (c_char_p, c_int),
    "wabc_grid_create_cartesian": (c_int, c_int, c_void_p, c_void_p, c_int, c_void_p),
    "wabc_grid_create_curvilinear": (c_int, c_void_p, c_void_p, c_void_p, c_int, c_void_p),
    "wabc_grid_create_axisymmetric": (c_int, c_void_p, c_void_p, c_int, c_void_p),
    "wabc_grid_create_spherical": (c_int, c_int, c_void_p, c_double, c_double, c_int, c_void_p),
    "wabc_grid_create_surface": (c_int, c_void_p, c_void_p),
    "wabc_grid_set_inside": (c_int, c_void_p, c_void_p),
    "wabc_grid_set_soft_nodes": (c_int, c_void_p, c_int64, c_void_p),
    "wabc_grid_set_seams": (c_int, c_void_p, c_int),
    "wabc_grid_create_quadrature": (c_int, c_void_p, c_void_p),
    "wabc_grid_create_curves": (c_int, c_int, c_void_p, wabc_curve_fn, c_void_p, c_void_p),
    "wabc_grid_set_slopes": (c_int, c_void_p, c_int64, c_int64, c_void_p, c_void_p, c_void_p),
    "wabc_grid_set_strides": (c_int, c_void_p, c_void_p),
    "wabc_grid_get_nodes": (c_int, c_void_p, c_void_p, c_void_p),
    "wabc_grid_destroy": (None, c_void_p),
    "wabc_boundary_create": (c_int, c_char_p, c_void_p),
    "wabc_boundary_set_int": (c_int, c_void_p, c_char_p, c_int),
    "wabc_boundary_set_real": (c_int, c_void_p, c_char_p, c_double),
    "wabc_boundary_set_choice": (c_int, c_void_p, c_char_p, c_char_p),
    "wabc_boundary_set_list": (c_int, c_void_p, c_char_p, c_int, c_void_p),
    "wabc_boundary_set_closure": (c_int, c_void_p, c_void_p),
    "wabc_boundary_describe": (c_int, c_char_p, c_void_p, c_size_t, c_void_p),
    "wabc_boundary_destroy": (None, c_void_p),
    "wabc_equation_create": (c_int, c_int, c_void_p, c_void_p),
    "wabc_equation_create_convected": (c_int, c_int, c_double, c_void_p, c_void_p),
    "wabc_equation_create_small_disturbance": (c_int, c_double, c_int, c_void_p),
    "wabc_equation_destroy": (None, c_void_p),
    "wabc_equation_get_velocities": (c_int, c_void_p, c_uint, c_void_p),
    "wabc_equation_check_condition": (c_int, c_void_p, c_uint, c_int, c_void_p),
    "wabc_equation_get_reflection": (c_int, c_void_p, c_uint, c_int, c_void_p, c_double, c_void_p),
    "wabc_equation_design_condition": (
        c_int, c_void_p, c_uint, c_int, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_create_leapfrog": (c_int, c_void_p, c_int, c_double, c_double, c_void_p),
    "wabc_scheme_create_staggered": (c_int, c_void_p, c_int, c_double, c_double, c_void_p),
    "wabc_scheme_create_runge_kutta": (c_int, c_void_p, c_int, c_double, c_double, c_int, c_void_p),
    "wabc_scheme_create_explicit": (c_int, c_void_p, c_void_p, c_int, c_double, c_void_p),
    "wabc_scheme_set_speed_field": (c_int, c_void_p, c_void_p),
    "wabc_scheme_attach": (c_int, c_void_p, c_void_p, c_uint),
    "wabc_scheme_fill_ghosts": (c_int, c_void_p, c_void_p),
    "wabc_scheme_fill_field_ghosts": (c_int, c_void_p, c_void_p),
    "wabc_scheme_run": (c_int, c_void_p, wabc_step_fn, c_void_p, c_int64),
    "wabc_scheme_get_state_size": (c_int, c_void_p, c_void_p),
    "wabc_scheme_begin_stage": (c_int, c_void_p, c_double, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_get_report": (c_int, c_void_p, c_uint, c_void_p),
    "wabc_scheme_check_assumptions": (c_int, c_void_p),
    "wabc_scheme_defer_agreement": (c_int, c_void_p),
    "wabc_scheme_reset": (c_int, c_void_p),
    "wabc_scheme_destroy": (None, c_void_p),
    "wabc_grid_set_float": (c_int, c_void_p),
    "wabc_scheme_fill_ghosts_float": (c_int, c_void_p, c_void_p),
    "wabc_scheme_fill_field_ghosts_float": (c_int, c_void_p, c_void_p),
    "wabc_scheme_run_float": (c_int, c_void_p, wabc_float_step_fn, c_void_p, c_int64),
    "wabc_scheme_begin_stage_float": (c_int, c_void_p, c_double, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_add_rates_float": (
        c_int, c_void_p, c_double, c_void_p, c_void_p, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_get_diagonal_float": (c_int, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_get_jacobian_float": (c_int, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_find_outside_float": (
        c_int, c_void_p, c_double, c_void_p, c_void_p, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_get_checkpoint_size": (c_int, c_void_p, c_void_p),
    "wabc_scheme_save": (c_int, c_void_p, c_void_p, c_void_p, c_size_t),
    "wabc_scheme_load": (c_int, c_void_p, c_void_p, c_void_p, c_size_t),
    "wabc_scheme_save_file": (c_int, c_void_p, c_void_p, c_char_p),
    "wabc_scheme_load_file": (c_int, c_void_p, c_void_p, c_char_p),
    "wabc_scheme_create_implicit": (c_int, c_void_p, c_void_p, c_double, c_void_p),
    "wabc_scheme_create_elements": (c_int, c_void_p, c_double, c_void_p, c_void_p),
    "wabc_scheme_set_frequency": (c_int, c_void_p, c_double, c_double),
    "wabc_scheme_set_plane_waves": (c_int, c_void_p, c_int, c_void_p),
    "wabc_scheme_set_exterior": (c_int, c_void_p, c_void_p),
    "wabc_scheme_get_microphones": (c_int, c_void_p, c_void_p),
    "wabc_scheme_set_far_field": (c_int, c_void_p, c_int64, c_void_p, c_double),
    "wabc_scheme_get_far_field": (c_int, c_void_p, c_void_p),
    "wabc_scheme_get_unknowns": (c_int, c_void_p, c_void_p),
    "wabc_scheme_visit_matrix": (c_int, c_void_p, wabc_entry_fn, c_void_p),
    "wabc_scheme_add_product": (c_int, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_add_history": (c_int, c_void_p, c_void_p),
    "wabc_scheme_commit_step": (c_int, c_void_p, c_void_p),
    "wabc_scheme_set_domain": (c_int, c_void_p, c_void_p),
    "wabc_lacunae_create": (c_int, c_void_p, c_void_p),
    "wabc_lacunae_step": (c_int, c_void_p, c_void_p, c_int64, c_void_p, c_void_p),
    "wabc_lacunae_read": (c_int, c_void_p, c_void_p, c_int64, c_void_p, c_void_p, c_void_p),
    "wabc_lacunae_get_size": (c_int, c_void_p, c_void_p, c_void_p),
    "wabc_lacunae_destroy": (None, c_void_p),
    "wabc_solver_create_compact": (c_int, c_void_p, c_double, c_double, c_int, c_void_p),
    "wabc_solver_create_small_disturbance": (c_int, c_void_p, c_double, c_int, c_double, c_void_p),
    "wabc_solver_create_axisymmetric": (c_int, c_void_p, c_double, c_double, c_void_p),
    "wabc_solver_create_elements": (c_int, c_void_p, c_void_p, c_double, c_void_p, c_void_p),
    "wabc_solver_create_polar": (c_int, c_void_p, c_void_p, c_int, c_double, c_void_p, c_void_p),
    "wabc_solver_get_scheme": (c_void_p, c_void_p),
    "wabc_solver_set_filter": (c_int, c_void_p, c_int, c_double, c_int),
    "wabc_solver_set_source": (c_int, c_void_p, wabc_source_fn, c_void_p),
    "wabc_solver_set_wall_data": (c_int, c_void_p, wabc_source_fn, c_void_p),
    "wabc_solver_advance": (c_int, c_void_p, c_void_p, c_int64),
    "wabc_solver_destroy": (None, c_void_p),
    "wabc_scheme_create_euler": (c_int, c_void_p, c_void_p, c_double, c_int, c_void_p),
    "wabc_scheme_set_filter": (c_int, c_void_p, c_void_p),
    "wabc_solver_create_euler": (c_int, c_void_p, c_void_p, c_int, c_double, c_int, c_void_p),
    "wabc_grid_create_fitted_zone": (
        c_int, c_int, c_int64, c_void_p, c_int64, c_void_p, c_void_p, c_double, c_void_p),
    "wabc_grid_create_zone": (
        c_int, c_int, c_int64, c_void_p, c_void_p, c_void_p, c_double, c_void_p),
    "wabc_grid_create_turned_zone": (
        c_int, c_int, c_int64, c_void_p, c_void_p, c_void_p, c_void_p, c_double, c_void_p),
    "wabc_grid_create_round_zone": (
        c_int, c_int, c_int64, c_void_p, c_void_p, c_double, c_double, c_double, c_void_p),
    "wabc_grid_create_shaped_zone": (
        c_int, c_int, c_int64, c_void_p, c_void_p, c_double, c_double, c_void_p),
    "wabc_grid_set_radial_axis": (c_int, c_void_p, c_int),
    "wabc_grid_set_period": (c_int, c_void_p, c_void_p),
    "wabc_grid_set_sector": (c_int, c_void_p, c_void_p, c_void_p, c_double),
    "wabc_grid_share": (c_int, c_void_p, c_int, c_int, wabc_largest_fn, c_void_p),
    "wabc_grid_set_gradient_stride": (c_int, c_void_p, c_int64),
    "wabc_grid_set_numbers": (c_int, c_void_p, c_void_p),
    "wabc_scheme_set_scalars": (c_int, c_void_p, c_int, c_void_p),
    "wabc_scheme_set_primitive_gradients": (c_int, c_void_p),
    "wabc_scheme_set_mean_flow": (c_int, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_set_running_mean": (c_int, c_void_p, c_double),
    "wabc_scheme_set_sound_speeds": (c_int, c_void_p, c_void_p),
    "wabc_scheme_set_pressures": (c_int, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_add_rates": (
        c_int, c_void_p, c_double, c_void_p, c_void_p, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_get_diagonal": (c_int, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_get_jacobian": (c_int, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_get_depths": (c_int, c_void_p, c_void_p),
    "wabc_scheme_get_state_field_count": (c_int, c_void_p, c_void_p),
    "wabc_scheme_get_state_fields": (c_int, c_void_p, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_set_state_fields": (c_int, c_void_p, c_void_p, c_void_p, c_void_p),
    "wabc_zone_advise_thickness": (
        c_int, c_int, c_void_p, c_double, c_double, c_int, c_double, c_void_p),
    "wabc_grid_create_patch": (c_int, c_int, c_int64, c_void_p, c_void_p, c_double, c_void_p),
    "wabc_scheme_set_targets": (c_int, c_void_p, c_void_p),
    "wabc_scheme_find_outside": (
        c_int, c_void_p, c_double, c_void_p, c_void_p, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_keep_state_by_tableau": (c_int, c_void_p, c_int, c_void_p, c_void_p),
    "wabc_scheme_keep_state_by_low_storage": (c_int, c_void_p, c_int, c_void_p, c_void_p),
    "wabc_scheme_keep_state_by_times": (c_int, c_void_p),
    "wabc_scheme_begin_step": (c_int, c_void_p, c_double, c_double),
    "wabc_scheme_create_isotropic": (
        c_int, c_void_p, c_double, c_double, c_double, c_double, c_void_p),
    "wabc_scheme_create_modified_equation": (
        c_int, c_void_p, c_int, c_int, c_double, c_double, c_void_p),
    "wabc_scheme_set_weights": (c_int, c_void_p, c_void_p),
    "wabc_scheme_set_medium": (c_int, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_set_spacing": (c_int, c_void_p, c_void_p, c_void_p),
    "wabc_scheme_set_friction": (c_int, c_void_p, c_double),
    "wabc_scheme_set_friction_field": (c_int, c_void_p, c_void_p),
    "wabc_scheme_set_relaxation": (c_int, c_void_p, c_int, c_void_p, c_void_p, c_void_p),
    "wabc_fit_relaxation": (c_int, c_double, c_double, c_double, c_int, c_void_p, c_void_p),
    "wabc_scheme_set_incident": (c_int, c_void_p, wabc_incident_fn, c_void_p),
    "wabc_scheme_enable_adjoint": (c_int, c_void_p),
    "wabc_scheme_transpose_ghosts": (c_int, c_void_p, c_void_p),
    "wabc_scheme_transpose_ghosts_float": (c_int, c_void_p, c_void_p),
    "wabc_scheme_get_tape_size": (c_int, c_void_p, c_void_p),
    "wabc_scheme_set_tape": (c_int, c_void_p, c_void_p),
    "wabc_scheme_set_tape_fortran": (c_int, c_void_p, c_void_p, c_int64),
    "wabc_scheme_add_gradient": (c_int, c_void_p, c_void_p, c_void_p),
    "wabc_mpi_share_grid_fortran": (c_int, c_void_p, c_int, c_void_p),
    "wabc_mpi_agree_fortran": (c_int, c_int, c_int),
    "wabc_mpi_gather_unknowns_fortran": (
        c_int, c_int, c_int64, c_void_p, c_void_p, c_int64, c_void_p),
    "wabc_mpi_get_traffic": (c_int, c_void_p, c_void_p),
}
