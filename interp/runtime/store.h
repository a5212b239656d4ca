/* The store: global references, each resolved to its cell before the program runs. */
#ifndef RUNTIME_STORE_H
#define RUNTIME_STORE_H

#include "runtime/table.h"
#include "runtime/value.h"

typedef struct {
    Value value;
    const char *name;
} Reference;

typedef struct {
    Table references;
} Store;

/* The reference of that name, created unset on first mention. */
Reference *store_reference(Store *store, const char *name);

COLD _Noreturn void store_unset(const Reference *reference);

ALWAYS_INLINE Value store_get(const Reference *reference) {
    if (UNLIKELY(reference->value == VALUE_UNSET))
        store_unset(reference);
    return reference->value;
}

ALWAYS_INLINE Value store_set(Reference *reference, Value value) {
    reference->value = value;
    return value;
}

#endif
