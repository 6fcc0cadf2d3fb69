#include "core/points/course.h"

#include "gas/fluid.h"
#include "grid/zone/fit.h"

/* A step that is cut short, to meet a time of output, must not change the zone. So the pace falls
 * only by this share of each step. */
static const double easing_of_pace = 0.02;

/* The streams are surveyed whenever sound has crossed this share of the zone, and then go this
 * share of the way to what is found. */
static const double crossings_between_surveys = 0.5, share_believed = 0.25;

/* A zone settles from when the average size of its notes passes the first, until that falls below
 * the second. Pulses and turbulence leave less. */
static const double unsettled_note = 0.5, settled_note = 0.3;

/* Of the declared speed of sound. Sums of whole numbers do not depend on the decomposition. */
static const double quantum = 0x1p-18, largest_speed = 64;

enum { WEIGHT, SPEED, SOUND, SWIRL, SUMS };

typedef struct {
    uint64_t sums[WABC_MAX_CAPS][SUMS];
    double waves[WABC_MAX_CAPS][2]; /* the fastest sound outwards, and inwards */
} survey;

_Static_assert(WABC_MAX_CAPS *SUMS <= WABC_SURVEY_WORDS, "the sums must fit their room");

static void add_over_ranks(const wabc_scheme *scheme, int64_t count, uint64_t words[]) {
    wabc_link_sum_in(scheme->site.link, scheme->points.ranks, scheme->arrangement.work.survey_room,
                     count, words);
}

static void survey_batch(const wabc_batch_job *job, double unit, survey *self) {
    const wabc_site *site = &job->scheme->site;
    const wabc_point_set *set = site->points->set;
    const int cap = wabc_cap_of(job->plan->sides);
    wabc_batch batch;
    if (cap < 0 || !wabc_batch_load(job, NULL, &batch))
        return;
    for (int i = 0; i < batch.count; i++) {
        double values[SUMS] = {0}, square = 0;
        for (int axis = 0; axis < site->ndim; axis++) {
            values[SPEED] += set->zone.slabs[cap].frame[0][axis] * batch.flow[1 + axis][i];
            square += batch.flow[1 + axis][i] * batch.flow[1 + axis][i];
        }
        values[SOUND] = batch.squared_sound
                            ? sqrt(batch.squared_sound[i])
                            : wabc_sound_speed(wabc_fluid_of(site->flow), batch.flow[0][i],
                                               batch.flow[site->ndim + 1][i]);
        values[SWIRL] = sqrt(fabs(square - values[SPEED] * values[SPEED]));
        const uint64_t weight = wabc_zone_weight_at(set, job->plan->first + i);
        self->sums[cap][WEIGHT] += weight;
        for (int n = SPEED; n < SUMS; n++)
            self->sums[cap][n] +=
                weight * (uint64_t)llrint(
                             fmax(-largest_speed, fmin(values[n] / unit, largest_speed)) / quantum);
        for (int way = 0; way < 2; way++)
            self->waves[cap][way] =
                fmax(self->waves[cap][way], values[SOUND] + (1 - 2 * way) * values[SPEED]);
    }
}

static void survey_streams(const wabc_scheme *scheme, const wabc_point_call *call,
                           wabc_zone_course *course) {
    const wabc_point_set *set = scheme->site.points->set;
    const wabc_point_call gas_alone = {call->time, call->single, .fields = call->fields};
    const double unit = scheme->points.view.usual_sound;
    survey found = {0};
    for (int64_t b = 0; b < set->batch_count; b++) {
        const wabc_batch_job job = wabc_job_of(scheme, &gas_alone, b, 0);
        survey_batch(&job, unit, &found);
    }
    wabc_link_most(scheme->site.link, 2L * set->zone.cap_count, *found.waves);
    add_over_ranks(scheme, (int64_t)SUMS * set->zone.cap_count, *found.sums);
    for (int cap = 0; cap < set->zone.cap_count; cap++) {
        const uint64_t *sums = found.sums[cap];
        wabc_stream *own = &course->streams[cap];
        if (sums[SOUND] == 0)
            continue;
        const double share = own->sound > 0 ? share_believed : 1,
                     per_sum = quantum * unit / (double)sums[WEIGHT];
        own->speed += share * ((double)(int64_t)sums[SPEED] * per_sum - own->speed);
        own->sound += share * ((double)sums[SOUND] * per_sum - own->sound);
        own->swirl += share * ((double)sums[SWIRL] * per_sum - own->swirl);
        own->counter_wave += share * (found.waves[cap][own->speed > 0] - own->counter_wave);
    }
}

/* -1 if no boundary has notes. */
static int find_noter(const wabc_arrangement *arrangement) {
    for (int i = 0; i < arrangement->instance_count; i++) {
        const wabc_point_slots *slots = arrangement->instances[i].type->point_slots;
        if (slots && slots->has_notes && slots->has_notes(arrangement->instances[i].state))
            return i;
    }
    return -1;
}

static void survey_notes(const wabc_scheme *scheme, int noter, const double *state,
                         wabc_zone_course *course) {
    const wabc_point_set *set = scheme->site.points->set;
    const wabc_point_work *work = &scheme->arrangement.work;
    uint64_t sum = 0, count = 0;
    for (int64_t b = 0; b < set->batch_count; b++) {
        const wabc_batch_plan *plan = &set->batches[b];
        int64_t row = work->mean_rows;
        for (int i = 0; i < noter; i++)
            row += work->memory_rows[i][plan->sides];
        for (int i = 0; work->memory_rows[noter][plan->sides] && i < plan->count; i++, count++)
            sum += (uint64_t)(fmin(fabs(state[work->offsets[b] + row * plan->count + i]), 1) /
                              quantum);
    }
    uint64_t sums[] = {sum, count};
    add_over_ranks(scheme, 2, sums);
    course->is_settling =
        quantum * (double)sums[0] >
        (double)sums[1] * (course->is_settling != 0 ? settled_note : unsettled_note);
}

wabc_status wabc_course_advance(const wabc_scheme *scheme, const wabc_point_call *call,
                                const double *state, wabc_zone_course *course) {
    const wabc_points *view = &scheme->points.view;
    const bool is_first = course->phase != WABC_RUNNING;
    const double step = wabc_keeper_step_at(&scheme->arrangement.keeper, call->time);
    course->pace =
        fmax(step, course->pace - (call->time > course->time ? easing_of_pace * step : 0));
    course->time = is_first ? call->time : fmax(course->time, call->time);
    double thickest = 0;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        thickest = fmax(thickest, view->thickness[side]);
    if (!is_first && fabs(call->time - course->survey_time) * view->usual_sound <
                         crossings_between_surveys * thickest)
        return WABC_OK;
    course->survey_time = call->time;
    const int noter = find_noter(&scheme->arrangement);
    if (noter >= 0)
        survey_notes(scheme, noter, state, course);
    if (view->set->zone.cap_count > 0)
        survey_streams(scheme, call, course);
    return wabc_link_failure(scheme->site.link);
}
