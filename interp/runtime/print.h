/* Values as text: in the output, and in the messages of run-time errors. */
#ifndef RUNTIME_PRINT_H
#define RUNTIME_PRINT_H

#include "runtime/value.h"

#include <stdio.h>

/* Writes the value and a newline. Raises if the write fails. */
void print_line(Value value, FILE *stream);

typedef struct {
    char text[96];
} Excerpt;

/* The start of the value's text, with "..." if there is more. */
Excerpt print_excerpt(Value value);

/* Raises "OPERATION: expected EXPECTED, got VALUE". */
COLD _Noreturn void print_type_error(const char *operation, const char *expected, Value value);

#endif
