/* Has varelim's command line and a cost that tests can set, and builds in a moment. */
#include "knobs.c"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int main(int count, char **arguments) {
    AT_START;
    if (count > 1 && strcmp(arguments[1], "run") != 0)
        return fputs(ENGINES, stdout) == EOF;
    for (volatile long step = 0; step < STEPS; step++)
        continue;
    BEFORE_ANSWER;
    puts(ANSWER);
    fputs("{\"term_size\": 9, \"bytes_allocated\": 64, \"rules\": {}, "
          "\"combinators\": {" COMBINATORS "}}\n",
          stderr);
    return 0;
}
