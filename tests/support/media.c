#include "support/media.h"

#include <string.h>

#include "common/support.h"

/* Fitted by least squares for kh < 2, and staggered ones with a larger far weight than Taylor's. */
static const double fitted[] = {-3.01431028, 1.739590677, -0.279729289, 0.053988784, -0.006695032},
                    fitted_staggered[] = {1.1965, -0.0788, 0.00803};

const medium_problem media[] = {
    {"order 2", BY_LEAPFROG, 2, .share = 0.99},
    {"density", BY_LEAPFROG, 2, .grain = 3, .slowing = 0.4, .weighting = 3},
    {"staggered density", BY_STAGGERING, 8, .grain = 1, .slowing = 0.3, .weighting = 1},
    {"friction", BY_LEAPFROG, 2, .friction = 0.00628},
    {"relaxation", BY_STAGGERING, 2, .quality = 50},
    {"varying loss", BY_STAGGERING, 4, .grain = 3, .slowing = 0.3, .weighting = 1, .friction = 0.2,
     .quality = 10, .loss_varies = true},
    {"spacing", BY_LEAPFROG, 2, .grain = 1, .stretching = 1},
    {"staggered spacing", BY_STAGGERING, 6, .grain = 4, .weighting = 0.5, .stretching = 0.5},
    {"order 12", BY_LEAPFROG, 12, .grain = 3, .slowing = 0.3},
    {"order 16", BY_LEAPFROG, 16, .share = 0.99},
    {"staggered 16", BY_STAGGERING, 16, .share = 0.95},
    {"weights", BY_LEAPFROG, 8, .weights = fitted},
    {"staggered weights", BY_STAGGERING, 6, .weights = fitted_staggered, .grain = 3,
     .weighting = 1},
    {"isotropic", BY_ISOTROPIC, 2, .pairs = 1.0 / 6, .triple = 1.0 / 30, .grain = 2,
     .slowing = 0.3},
    {"marginal isotropic", BY_ISOTROPIC, 2, .pairs = 1.0 / 6, .triple = 1.0 / 48, .share = 0.99},
    {"wideband", BY_ISOTROPIC, 2, .pairs = 0.25, .triple = 1.0 / 16, .share = 0.999},
    {"modified", BY_MODIFIED, 4, 2, .share = 0.99},
    {"modified in a medium", BY_MODIFIED, 8, 4, .grain = 1, .slowing = 0.4},
    {"plane wave", BY_LEAPFROG, 4, .has_plane_wave = true},
    {"stages", BY_STAGES, 10, .share = 0.6},
    {"lossy stages", BY_STAGES, 2, .grain = 3, .weighting = 1, .friction = 0.05, .quality = 20,
     .share = 0.6},
};
const int medium_count = COUNT(media);

medium_problem medium_on_box(int index, int ndim) {
    medium_problem problem = media[index];
    problem.ndim = ndim;
    problem.share = problem.share > 0 ? problem.share : 0.85;
    for (int axis = 0; axis < ndim; axis++) {
        problem.nodes[axis] = (ndim == 3 ? 11 : 21) - 2 * axis;
        problem.source[axis] = 2;
    }
    return problem;
}

medium_problem medium_named(const char *name, int ndim) {
    for (int index = 0; index < medium_count; index++)
        if (strcmp(media[index].name, name) == 0)
            return medium_on_box(index, ndim);
    die("no medium is named \"%s\"", name);
}
