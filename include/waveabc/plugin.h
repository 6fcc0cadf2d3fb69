/* Writing a boundary. The core knows the built-in ones only by the table that is declared here.
 * For an absorbing layer, <waveabc/collar.h> fills in most of that table.
 *
 * Each struct here starts with its own size and only ever grows at its end. */
#ifndef WAVEABC_PLUGIN_H
#define WAVEABC_PLUGIN_H

#include <stdbool.h>

#include <waveabc.h>
#include <waveabc/operator.h>
#include <waveabc/points.h>

#define WABC_MAX_SIDES 6
#define WABC_MAX_REACH 4
#define WABC_MAX_FLOW_REACH 6
#define WABC_MAX_FIELDS 5
#define WABC_MAX_OPTIONS 12
#define WABC_MAX_LIST 8
#define WABC_MAX_CHOICES 256

/* Options ------------------------------------------------------------------------------------ */

typedef enum wabc_option_kind { WABC_INT, WABC_REAL, WABC_CHOICE, WABC_LIST } wabc_option_kind;

/* A row of a boundary's option table. Names are in lower case. */
typedef struct wabc_option {
    const char *name;
    wabc_option_kind kind;
    double min, max; /* inclusive; of each item for a list */
    double fallback; /* NAN if the boundary works it out; an index for a choice */
    const char *help;
    const char *choices; /* for WABC_CHOICE, as in "face|node" */
} wabc_option;

/* The values that a user gave to one boundary. */
typedef struct wabc_options wabc_options;

/* An option's value or its fallback; a choice's index; NAN for a name not in the table. */
WABC_API double wabc_options_get(const wabc_options *options, const char *name);

/* The same, with `otherwise` in place of NAN. */
WABC_API double wabc_options_get_or(const wabc_options *options, const char *name,
                                    double otherwise);

/* Copies a list's items and returns their number, 0 if the user gave none. */
WABC_API int wabc_options_get_list(const wabc_options *options, const char *name,
                                   double items[WABC_MAX_LIST]);

/* Makes a copy of the closure that the user gave, or sets *closure to NULL if there is none. */
WABC_API wabc_status wabc_options_create_closure(const wabc_options *options,
                                                 wabc_boundary **closure);

/* The site: what a boundary is told of the host ---------------------------------------------- */

/* How the field continues past a side. */
typedef enum wabc_closure {
    WABC_OPEN,         /* by the boundary's own dynamics */
    WABC_UNSET,        /* no boundary yet; seen only by `check` */
    WABC_PERIODIC,     /* from the opposite side */
    WABC_ODD_AT_GHOST, /* mirrored, with a change of sign, in the first ghost node */
    WABC_ODD_AT_FACE,  /* likewise midway between the end node and that ghost */
    WABC_EVEN_AT_FACE, /* mirrored midway */
    WABC_EVEN_AT_NODE, /* mirrored in the end node */
    WABC_NEIGHBOUR     /* on another rank; seen only by a type with WABC_SPLITS */
} wabc_closure;

typedef enum wabc_coupling {
    WABC_GHOST_COUPLING,
    WABC_RATE_COUPLING,
    WABC_IMPEDANCE_COUPLING,
    WABC_ZONE_COUPLING,
    WABC_FACE_COUPLING
} wabc_coupling;

/* These two are bits, so that a boundary can list those that it serves. */
typedef enum wabc_geometry {
    WABC_CARTESIAN = 1,
    WABC_CURVILINEAR = 2,
    WABC_SPHERICAL = 4,
    WABC_SURFACE = 8,
    WABC_CYLINDRICAL = 16,
    WABC_ZONE = 32,
    WABC_PATCH = 64
} wabc_geometry;
typedef enum wabc_physics { WABC_WAVE = 1, WABC_SECOND_ORDER = 2, WABC_EULER = 4 } wabc_physics;

/* What crosses one side of a block: `count` values each way. */
typedef struct wabc_parcel {
    int64_t count;
    const double *out;
    double *in;
} wabc_parcel;

/* Consecutive 64-bit words of a file. */
typedef struct wabc_run {
    int64_t start, count;
} wabc_run;

typedef uint64_t (*wabc_turn_fn)(void *argument, uint64_t word);

/* How one block of a decomposed grid reaches the others. libwaveabc_mpi provides one. */
typedef struct wabc_link {
    size_t size;
    void *context;
    int rank;
    int64_t first[3], global_nodes[3];

    /* With the block across each side, round the ends of the grid too. It must expect as much. */
    void (*swap)(void *context, const wabc_parcel parcels[WABC_MAX_SIDES]);

    /* With all blocks. The first gives all the same status and message. The second leaves the
     * largest of each unsigned 64-bit word; so for doubles, one that is not 0. */
    wabc_status (*agree)(void *context, wabc_status status);
    void (*merge)(void *context, int64_t count, void *words);

    void (*release)(void *context);

    /* The first failure of `swap` or `merge` on this block, with its message. May be NULL. */
    wabc_status (*failure)(void *context);

    int ranks;
    int sharers; /* the blocks that may run on this one's cores, itself too; 0 if unknown */

    /* `swap` in two halves, between which the parcels are left alone. Both may be NULL. */
    void (*begin_swap)(void *context, const wabc_parcel parcels[WABC_MAX_SIDES]);
    void (*end_swap)(void *context);

    /* One file that all blocks open, move their own words to or from, and close together. The runs
     * rise and do not touch. If `open_file` is NULL, every block holds whole checkpoints. */
    wabc_status (*open_file)(void *context, const char *path, bool writes);
    wabc_status (*move_words)(void *context, int64_t count, const wabc_run runs[], void *words);
    wabc_status (*close_file)(void *context);

    /* Passes a word through `turn` on one rank after another, and leaves the result with all. It
     * comes with the three above. */
    void (*relay)(void *context, wabc_turn_fn turn, void *argument, uint64_t *word);
} wabc_link;

/* The link is copied, and released with the grid. NULL only asks whether the grid could take one.
 */
WABC_API wabc_status wabc_grid_set_link(wabc_grid *grid, const wabc_link *link);
WABC_API const wabc_link *wabc_grid_get_link(const wabc_grid *grid);

/* 0 for NULL. The link of a zone or a patch never swaps, and has `first` 0 and one node. */
WABC_API wabc_geometry wabc_grid_get_geometry(const wabc_grid *grid);

/* What is known of the whole grid, the same on every rank. */
typedef struct wabc_whole_grid {
    size_t size;
    wabc_closure closure[WABC_MAX_SIDES]; /* never WABC_NEIGHBOUR */
    /* From each side inwards, the nodes over which the speed stays the same along the normal. */
    int64_t uniform_depth[WABC_MAX_SIDES];
    bool empty;      /* the grid is the library's own, and holds nothing that could trap a wave */
    double contrast; /* the largest squared speed at any node over the least, less 1 */
} wabc_whole_grid;

/* The undisturbed flow of an Euler host on a grid, where it is not the uniform one. */
typedef struct wabc_mean_flow {
    size_t size;
    /* Density, velocity and pressure less the uniform flow's, at the nodes of this rank's block,
     * densely and with axis 0 fastest. NULL stands for zeros. */
    const double *departures[WABC_MAX_FIELDS];
    /* The largest values near the sides of the whole grid. */
    double top_velocity[3], top_sound, top_mach;
    /* The average of the departures over each side of the whole grid. */
    double averages[WABC_MAX_SIDES][WABC_MAX_FIELDS];
    /* The largest departure near the sides, over the density, speed of sound or pressure. */
    double top_departure;
} wabc_mean_flow;

/* The checkpoint for which a boundary is being set up again: see `get_choices`. The numbers come
 * from a file, so check them, and refuse them with WABC_BAD_CHECKPOINT. */
typedef struct wabc_restart {
    size_t size;
    int format; /* format 1 holds no choices: the boundary must make those of release 1.0 */
    int count[WABC_MAX_SIDES];
    double choices[WABC_MAX_SIDES][WABC_MAX_CHOICES];
    bool has_new_step, has_new_duration; /* the choices were made for another */
} wabc_restart;

/* Where the host wants the far field: see wabc_scheme_set_far_field. */
typedef struct wabc_directions {
    size_t size;
    int64_t count;
    const double *units; /* three coordinates each */
    double distance;
} wabc_directions;

typedef struct wabc_site {
    size_t size;
    wabc_coupling coupling;
    wabc_geometry geometry;
    wabc_physics physics;

    /* Node (i, j, k) is field[origin + i stride[0] + j stride[1] + k stride[2]], counting from
     * the first node that is not a ghost. An axis beyond ndim has one node and stride 0. */
    int ndim;
    int64_t nodes[3], global_nodes[3];
    int64_t stride[3];
    int64_t origin;
    double spacing[3];
    const double *x, *y; /* of a curvilinear grid, at i + nodes[0] j; its spacing is 1 */

    /* The host's second derivative along an axis is the sum over k < reach of
     * polynomial[k] D^(k+1) / spacing^2, where D is the second difference. A boundary fills
     * `reach` ghosts. Only a type with WABC_TAKES_ANY_WAVE meets a host that this does not
     * describe. */
    int reach;
    double polynomial[WABC_MAX_REACH];

    wabc_integrator integrator;
    double dt;
    double slowest[WABC_MAX_SIDES], fastest[WABC_MAX_SIDES]; /* wave speeds on each side */

    int field_count;               /* that each exchange brings */
    const wabc_domain *domain;     /* NULL unless the host has set one */
    const wabc_equation *equation; /* for WABC_SECOND_ORDER */
    const wabc_flow *flow;         /* for WABC_EULER, which has no polynomial */

    double inner_radius; /* of a spherical grid, whose spacing[0] is radial */

    /* A surface grid has one side, number 0, and none of the layout above. */
    const wabc_mesh *surface;         /* in VTK's order, and in one of the first three spaces */
    int64_t inner_nodes, slope_count; /* see wabc_grid_set_slopes */
    const int64_t *slope_rows, *slope_columns;
    const double *slope_values;
    const wabc_stepping *stepping;
    const wabc_exterior *exterior; /* NULL unless the host has set one */

    /* All the sides that carry this type of boundary are set up together, so that it can treat
     * the edges between them. Each has its own options; on the others they are NULL. */
    unsigned sides;
    const wabc_options *options[WABC_MAX_SIDES];
    const wabc_options *all_options[WABC_MAX_SIDES]; /* also on the sides of other ranks */
    wabc_closure closure[WABC_MAX_SIDES];

    bool single; /* the fields are floats; only for a type with WABC_TAKES_FLOAT */
    const wabc_link
        *link; /* NULL unless `nodes` are one block of `global_nodes`; it outlasts the site */

    const wabc_scheme *scheme;

    /* What is newer than release 1.0 comes in views, one for each topic. */
    const wabc_whole_grid *whole;
    const wabc_operator
        *host_operator;          /* for WABC_WAVE and WABC_EULER on Cartesian grids, or NULL */
    const wabc_restart *restart; /* NULL unless choices are given: see `get_choices` */
    const wabc_points *points; /* of a zone or a patch, which has one node and no reach; or NULL */
    const wabc_mean_flow *mean_flow;        /* NULL if it is uniform */
    const struct wabc_wave_host *wave_host; /* private to the library */
    const struct wabc_surface *shape;       /* likewise */
    const wabc_directions *far_field;       /* NULL unless the host has set one */
    double attenuation;                     /* the frequency's imaginary part */
} wabc_site;

/* The wave speed at a node on or outside the surface of the grid. */
WABC_API double wabc_site_speed(const wabc_site *site, const int64_t node[3]);

/* Follows mirrors and periodic sides along an axis until *index is in the grid or beyond an open
 * side. Returns the sign that the field takes on the way: 0 on an odd mirror itself. */
WABC_API int wabc_site_fold(const wabc_site *site, int axis, int64_t *index);

/* "x-low", "x-high" and so on, for messages. */
WABC_API const char *wabc_side_name(int side);

/* The method table --------------------------------------------------------------------------- */

typedef enum wabc_ability {
    WABC_TAKES_DOMAIN = 1, /* a shape other than the grid's */
    WABC_TAKES_CLOSURE = 2,
    WABC_TAKES_FLOAT = 4,
    /* Each rank can serve its own part of a side, and only `inspect` can fail while stepping. Other
     * boundaries are given the whole grid on every rank. */
    WABC_SPLITS = 8,
    /* An Euler host in 1D, with a reach of up to WABC_MAX_FLOW_REACH, a mean flow, a filter, or
     * whole steps that vary. */
    WABC_TAKES_ANY_FLOW = 16,
    WABC_LEAVES_GHOSTS = 32,       /* the host fills them itself */
    WABC_TAKES_ANY_WAVE = 64,      /* a reach beyond WABC_MAX_REACH, and all of <waveabc/waves.h> */
    WABC_TAKES_NEW_DURATION = 128, /* its option `duration` may differ from a checkpoint's */
    /* Surfaces that are open, face either way, or have spare nodes or no mesh; central differences,
     * generalised alpha, and attenuation. */
    WABC_TAKES_ANY_ELEMENTS = 256,
    /* Its `setup` is dear, and may wait for the first call that needs it. */
    WABC_SETS_UP_LATE = 512
} wabc_ability;

/* What passes between host and boundary in one call. */
typedef struct wabc_exchange {
    size_t size;
    double time;
    void *const *fields; /* arrays of double or float, in the scheme's order */
    const double *state; /* the boundary's own part of the host's state vector */
    double *rate;        /* and of its time derivative, which must be written in full */
    double step;         /* of the ghost coupling: how much time has passed since the last call */
    double *tape;        /* the boundary's own part of the one in <waveabc/adjoint.h>, or NULL */
} wabc_exchange;

/* A box of a boundary's state, for resets and checkpoints. Its values are doubles or 64-bit
 * integers, and are all 0 at rest. Value (i, j, k) is at data[i stride[0] + j stride[1] + k
 * stride[2]] and has the indices first + (i, j, k) in the array that `key` names. Pieces of one key
 * may overlap where they agree. Keys are within 2^56 of 0. */
typedef struct wabc_piece {
    size_t size;
    int64_t key;
    void *data;     /* NULL if it is in the host's state vector, */
    int64_t offset; /* where it then starts */
    int64_t first[3], count[3], stride[3];
    unsigned grid_axes; /* bit a says that index a is the host's node index along axis a */
    size_t value_size;  /* sizeof(float) if `data` holds floats instead; otherwise 0 will do */
} wabc_piece;

typedef void (*wabc_piece_fn)(void *context, const wabc_piece *piece);

/* A plane wave, as `sign` times the host's signal(t - (direction . x + offset) / speed). */
typedef struct wabc_echo {
    double direction[3], offset, sign;
} wabc_echo;

#define WABC_MAX_ECHOES 8

/* Slots that may be NULL say so. A site and its options last only for the call that gets them.
 * The core puts the boundary's name before the message of a slot that fails. */
typedef struct wabc_boundary_type {
    size_t size;        /* sizeof(wabc_boundary_type) */
    size_t option_size; /* sizeof(wabc_option) */
    const char *name;   /* lower-case letters, digits and hyphens */
    const char *help;
    const wabc_option *options;
    int option_count;
    unsigned geometries; /* 0 means WABC_CARTESIAN */
    unsigned physics;    /* 0 means WABC_WAVE */
    unsigned abilities;  /* wabc_ability bits */

    /* A table with the same name and options, which takes over where this one's physics or
     * coupling does not apply. May be NULL. */
    const struct wabc_boundary_type *variant;

    /* NULL means WABC_OPEN. Open boundaries run first, so that walls can mirror their ghosts. */
    wabc_closure (*closure)(const wabc_options *options);

    /* Called at every attach, when some sides may be unset. WABC_UNSUPPORTED refuses the site as
     * such. NULL accepts every site that has the coupling. */
    wabc_status (*check)(const wabc_site *site);

    /* Called when no side is unset. If it fails after setting *state, `destroy` follows. */
    wabc_status (*setup)(const wabc_site *site, void **state);

    /* Receives a report of no width, no bytes, no bound and its own name to improve on. May be
     * NULL. */
    void (*report)(const void *state, int side, wabc_report *report);

    /* NULL means wabc_free. */
    void (*destroy)(void *state);

    /* Shows all that changes while stepping. If NULL, the boundary cannot be reset or saved. */
    void (*visit_state)(void *state, wabc_piece_fn visit, void *context);

    /* A boundary has one coupling or more, and NULL in the slots of the others. */

    /* Looks for faults in the fields before any boundary changes anything. May be NULL. */
    wabc_status (*inspect)(const void *state, const wabc_exchange *exchange);

    /* The ghost coupling: the fields hold the new level, except for their ghosts. */
    wabc_status (*fill_ghosts)(void *state, const wabc_exchange *exchange);

    /* The rate coupling. A NULL state_size means 0. */
    wabc_status (*begin_stage)(void *state, const wabc_exchange *exchange);
    int64_t (*state_size)(const void *state);

    /* The impedance coupling: see <waveabc/impedance.h>. Only visit_matrix is required. Without
     * add_product the core visits the matrix instead. */
    void (*visit_matrix)(void *state, wabc_entry_fn visit, void *context);
    void (*add_product)(void *state, const double *u, double *out);
    wabc_status (*add_history)(void *state, double *right_side);
    wabc_status (*commit_step)(void *state, const double *u);
    int64_t (*extra_unknowns)(const void *state);

    /* Only a boundary that has this slot is given a site with an exterior. */
    void (*get_microphones)(const void *state, double values[]);

    /* Writes what `setup` chose for a side, beyond its options, and returns how many numbers that
     * takes. Checkpoints store them. If those of a checkpoint differ, loading it calls `setup`
     * again with site->restart. So does set-up, if they differ between ranks. May be NULL. */
    int (*get_choices)(const void *state, int side, double choices[WABC_MAX_CHOICES]);

    /* With this slot, a checkpoint of an earlier format may hold only part of the state. The rest
     * is put at rest, and then this is called. May be NULL. */
    void (*migrate)(void *state, int format);

    /* Fails with WABC_BROKEN_ASSUMPTION if the boundary gives less than it was asked for. May be
     * NULL. */
    wabc_status (*check_assumptions)(const void *state);

    /* The zone and face couplings: see <waveabc/points.h>. Several threads call at once, with
     * different batches. The core shows the state, whose rows for a batch in the zones of `sides`
     * are counted by memory_rows; NULL means none. */
    void (*find_terms)(const void *state, const wabc_batch *batch);
    void (*find_outside)(const void *state, const wabc_batch *batch);
    int (*memory_rows)(const void *state, unsigned sides);

    /* Whether such a batch reads the slope of a field along an axis, so that the host must give
     * gradients. NULL means none. In a zone, slopes that no boundary reads are not worked out. */
    bool (*needs_slope)(const void *state, unsigned sides, int axis, int field);

    /* For <waveabc/adjoint.h>, which serves only types with the first slot: the transpose of
     * `fill_ghosts`. A NULL tape_size means 0. The last hands the medium its gradient's share. */
    wabc_status (*transpose_ghosts)(void *state, const wabc_exchange *exchange);
    int64_t (*tape_size)(const void *state);
    void (*hand_over_gradient)(void *state);

    /* Where it is not the fallback, the value that an option had in a checkpoint of this format if
     * it was not given; otherwise NAN. A restart may then spell it out. May be NULL. */
    double (*usual_value)(const char *option, int format);

    /* Only a boundary that has this slot is given a site with a far field. */
    void (*get_far_field)(const void *state, double values[]);

    /* Takes on the site's new frequency. If it is NULL, or returns false with nothing changed, the
     * boundary is set up again instead. */
    bool (*retune)(void *state, const wabc_site *site);

    /* The list holds one plane wave. Adds its reflections in any walls outside, or refuses it. May
     * be NULL. */
    wabc_status (*add_echoes)(const void *state, wabc_echo waves[WABC_MAX_ECHOES], int *count);

    const struct wabc_point_slots *point_slots; /* private to the library */
} wabc_boundary_type;

/* Makes the type's name available to specs, in all threads. The table is copied; the strings and
 * options that it points to must last as long as the program. A name can be taken only once. */
WABC_API wabc_status wabc_boundary_register(const wabc_boundary_type *type);

/* Services ----------------------------------------------------------------------------------- */

/* Records the sentence for wabc_last_error and returns `status`. */
WABC_API wabc_status wabc_fail(wabc_status status, const char *format, ...) WABC_PRINTF(2, 3);

/* Shows `count` consecutive values as one piece. */
WABC_API void wabc_show_array(int64_t key, void *data, int64_t count, wabc_piece_fn visit,
                              void *context);

/* Zeroed memory for `count` items, aligned to 64 bytes. On failure it records a message, for the
 * caller to return WABC_NO_MEMORY, and gives NULL. */
WABC_API void *wabc_allocate(int64_t count, size_t item_size);
WABC_API void wabc_free(void *memory);

#endif
