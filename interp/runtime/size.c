#include "runtime/size.h"

#include <stdio.h>

SizeText size_text(size_t bytes) {
    static const char *const units[] = {"", "K", "M", "G"};
    size_t unit = 0;
    while (unit < 3 && bytes != 0 && bytes % KIB == 0) {
        bytes /= KIB;
        unit++;
    }
    SizeText size;
    snprintf(size.text, sizeof size.text, "%zu%s", bytes, units[unit]);
    return size;
}
