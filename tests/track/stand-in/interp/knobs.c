/* Tests edit these lines. */
#define ENGINES "classical\n"
#define STEPS 500000
#define ANSWER "7"
#define COMBINATORS "\"S\": 3, \"K\": 2"
#define AT_START
#define BEFORE_ANSWER
