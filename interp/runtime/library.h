/* The names that every program starts with. */
#ifndef RUNTIME_LIBRARY_H
#define RUNTIME_LIBRARY_H

#include "runtime/primitive.h"
#include "runtime/table.h"

#include <stdio.h>

/* A value that the host provides. */
typedef struct {
    const char *name;
    Value value;
    Primitive primitive; /* PRIMITIVE_NONE for most */
} Builtin;

/* Where `print` writes. */
extern FILE *library_output;

/* From name to Builtin, operators included. */
const Table *library_builtins(void);

#endif
