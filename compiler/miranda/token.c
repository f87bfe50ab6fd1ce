#include "compiler/miranda/token.h"

const TokenInfo token_info[TOKEN_COUNT] = {
#define TOKEN(id, spelling) {spelling, 0, GROUPING_NONE, NULL},
#define OPERATOR(id, spelling, power, grouping, type) {spelling, power, GROUPING_##grouping, type},
#include "compiler/miranda/tokens.def"
#undef TOKEN
#undef OPERATOR
};
