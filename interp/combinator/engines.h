/* The paper's scheme, expr -P-> p_expr -C-> m_expr -E-> value, with three sets of rules. */
#ifndef COMBINATOR_ENGINES_H
#define COMBINATOR_ENGINES_H

#include "engine/engine.h"

extern const Engine engine_ski;
extern const Engine engine_c1;
extern const Engine engine_c2;

#endif
