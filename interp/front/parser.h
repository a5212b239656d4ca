/* Text to `expr`. Sugar is removed and names are resolved on the way. */
#ifndef FRONT_PARSER_H
#define FRONT_PARSER_H

#include "front/expr.h"
#include "front/source.h"

/* `definitions` maps the host's names to Builtins. Raises on the first error in the text. */
Program parse(const Source *source, const Table *definitions, Store *store);

#endif
