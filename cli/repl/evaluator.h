/* Evaluates a session's expressions. Each becomes a layer: an image that extends the one below,
 * with native code of its own. The lowest layer is the script's. See prts/session.h. */
#ifndef CLI_REPL_EVALUATOR_H
#define CLI_REPL_EVALUATOR_H

#include "cli/repl/workspace.h"

typedef struct Evaluator Evaluator;

/* The workspace and the options must outlive it, and stay as they are. */
Evaluator *evaluator_create(const Workspace *workspace, const Options *options);
void evaluator_destroy(Evaluator *evaluator);

typedef enum Verdict {
    VERDICT_REJECTED, /* by the compiler */
    VERDICT_STOPPED,  /* by an error or by Ctrl-C */
    VERDICT_COMPLETE,
} Verdict;

typedef struct Evaluation {
    Verdict verdict;
    char *numeral; /* if the value is a number: exactly that, for the caller to free */
} Evaluation;

/* Prints the value on a line, or reports why not. With `counts`, says what that took. */
Evaluation evaluator_run(Evaluator *evaluator, const char *expression, LanguageSession session,
                         bool counts);

#endif
