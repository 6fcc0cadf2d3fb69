#include <waveabc/version.h>

#define SPELL(major, minor, patch) #major "." #minor "." #patch
#define SPELL_VALUES(major, minor, patch) SPELL(major, minor, patch)

const char *wabc_version_text(void) {
    return SPELL_VALUES(WABC_VERSION_MAJOR, WABC_VERSION_MINOR, WABC_VERSION_PATCH);
}
