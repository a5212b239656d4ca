/* Sizes in bytes, written as the command line takes them. */
#ifndef RUNTIME_SIZE_H
#define RUNTIME_SIZE_H

#include <stddef.h>

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)
#define GIB ((size_t)1 << 30)

typedef struct {
    char text[24];
} SizeText;

/* Like "512M", in the largest unit that is exact. */
SizeText size_text(size_t bytes);

#endif
