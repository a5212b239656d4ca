/* Finds, among candidates, the word that a mistyped one was most likely meant to be. */
#ifndef FRONT_SPELLING_H
#define FRONT_SPELLING_H

#include <stddef.h>

typedef struct {
    const char *text;
    const char *best; /* NULL until a candidate is near enough */
    size_t distance_to_beat;
} Spelling;

Spelling spelling_of(const char *text);

/* Of equally near candidates, the first stays. */
void spelling_consider(Spelling *spelling, const char *candidate);

#endif
