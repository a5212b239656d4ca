#include "varelim.h"

#include <gc.h>

#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "gcc " __VERSION__
#endif

/* The Makefile defines VARELIM_VERSION and VARELIM_FLAGS. */
const char *varelim_version(void) {
    static char text[sizeof(VARELIM_VERSION COMPILER VARELIM_FLAGS) + 64];
    unsigned libgc = GC_get_version();
    snprintf(text, sizeof text, "varelim %s\ncompiler: %s\nflags: %s\nlibgc: %u.%u.%u",
             VARELIM_VERSION, COMPILER, VARELIM_FLAGS, libgc >> 16, libgc >> 8 & 0xFF,
             libgc & 0xFF);
    return text;
}
