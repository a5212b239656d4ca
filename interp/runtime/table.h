/* A hash table from text to pointers, on the collected heap. A zeroed Table is empty. */
#ifndef RUNTIME_TABLE_H
#define RUNTIME_TABLE_H

#include <stddef.h>

typedef struct {
    const char *key; /* NULL in a free entry */
    void *value;
} TableEntry;

typedef struct {
    TableEntry *entries;
    size_t capacity;
    size_t count;
} Table;

/* The key's value, or NULL. */
void *table_get(const Table *table, const char *key);

/* The table keeps `key` itself, not a copy. */
void table_set(Table *table, const char *key, void *value);

#endif
