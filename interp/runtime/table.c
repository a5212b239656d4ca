#include "runtime/table.h"

#include "runtime/heap.h"

#include <string.h>

/* FNV-1a. */
static size_t hash(const char *key) {
    uint64_t hash = UINT64_C(14695981039346656037);
    for (; *key != '\0'; key++)
        hash = (hash ^ (unsigned char)*key) * UINT64_C(1099511628211);
    return hash ^ (hash >> 32);
}

static TableEntry *find(const Table *table, const char *key) {
    for (size_t index = hash(key);; index++) {
        TableEntry *entry = &table->entries[index & (table->capacity - 1)];
        if (entry->key == NULL || strcmp(entry->key, key) == 0)
            return entry;
    }
}

static void grow(Table *table) {
    Table larger = {.capacity = table->capacity == 0 ? 16 : 2 * table->capacity,
                    .count = table->count};
    larger.entries = heap_allocate(larger.capacity * sizeof(TableEntry));
    for (size_t index = 0; index < table->capacity; index++)
        if (table->entries[index].key != NULL)
            *find(&larger, table->entries[index].key) = table->entries[index];
    *table = larger;
}

void *table_get(const Table *table, const char *key) {
    return table->count == 0 ? NULL : find(table, key)->value;
}

void table_set(Table *table, const char *key, void *value) {
    if (2 * table->count >= table->capacity)
        grow(table);
    TableEntry *entry = find(table, key);
    table->count += entry->key == NULL;
    *entry = (TableEntry){key, value};
}
