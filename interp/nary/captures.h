/* Which variables each function captures. */
#ifndef NARY_CAPTURES_H
#define NARY_CAPTURES_H

#include "engine/engine.h"
#include "nary/term.h"

/* Fills in each Lambda's captures and each Variable's uses. */
void find_captures(Term *program, Rules *rules);

#endif
