/* What all boundaries of Euler hosts share. Each integrates equations of its own on a collar of
 * nodes round the host's grid, whose first nodes are the host's ghosts. The unknowns there are the
 * departures of density, velocity and pressure from the mean flow, less any incoming wave. */
#ifndef WABC_BOUNDARY_FLOW_ENGINE_H
#define WABC_BOUNDARY_FLOW_ENGINE_H

#include "collar/collar.h"
#include "gas/operator.h"
#include "grid/face.h"

/* The default of `matched` and `pml`. */
#define WABC_FLOW_TOLERANCE 1e-4

/* A law may keep a group of further unknowns, one for each field, for any set of axes. It exists
 * where all those axes are normals. Groups are numbered by their sets' bits; group 0 is the fields.
 */
enum { WABC_FLOW_GROUPS = 8 };

/* One row of a tile's lanes. */
typedef struct {
    const wabc_tile_plan *tile;
    int64_t index[3];                                    /* of its first node, in storage */
    unsigned groups;                                     /* bit g says that group g exists here */
    const double *u[WABC_FLOW_GROUPS][WABC_MAX_FIELDS];  /* with halos, if the group has levels */
    double *rate[WABC_FLOW_GROUPS][WABC_MAX_FIELDS];     /* which start at 0 */
    double *slope[WABC_FLOW_GROUPS][3][WABC_MAX_FIELDS]; /* scratch, by axis */
    const double *mean[WABC_MAX_FIELDS]; /* less the uniform flow, with halos; or all NULL */
    const double *const *local; /* likewise the gas that carries the waves here; NULL if uniform */
} wabc_flow_row;

typedef struct wabc_flow_engine wabc_flow_engine;
typedef void (*wabc_flow_law)(const wabc_flow_engine *engine, const wabc_flow_row *row);

/* A boundary's state is one allocation that starts with this. It fills in the first group. */
struct wabc_flow_engine {
    int width[WABC_MAX_SIDES];
    wabc_flow_law law;
    unsigned groups, levelled; /* bits of the groups beyond 0 that exist, and that need halos */
    unsigned omitted[WABC_FLOW_GROUPS]; /* bits of the fields that a group does without */
    bool only_drifts;                   /* a group needs no halos along its own axes */
    bool overwrites;                    /* the law needs no zeros in the rates */
    double least_damping;               /* that the stencils get, whatever the host's */
    bool subsonic_only;                 /* a supersonic node is an error */
    double stiffness;                   /* the fastest decay that the law adds */

    wabc_collar collar;
    wabc_flow flow;
    wabc_gas gas;
    double spacing[3];
    int64_t first[3]; /* this block's place in the whole grid */
    int level_count;
    wabc_line_stencil stencils[3][2]; /* along each axis, and against it */
    int face_count;
    wabc_face faces[WABC_MAX_SIDES];
    wabc_transfer probes[WABC_MAX_SIDES]; /* of the host's end nodes */
    unsigned loose_ends;                  /* bits of the sides at which the collar stops */
    double end_decay;
    bool is_axisymmetric;
    double *mean;         /* a level for each field, or NULL */
    unsigned mean_fields; /* bits of those that are not all 0 */
    bool mean_is_joined;  /* its halos have come from the other ranks */

    int64_t state_size;
    int substeps;      /* for the ghost coupling, in which the engine keeps the state */
    bool interpolates; /* between the host's levels; otherwise the new one holds for the step */
    double *arena, *levels[WABC_FLOW_GROUPS], *outgoing, *scratch, *end_nodes;
    double *incoming; /* in this call, on the nodes that pass to and from the host; or NULL */
    double *state, *work, *seen[2]; /* the host's halos at the start and the end of a step */
    size_t bytes;
};

wabc_status wabc_flow_require_subsonic(const wabc_site *site);
wabc_status wabc_flow_engine_create(const wabc_site *given, wabc_flow_engine *engine);

static inline bool wabc_flow_keeps(const wabc_flow_engine *engine, unsigned group, int f) {
    return !(engine->omitted[group] >> f & 1);
}

/* 1 if storage direction d runs along its axis, and -1 if against it. */
static inline int wabc_flow_sense(const wabc_block *block, int d) {
    return block->side[d] >= 0 && block->side[d] % 2 == 0 ? -1 : 1;
}

static inline const wabc_line_stencil *wabc_flow_stencil(const wabc_flow_engine *engine,
                                                         const wabc_block *block, int d) {
    return &engine->stencils[block->axis[d]][wabc_flow_sense(block, d) < 0];
}

/* Finds the first end node whose gas is impossible, or too fast for the boundary. It also asks
 * for the incoming wave, which may be at fault too. */
wabc_status wabc_flow_inspect(const void *state, const wabc_exchange *exchange);
wabc_status wabc_flow_fill_ghosts(void *state, const wabc_exchange *exchange);
wabc_status wabc_flow_begin_stage(void *state, const wabc_exchange *exchange);
int64_t wabc_flow_state_size(const void *state);
void wabc_flow_visit_state(void *state, wabc_piece_fn visit, void *context);
void wabc_flow_report(const void *state, int side, wabc_report *report);
void wabc_flow_destroy(void *state);

#define WABC_FLOW_HOSTS                                                                            \
    .geometries = WABC_CARTESIAN | WABC_CYLINDRICAL, .physics = WABC_EULER,                        \
    .abilities = WABC_TAKES_FLOAT | WABC_SPLITS | WABC_TAKES_ANY_FLOW

/* All but `report`. */
#define WABC_FLOW_METHODS                                                                          \
    WABC_FLOW_HOSTS, .inspect = wabc_flow_inspect, .destroy = wabc_flow_destroy,                   \
                     .visit_state = wabc_flow_visit_state, .fill_ghosts = wabc_flow_fill_ghosts,   \
                     .begin_stage = wabc_flow_begin_stage, .state_size = wabc_flow_state_size

#endif
