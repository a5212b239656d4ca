#include "runtime/closure.h"

#include "runtime/print.h"

void closure_not_a_function(Value function, Value argument) {
    error_raise(VARELIM_RUN_ERROR, "cannot apply %s to %s: it is not a function",
                print_excerpt(function).text, print_excerpt(argument).text);
}

Value closure_refill_and_retry(const Function *self, Value argument, size_t words) {
    heap_refill(words);
    return self->code(self, argument);
}
