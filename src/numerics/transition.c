/* On the half line beyond the host, a stencil P(D) has one standing wave psi(k) for each value in
 * its band. So has the chain a D, if 4 a = -P(-4): its waves are sin((j + 1) theta). Pairing those
 * of equal value is an orthogonal map between the two, under which ghost m is the sum of W[m][j]
 * times node j of the chain:
 *
 *     sum over j of W[m][j] sin((j + 1) theta) = sqrt(a sin k sin theta) psi_m(k).
 *
 * The right side is analytic, so W falls geometrically with j and can be cut off. The chain feels
 * the host through the transpose of W, so the energy is conserved wherever the cut is. */
#include "numerics/transition.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "numerics/lapack.h"

enum { REACH = WABC_MAX_WAVE_REACH, NODES = WABC_MAX_TRANSITION };

/* Of the sine transform; and of the values that judge a cut, in the band and on either side. */
enum { ANGLES = 64, IN_BAND = 16, OUTSIDE = 4, SAMPLES = IN_BAND + 2 * OUTSIDE };

/* Every matrix here is in the corner of one of these. */
typedef struct {
    double complex at[NODES][NODES];
} matrix;

typedef struct {
    const wabc_difference *stencil;
    int reach;
    double stiffness;
    double complex lambda[REACH];
    matrix map;       /* W */
    matrix push;      /* on the chain's nodes, of the host's from its last inwards */
    matrix chain;     /* the stencils of the nodes up to the cut */
    double last_link; /* their last one's weight of the next */
    matrix outgoing, cut, work[3];
} workshop;

static void multiply(int rows, int inner, int columns, const matrix *a, const matrix *b,
                     matrix *product) {
    for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
            product->at[i][j] = 0;
            for (int n = 0; n < inner; n++)
                product->at[i][j] += a->at[i][n] * b->at[n][j];
        }
    }
}

/* To LAPACK it is the transpose, whose inverse is the transpose of the inverse. */
static wabc_status invert(int size, matrix *a) {
    lapack_int pivots[NODES];
    double complex work[NODES];
    WABC_TRY(wabc_lapack_status(
        "zgetrf", LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, size, size, a->at[0], NODES, pivots)));
    return wabc_lapack_status("zgetri", LAPACKE_zgetri_work(LAPACK_COL_MAJOR, size, a->at[0], NODES,
                                                            pivots, work, NODES));
}

/* The factor from node to node of the wave on which D is lambda. One that travels goes outwards. */
static double complex ratio_of(double complex lambda) {
    if (fabs(cimag(lambda)) < 1e-9 && creal(lambda) >= -4 && creal(lambda) <= 0)
        return cexp(-2 * I * asin(sqrt(-creal(lambda)) / 2));
    const double complex t = csqrt(lambda / (4 + lambda));
    return (1 - t) / (1 + t);
}

/* Those of the stencil's waves of that value, with the most lasting first. */
static void find_ratios(workshop *self, double value, double complex ratios[]) {
    wabc_stencil_solve(self->reach, self->stencil->polynomial, value, self->lambda);
    for (int r = 0; r < self->reach; r++) {
        const double complex ratio = ratios[r] = ratio_of(self->lambda[r]);
        if (!(cabs(ratio) <= cabs(ratios[0]))) {
            ratios[r] = ratios[0];
            ratios[0] = ratio;
        }
    }
    /* At the band's edges half of a root's digits would be lost. */
    if (value == 0 || value == -4 * self->stiffness)
        ratios[0] = value == 0 ? 1 : -1;
}

/* The coefficients of the product of the 1 - ratio z. */
static void expand(int count, const double complex ratios[], double complex product[]) {
    product[0] = 1;
    for (int r = 0; r < count; r++) {
        product[r + 1] = 0;
        for (int n = r + 1; n > 0; n--)
            product[n] -= ratios[r] * product[n - 1];
    }
}

/* The psi_m are the coefficients of 1 / ((1 - 2 z cos k + z^2) q(z)), where q has the roots of the
 * short-lived waves and |q(exp(i k))|^2 is the slope of P. */
static void add_standing_wave(workshop *self, double theta) {
    double complex ratios[REACH + 1], product[REACH + 2], q = 1;
    find_ratios(self, -4 * self->stiffness * pow(sin(theta / 2), 2), ratios);
    for (int r = 1; r < self->reach; r++)
        q *= 1 - ratios[r] * ratios[0];
    ratios[self->reach] = conj(ratios[0]);
    expand(self->reach + 1, ratios, product);
    const double slope =
        creal(wabc_stencil_slope(self->reach, self->stencil->polynomial, 2 * creal(ratios[0]) - 2));
    double wave[REACH] = {cabs(q) *
                          sqrt(self->stiffness * fabs(cimag(ratios[0])) * sin(theta) / slope)};
    for (int m = 1; m < self->reach; m++)
        for (int n = 1; n <= m; n++)
            wave[m] -= creal(product[n]) * wave[m - n];
    for (int j = 0; j < NODES; j++) {
        const double share = 2 * sin((j + 1) * theta) / ANGLES;
        for (int m = 0; m < self->reach; m++)
            self->map.at[m][j] += share * wave[m];
    }
}

static wabc_status open_workshop(const wabc_difference *stencil, workshop **shop) {
    WABC_TRY(wabc_prepare_lapack());
    workshop *self = *shop = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    self->stencil = stencil;
    self->reach = stencil->reach;
    self->stiffness = wabc_chain_stiffness(stencil);
    for (int n = 1; n < ANGLES; n++)
        add_standing_wave(self, M_PI * n / ANGLES);
    double weights[REACH + 1];
    wabc_stencil_weights(self->reach, stencil->polynomial, weights);
    for (int j = 0; j < NODES; j++)
        for (int n = 0; n < self->reach; n++)
            for (int m = 0; m + n < self->reach; m++)
                self->push.at[j][n] += self->map.at[m][j] * weights[m + n + 1];
    return WABC_OK;
}

/* The exact ghosts, from the host's nodes. By symmetry also the host's nodes, from its ghosts. */
static void find_outgoing(workshop *self, const double complex ratios[]) {
    double complex product[REACH + 1];
    expand(self->reach, ratios, product);
    for (int m = 0; m < self->reach; m++) {
        for (int n = 0; n < self->reach; n++) {
            double complex sum = m + n < self->reach ? product[m + n + 1] : 0;
            for (int back = 1; back <= m; back++)
                sum += product[back] * self->outgoing.at[m - back][n];
            self->outgoing.at[m][n] = -sum;
        }
    }
}

/* Turns `terms` into the inverse of value - chain - terms. */
static wabc_status resolve(const workshop *self, int nodes, double value, matrix *terms) {
    for (int i = 0; i < nodes; i++)
        for (int j = 0; j < nodes; j++)
            terms->at[i][j] = (i == j) * value - self->chain.at[i][j] - terms->at[i][j];
    return invert(nodes, terms);
}

/* A wave at an edge of the band barely moves, and the least flaw would reflect all of it. The last
 * node's own weight and its link are set so that the constant and the sawtooth pass exactly. */
static wabc_status cut_chain(workshop *self, int nodes) {
    const int last = nodes - 1;
    for (int i = 0; i < nodes; i++)
        for (int j = 0; j < nodes; j++)
            self->chain.at[i][j] = self->stiffness * ((i == j + 1) + (j == i + 1) - 2 * (i == j));
    double wanted[2];
    for (int edge = 0; edge < 2; edge++) {
        double complex ratios[REACH];
        find_ratios(self, -4 * self->stiffness * edge, ratios);
        find_outgoing(self, ratios);
        multiply(nodes, self->reach, self->reach, &self->push, &self->outgoing, &self->work[0]);
        multiply(nodes, self->reach, nodes, &self->work[0], &self->map, &self->work[1]);
        WABC_TRY(resolve(self, nodes, -4 * self->stiffness * edge, &self->work[1]));
        wanted[edge] = 1 / creal(self->work[1].at[last][last]);
    }
    self->chain.at[last][last] += (wanted[0] + wanted[1]) / 2;
    self->last_link = (wanted[0] - wanted[1]) / 2;
    return WABC_OK;
}

/* The host's last nodes for a source at each, if `ghosts` gives their ghosts. */
static wabc_status respond(const workshop *self, const matrix *ghosts, matrix *response) {
    multiply(self->reach, self->reach, self->reach, &self->outgoing, ghosts, response);
    for (int i = 0; i < self->reach; i++)
        for (int j = 0; j < self->reach; j++)
            response->at[i][j] = (i == j) - response->at[i][j];
    return invert(self->reach, response);
}

/* Of the lasting wave. It shows only further in, where the short-lived ones no longer hide it. */
static double find_reflection(const workshop *self, const double complex ratios[],
                              const matrix *response) {
    const int reach = self->reach;
    double complex miss[REACH] = {0}, source[REACH] = {0}, sieve[REACH], echo = 0, unit = 0;
    for (int m = 0; m < reach; m++)
        for (int n = 0; n < reach; n++)
            miss[m] += (self->cut.at[m][n] - self->outgoing.at[m][n]) * cpow(ratios[0], -n);
    for (int n = 0; n < reach; n++)
        for (int m = 0; m < reach; m++)
            source[n] += self->outgoing.at[n][m] * miss[m];
    expand(reach - 1, ratios + 1, sieve);
    for (int n = 0; n < reach; n++) {
        unit += sieve[reach - 1 - n] * cpow(ratios[0], n);
        for (int m = 0; m < reach; m++)
            echo += sieve[reach - 1 - n] * response->at[n][m] * source[m];
    }
    return cabs(echo / unit);
}

static wabc_status judge_value(workshop *self, double value, wabc_transition *transition) {
    const int nodes = transition->nodes, reach = self->reach;
    const double complex in_chain = ratio_of(value / self->stiffness);
    double complex ratios[REACH];
    find_ratios(self, value, ratios);
    find_outgoing(self, ratios);
    memset(self->work[0].at, 0, (size_t)nodes * sizeof *self->work[0].at);
    self->work[0].at[nodes - 1][nodes - 1] = self->last_link * in_chain;
    WABC_TRY(resolve(self, nodes, value, &self->work[0]));
    multiply(nodes, nodes, reach, &self->work[0], &self->push, &self->work[1]);
    multiply(reach, nodes, reach, &self->map, &self->work[1], &self->cut);
    WABC_TRY(respond(self, &self->outgoing, &self->work[0]));
    WABC_TRY(respond(self, &self->cut, &self->work[1]));
    double size = 0, error = 0;
    for (int n = 0; n < reach * reach; n++) {
        const double complex exact = self->work[0].at[n / reach][n % reach];
        size += pow(cabs(exact), 2);
        error += pow(cabs(self->work[1].at[n / reach][n % reach] - exact), 2);
    }
    error = sqrt(error / size);
    if (cabs(ratios[0]) > 0.5 && !isnan(error))
        error = fmax(error, find_reflection(self, ratios, &self->work[1]));
    transition->error = isnan(error) ? INFINITY : fmax(transition->error, error);
    if (cabs(in_chain) < 0.99)
        transition->pace = fmin(transition->pace, log(cabs(ratios[0])) / log(cabs(in_chain)));
    return WABC_OK;
}

/* Those outside lie from 1 / 64 of the band's width to all of it away. Beyond, the error falls. */
static double sample_value(double band, int n) {
    if (n < IN_BAND)
        return -band * pow(sin(M_PI / 2 * (n + 0.5) / IN_BAND), 2);
    const double distance = band / pow(4, (n - IN_BAND) % OUTSIDE);
    return n < IN_BAND + OUTSIDE ? distance : -band - distance;
}

static wabc_status find_fewest(workshop *self, double most_error, wabc_transition *transition) {
    for (int nodes = self->reach + 1; nodes <= NODES && !transition->nodes; nodes++) {
        wabc_transition trial = {nodes, self->stiffness, .pace = 1};
        WABC_TRY(cut_chain(self, nodes));
        for (int n = 0; n < SAMPLES && trial.error <= most_error; n++)
            WABC_TRY(judge_value(self, sample_value(4 * self->stiffness, n), &trial));
        if (trial.error <= most_error)
            *transition = trial;
    }
    return WABC_OK;
}

wabc_status wabc_transition_choose(const wabc_difference *stencil, double most_error,
                                   wabc_transition *transition) {
    *transition = (wabc_transition){0};
    workshop *self = NULL;
    WABC_TRY(open_workshop(stencil, &self));
    const wabc_status status = find_fewest(self, most_error, transition);
    wabc_free(self);
    return status;
}

/* The ghosts take the place of the chain's first nodes. */
static wabc_status change_basis(workshop *self, int nodes, wabc_transition_weights *weights) {
    const int reach = self->reach;
    matrix *basis = &self->map, *inverse = &self->cut, *own = &self->work[1],
           *host = &self->work[2];
    WABC_TRY(cut_chain(self, nodes));
    for (int j = reach; j < nodes; j++)
        basis->at[j][j] = 1;
    *inverse = *basis;
    WABC_TRY(invert(nodes, inverse));
    multiply(nodes, nodes, nodes, &self->chain, inverse, &self->work[0]);
    multiply(nodes, nodes, nodes, basis, &self->work[0], own);
    multiply(nodes, nodes, reach, basis, &self->push, host);
    for (int j = 0; j < nodes; j++) {
        double *row = weights->of_node[j] + reach;
        for (int n = -reach; n < nodes; n++)
            row[n] = creal(n < 0 ? host->at[j][-1 - n] : own->at[j][n]);
        row[nodes] = creal(basis->at[j][nodes - 1]) * self->last_link;
    }
    return WABC_OK;
}

wabc_status wabc_transition_find_weights(const wabc_difference *stencil, int nodes,
                                         wabc_transition_weights *weights) {
    workshop *self = NULL;
    WABC_TRY(open_workshop(stencil, &self));
    const wabc_status status = change_basis(self, nodes, weights);
    wabc_free(self);
    return status;
}
