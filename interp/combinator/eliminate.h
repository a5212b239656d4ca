/* Step C: every λ, and with it every variable, gives way to combinators. */
#ifndef COMBINATOR_ELIMINATE_H
#define COMBINATOR_ELIMINATE_H

#include "combinator/pure.h"
#include "engine/engine.h"

/* The result has only constants and applications. */
const Pure *eliminate(const Pure *term, Rules *rules);

#endif
