#include "runtime/store.h"

#include "runtime/error.h"
#include "runtime/heap.h"

Reference *store_reference(Store *store, const char *name) {
    Reference *reference = table_get(&store->references, name);
    if (reference == NULL) {
        reference = HEAP_NEW(Reference, .value = VALUE_UNSET, .name = name);
        table_set(&store->references, name, reference);
    }
    return reference;
}

void store_unset(const Reference *reference) {
    error_raise(VARELIM_RUN_ERROR, "!%.200s: the reference is read before any write",
                reference->name);
}
