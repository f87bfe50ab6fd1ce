/* Polymorphic type inference: the paper's tables 3 and 4. */
#ifndef COMPILER_PPL_INFER_H
#define COMPILER_PPL_INFER_H

#include "compiler/ppl/syntax.h"
#include "compiler/support/diagnostics.h"

/* The most general type of a closed term, which is within LIMIT_TYPE_SIZE. NULL after errors. */
Type *ppl_infer(Diagnostics *diagnostics, const PplTerm *program);

#endif
