/* The paper's reference interpreter: closures and environments. */
#ifndef CLASSICAL_CLASSICAL_H
#define CLASSICAL_CLASSICAL_H

#include "engine/engine.h"

extern const Engine engine_classical;

#endif
