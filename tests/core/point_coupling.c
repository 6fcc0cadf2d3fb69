/* What the zone and face couplings do for every boundary: variables, layouts, checkpoints, memory
 * and threads. Their physics is tested in boundary/zone.c and boundary/patch.c. */
#include "support/cloud.h"
#include "support/testing.h"

static const cloud_setup setups[] = {
    {2, "pml", .has_mean = true},
    {1, "pml", .has_mean = true},
    {3, "pml mean=declared", .has_mean = false},
    {2, "pml", "sponge", .has_mean = true},
    {3, "sponge", .has_mean = true},
    {2, "characteristic", .is_patch = true, .has_mean = true},
    {3, "characteristic hold=mass-flow", .is_patch = true},
    {1, "far-field", .is_patch = true},
    {2, "pml", .has_running_mean = true},
    {2, "sponge", .has_mean = true, .has_running_mean = true},
    {3, "pml", "sponge", .has_mean = false},
    {3, "pml", .shape = CLOUD_FITTED},
    {2, "pml", .shape = CLOUD_PASSAGE},
};
enum { LINEAR_SETUPS = 8 };

static cloud run(cloud_setup setup, int steps) {
    cloud self;
    assert_ok(cloud_create(&setup, &self));
    for (int step = 0; step < steps; step++)
        assert_ok(cloud_step(&self, 0.1));
    return self;
}

static double difference_from_primitive(cloud_setup setup) {
    cloud own = run(setup, 10),
          plain = run((cloud_setup){setup.ndim, setup.spec, setup.y_spec, setup.is_patch,
                                    setup.has_mean, setup.has_running_mean, WABC_PRIMITIVE,
                                    .loudness = setup.loudness, .shape = setup.shape},
                      10);
    const double difference = cloud_difference(&own, &plain);
    cloud_destroy(&own);
    cloud_destroy(&plain);
    return difference;
}

/* The gradients here are differences, which are good to 1e-8. */
START_TEST(all_variables_give_the_same)
{
    cloud_setup setup = setups[_i];
    setup.variables = WABC_CONSERVATIVE;
    assert_between(difference_from_primitive(setup), 0, 1e-7);
    setup.primitive_gradients = true;
    assert_between(difference_from_primitive(setup), 0, 1e-7);

    setup = setups[_i];
    setup.variables = WABC_PERTURBATIONS;
    setup.loudness = 1e-6;
    setup.has_mean &= !setup.is_patch; /* whose slopes are not known, and would not be small */
    if (_i < LINEAR_SETUPS)
        assert_between(difference_from_primitive(setup), 0, 100 * setup.loudness);
}
END_TEST

START_TEST(all_layouts_give_the_same)
{
    cloud_setup setup = setups[_i];
    setup.variables = WABC_PRIMITIVE;
    setup.interleaved = setup.reversed = true;
    assert_between(difference_from_primitive(setup), 0, 1e-12);
    for (int interleaved = 0; interleaved < 2; interleaved++) {
        setup.single = true;
        setup.interleaved = interleaved;
        assert_between(difference_from_primitive(setup), 1e-9, 20 * FLT_EPSILON / 0.01);
    }
}
END_TEST

/* On a line with no memory yet the terms are -sigma u for a sponge, and nothing inside. */
START_TEST(only_points_between_the_boxes_are_touched)
{
    const double points[] = {-2.5, -2, -1.5, -1, 0, 1, 1.001, 2, 3, 3.5},
                 depths[] = {0, 1, 0.5, 0, 0, 0, 0, 0.5, 1, 0};
    const double lengths[] = {-1, 4, 1, 0, -1, -1, 0, 1, 2, -INFINITY},
                 radial[] = {0.75, 0.5, 0.25, 0, 0, 0, 0, 0.5, 1, 0};
    const wabc_flow flow = {.size = sizeof flow, .gamma = 1.4, .density = 1, .pressure = 1};
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(
        _i == 0
            ? wabc_grid_create_zone(1, 10, points, (double[]){-1, 1}, (double[]){-2, 3}, 2, &grid)
        : _i == 1 ? wabc_grid_create_shaped_zone(1, 10, points, lengths, 2, 2, &grid)
                  : wabc_grid_create_round_zone(1, 10, points, (double[]){0}, 1, 3, 2, &grid));
    assert_ok(wabc_scheme_create_euler(grid, &flow, 0.1, WABC_RK4, &scheme));
    assert_ok(attach_spec(scheme, "sponge strength=2", WABC_ALL_SIDES));
    double u[10], rates[3][10] = {{0}};
    for (int n = 0; n < 10; n++)
        u[n] = (_i == 2 ? radial : depths)[n] > 0 ? 3 : NAN;
    assert_ok(wabc_scheme_add_rates(scheme, 0, (const double *[]){u, u, u}, NULL,
                                    (double *[]){rates[0], rates[1], rates[2]}, NULL, NULL));
    for (int n = 0; n < 30; n++)
        assert_between(rates[n / 10][n % 10] + 6 * pow((_i == 2 ? radial : depths)[n % 10], 2),
                       -1e-15, 1e-15);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

static wabc_status copy_checkpoint(const cloud *from, cloud *to) {
    size_t size = 0;
    wabc_status status = wabc_scheme_get_checkpoint_size(from->scheme, &size);
    void *bytes = allocate((int64_t)size, 1);
    status = status ? status : wabc_scheme_save(from->scheme, cloud_state(from), bytes, size);
    status = status ? status : wabc_scheme_load(to->scheme, cloud_state(to), bytes, size);
    cloud_take_state(to);
    to->time = from->time;
    free(bytes);
    return status;
}

/* The restarted host lists its points the other way round. Without the checkpoint it differs. */
START_TEST(a_restart_has_the_bits_of_an_unbroken_run)
{
    cloud_setup setup = setups[_i % COUNT(setups)];
    setup.variables = WABC_PRIMITIVE;
    setup.keeper = _i / COUNT(setups);
    setup.single = setup.ndim == 3;
    cloud unbroken = run(setup, 7);
    setup.reversed = true;
    cloud restarted = run(setup, 2), fresh = run(setup, 0);
    assert_ok(copy_checkpoint(&unbroken, &restarted));
    fresh.time = unbroken.time;
    for (int step = 0; step < 3; step++)
        for (int which = 0; which < 3; which++)
            assert_ok(cloud_step((cloud *[]){&unbroken, &restarted, &fresh}[which], 0.07));
    assert_between(cloud_difference(&restarted, &unbroken), 0, setup.single ? 1e-4 : 1e-13);
    const bool has_state =
        setup.has_running_mean || !(strstr(setup.spec, "sponge") || strstr(setup.spec, "far"));
    assert_between(cloud_difference(&fresh, &unbroken), has_state ? 1e-3 : 0, INFINITY);

    assert_ok(wabc_scheme_reset(restarted.scheme));
    memset(restarted.state, 0, (size_t)restarted.state_size * sizeof(double));
    restarted.time = 0;
    cloud_destroy(&unbroken);
    setup.reversed = false;
    unbroken = run(setup, 1);
    assert_ok(cloud_step(&restarted, 0.1));
    assert_between(cloud_difference(&restarted, &unbroken), 0, 1e-13);
    cloud_destroy(&unbroken);
    cloud_destroy(&restarted);
    cloud_destroy(&fresh);
}
END_TEST

START_TEST(twin_points_need_numbers_to_move)
{
    cloud_setup setup = {2, "pml", .doubled = true, .numbered = _i};
    cloud saved = run(setup, 5), same = run(setup, 0);
    setup.reversed = true;
    cloud moved = run(setup, 0);
    assert_ok(copy_checkpoint(&saved, &same));
    if (_i)
        assert_ok(copy_checkpoint(&saved, &moved));
    else
        assert_fails(copy_checkpoint(&saved, &moved), WABC_BAD_CHECKPOINT, "the grid differs");
    cloud *restarted = _i ? &moved : &same;
    assert_ok(cloud_step(&saved, 0.1));
    assert_ok(cloud_step(restarted, 0.1));
    assert_between(cloud_difference(restarted, &saved), 0, 1e-13);
    cloud_destroy(&saved);
    cloud_destroy(&same);
    cloud_destroy(&moved);
}
END_TEST

START_TEST(any_allocation_may_fail_and_stepping_makes_none)
{
    cloud_setup setup = setups[(int[]){0, 5, 8, 11, 12}[_i]];
    setup.variables = WABC_CONSERVATIVE;
    setup.keeper = _i;
    setup.numbered = true;
    wabc_status status = WABC_NO_MEMORY;
    for (failing_allocation = 0; status != WABC_OK; failing_allocation++) {
        cloud self;
        allocation_count = 0;
        status = cloud_create(&setup, &self);
        status = status ? status : copy_checkpoint(&self, &self);
        const long before = allocation_count;
        if (before > failing_allocation)
            assert_fails(status, WABC_NO_MEMORY, "could not allocate");
        else
            assert_ok(status ? status : cloud_step(&self, 0.1));
        ck_assert_int_eq(allocation_count, before);
        cloud_destroy(&self);
    }
}
END_TEST

/* The fault is at the last point, so that every other batch has been worked on by then. */
START_TEST(a_bad_value_is_named_and_changes_nothing)
{
    static const struct {
        int field; /* from 6 on, a gradient */
        double value;
        const char *words;
    } faults[] = {{1, NAN, "a field is NaN or infinite at"},
                  {5, INFINITY, "a field is NaN or infinite at"},
                  {0, -1, "the density is not positive at"},
                  {4, 0, "the pressure is not positive at"},
                  {6 + 8, NAN, "a gradient is NaN or infinite at"}};
    const cloud_setup setup = {3, _i % 2 ? "outflow" : "pml", .is_patch = _i % 2,
                               .variables = _i / 2 % 2 ? WABC_CONSERVATIVE : WABC_PRIMITIVE,
                               .keeper = _i / 4};
    cloud own = run(setup, 3), twin = run(setup, 3);
    ck_assert_int_gt(own.count, WABC_BATCH_POINTS);
    for (int n = 0; n < COUNT(faults); n++) {
        cloud_fill(&own, own.time);
        own.fields[cloud_place(&own, own.count - 1, faults[n].field)] = faults[n].value;
        assert_fails(cloud_call(&own, own.time), WABC_BAD_ARGUMENT, faults[n].words);
        ck_assert_ptr_nonnull(strstr(wabc_last_error(), _i % 2 ? "face 1727" : "point 1727"));
        for (int64_t k = 0; k < own.count * own.field_count; k++)
            assert_between(own.out[k], 1, 1);
        ck_assert_mem_eq(own.rate, twin.rate, (size_t)own.state_size * sizeof(double));
    }
    assert_ok(cloud_step(&own, 0.1));
    assert_ok(cloud_step(&twin, 0.1));
    assert_between(cloud_difference(&own, &twin), 0, 0);
    cloud_destroy(&own);
    cloud_destroy(&twin);
}
END_TEST

/* Points are read four at a time, singly, in place or through a stride, and fields in groups. */
START_TEST(no_way_of_reading_lets_infinity_pass)
{
    const int ndim = 1 + (_i > 0);
    const cloud_setup setup = {ndim, "pml", .variables = WABC_CONSERVATIVE, .interleaved = _i == 2,
                               .single = _i == 3};
    cloud own = run(setup, 0);
    const int64_t size = own.count * own.field_count;
    int64_t failures = 0;
    cloud_fill(&own, 0);
    for (int64_t n = 0; n < (1 + ndim) * size; n++) {
        double *value = n < size ? &own.fields[n] : &own.gradients[n - size];
        const double sound = *value;
        *value = INFINITY;
        const wabc_status status = cloud_call(&own, 0);
        if (status != WABC_OK)
            assert_fails(status, WABC_BAD_ARGUMENT, n < size ? "a field is" : "a gradient is");
        failures += status != WABC_OK;
        *value = sound;
    }
    /* Two points along each axis are in no zone of that axis. A side reads the slopes along itself.
     */
    const int64_t inner = 1 << ndim,
                  in_one_axis = (ndim - 1) * own.count / CLOUD_SIDE * (CLOUD_SIDE - 2);
    ck_assert_int_eq(failures, own.field_count * (own.count - inner + ndim * in_one_axis));
    cloud_destroy(&own);
}
END_TEST

static void relax_evenly(const void *state, const wabc_batch *batch) {
    for (int f = 0; f < *(const int *)state; f++)
        for (int i = 0; i < batch->count; i++)
            batch->out[f][i] = -2 * pow(batch->depth[0][i], 2) * batch->departure[f][i];
}

static wabc_status count_fields(const wabc_site *site, void **state) {
    *state = wabc_allocate(1, sizeof(int));
    *(int *)*state = site->field_count;
    return WABC_OK;
}

START_TEST(a_plug_in_gets_every_kind_of_host)
{
    assert_ok(wabc_boundary_register(&(wabc_boundary_type){.size = sizeof(wabc_boundary_type),
                                                           .name = "mine",
                                                           .help = "a sponge",
                                                           .geometries = WABC_ZONE,
                                                           .physics = WABC_EULER,
                                                           .setup = count_fields,
                                                           .find_terms = relax_evenly}));
    cloud own = run((cloud_setup){1, "mine", .has_mean = true, .variables = WABC_CONSERVATIVE,
                                  .interleaved = true, .single = true},
                    2),
          built_in = run(
              (cloud_setup){1, "sponge strength=2", .has_mean = true, .variables = WABC_PRIMITIVE},
              2);
    assert_between(cloud_difference(&own, &built_in), 0, 20 * FLT_EPSILON / 0.01);
    cloud_destroy(&own);
    cloud_destroy(&built_in);
}
END_TEST

void point_coupling_tests(TCase *quick, TCase *slow) {
    (void)slow;
    add_table_test(quick, all_variables_give_the_same, setups);
    add_table_test(quick, all_layouts_give_the_same, setups);
    tcase_add_loop_test(quick, only_points_between_the_boxes_are_touched, 0, 3);
    tcase_add_loop_test(quick, a_restart_has_the_bits_of_an_unbroken_run, 0, 5 * COUNT(setups));
    tcase_add_loop_test(quick, twin_points_need_numbers_to_move, 0, 2);
    tcase_add_loop_test(quick, any_allocation_may_fail_and_stepping_makes_none, 0, 5);
    tcase_add_loop_test(quick, a_bad_value_is_named_and_changes_nothing, 0, 16);
    tcase_add_loop_test(quick, no_way_of_reading_lets_infinity_pass, 0, 4);
    tcase_add_test(quick, a_plug_in_gets_every_kind_of_host);
}
