/* From Term to Node: each variable gives way to a position in the argument vector. */
#ifndef NARY_ELIMINATE_H
#define NARY_ELIMINATE_H

#include "engine/engine.h"
#include "nary/node.h"
#include "nary/term.h"

const Node *nary_eliminate(Term *program, Rules *rules);

#endif
