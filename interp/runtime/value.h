/*
 * A value is one 64-bit word, told apart by its low bits:
 *
 *     ..1  integer: 2n + 1
 *     000  pointer to a Function
 *     010  pointer to a Pair, plus 2
 *     110  the empty list
 *     100  false, true, and two markers that a program never sees
 *
 * As in the paper there is one kind of function, a host function from value to value.
 */
#ifndef RUNTIME_VALUE_H
#define RUNTIME_VALUE_H

#include "runtime/compiler.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint64_t Value;
_Static_assert(sizeof(void *) == sizeof(Value), "varelim needs a 64-bit machine");

enum { TAG_MASK = 7, TAG_PAIR = 2 };

#define VALUE_NIL ((Value)6)
#define VALUE_FALSE ((Value)4)
#define VALUE_TRUE ((Value)12)
#define VALUE_DUMMY ((Value)20) /* the paper's dummy_val, which forces a thunk */
#define VALUE_UNSET ((Value)28) /* in a reference that was never written */

#define INTEGER_MAX (INT64_MAX / 2)
#define INTEGER_MIN (INT64_MIN / 2)

typedef struct Function Function;
typedef Value (*Code)(const Function *self, Value argument);

/* A C closure: code, followed by whatever that code reads through `self`. */
struct Function {
    Code code;
};

typedef struct {
    Value head;
    Value tail; /* always a list */
} Pair;

ALWAYS_INLINE bool is_integer(Value value) {
    return value & 1;
}

ALWAYS_INLINE bool is_boolean(Value value) {
    return (value | (VALUE_TRUE ^ VALUE_FALSE)) == VALUE_TRUE;
}

ALWAYS_INLINE bool is_function(Value value) {
    return (value & TAG_MASK) == 0;
}

ALWAYS_INLINE bool is_pair(Value value) {
    return ((value - TAG_PAIR) & TAG_MASK) == 0;
}

ALWAYS_INLINE bool is_list(Value value) {
    return ((value - TAG_PAIR) & 3) == 0;
}

ALWAYS_INLINE Value from_integer(int64_t integer) {
    return (Value)integer * 2 + 1;
}

ALWAYS_INLINE Value from_boolean(bool boolean) {
    return boolean ? VALUE_TRUE : VALUE_FALSE;
}

ALWAYS_INLINE Value from_pointer(const void *pointer) {
    return (Value)(uintptr_t)pointer;
}

ALWAYS_INLINE int64_t as_integer(Value value) {
    return (int64_t)value >> 1;
}

ALWAYS_INLINE void *as_pointer(Value value) {
    return (void *)(uintptr_t)value; // NOLINT(performance-no-int-to-ptr): values are tagged words
}

ALWAYS_INLINE const Function *as_function(Value value) {
    return as_pointer(value);
}

ALWAYS_INLINE Pair *as_pair(Value value) {
    return as_pointer(value - TAG_PAIR);
}

#endif
