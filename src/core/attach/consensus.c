#include "core/attach/consensus.h"

#include <math.h>
#include <string.h>

#include "core/arrangement.h"

static void take_from_leaders(const wabc_site *site, const wabc_arrangement *arrangement,
                              wabc_restart *common) {
    double leaders[WABC_MAX_SIDES];
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        leaders[side] =
            wabc_arrangement_instance_on(arrangement, site, side) ? site->link->rank : HUGE_VAL;
    wabc_link_least(site->link, WABC_MAX_SIDES, leaders);

    *common = (wabc_restart){sizeof *common, .format = WABC_CHECKPOINT_FORMAT};
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        if (leaders[side] == site->link->rank)
            common->count[side] =
                wabc_arrangement_get_choices(arrangement, site, side, common->choices[side]);
    wabc_merge_choices(site->link, common);
}

static bool dissents(const wabc_site *site, const wabc_arrangement *arrangement,
                     const wabc_restart *common, int side) {
    double own[WABC_MAX_CHOICES];
    const int count = wabc_arrangement_get_choices(arrangement, site, side, own);
    return wabc_arrangement_instance_on(arrangement, site, side) &&
           (count != common->count[side] ||
            memcmp(own, common->choices[side], (size_t)count * sizeof *own) != 0);
}

wabc_status wabc_compare_choices(const wabc_site *site, const wabc_arrangement *arrangement,
                                 wabc_restart *common, int *disputed) {
    *disputed = -1;
    if (!site->link)
        return WABC_OK;
    take_from_leaders(site, arrangement, common);
    int64_t last = 0; /* counted from 1 */
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        last = dissents(site, arrangement, common, side) ? side + 1 : last;
    wabc_link_merge(site->link, 1, &last);
    *disputed = (int)last - 1;
    return wabc_link_agree(site->link, WABC_OK);
}

void wabc_merge_choices(const wabc_link *link, wabc_restart *restart) {
    int64_t counts[WABC_MAX_SIDES];
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        counts[side] = restart->count[side];
    wabc_link_merge(link, WABC_MAX_SIDES, counts);
    wabc_link_merge(link, (int64_t)WABC_MAX_SIDES * WABC_MAX_CHOICES, restart->choices);
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        restart->count[side] = (int)counts[side];
}
