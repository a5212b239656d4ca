/* Step E: the evaluator of two cases. */
#ifndef COMBINATOR_EVALUATE_H
#define COMBINATOR_EVALUATE_H

#include "combinator/pure.h"

/*
 * The term is the paper's `m_expr`: constants and applications only. Each application is
 * evaluated once; whatever runs again is a host function by then.
 */
Value evaluate(const Pure *term);

#endif
