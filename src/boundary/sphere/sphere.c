#include "boundary/sphere/sphere.h"

#include "base/error.h"
#include "boundary/sphere/shell.h"
#include "boundary/sphere/terms.h"

wabc_status wabc_sphere_create(const wabc_site *site, const wabc_sphere_law *law, void **state) {
    wabc_delegate *delegate = *state =
        wabc_delegate_to(site->surface ? &wabc_terms_engine : &wabc_shell_engine);
    if (!delegate)
        return WABC_NO_MEMORY;
    return (site->surface ? wabc_terms_create : wabc_shell_create)(site, law, &delegate->state);
}

wabc_status wabc_sphere_check(const wabc_site *site, wabc_sphere_law law) {
    return wabc_sphere_law_complete(site, &law);
}

wabc_status wabc_sphere_setup(const wabc_site *site, wabc_sphere_law law, void **state) {
    WABC_TRY(wabc_sphere_law_complete(site, &law));
    return wabc_sphere_create(site, &law, state);
}
