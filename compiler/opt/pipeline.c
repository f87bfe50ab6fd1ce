#include "compiler/opt/pipeline.h"

#include "compiler/core/check.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/passes.h"

#include <string.h>

const char *opt_pass_name(unsigned index) {
    return index == 0 ? "constants" : NULL;
}

const char *opt_run(Program *program, const OptOptions *options) {
    static Pass *const passes[] = {pass_dependencies, pass_constants, pass_lift_all,
                                   pass_wrappers,     pass_normalise, pass_suspend};
    Optimiser optimiser = {program, NULL};
    memset(program->roles, 0, sizeof program->roles);
    graph_refresh(program);
    const char *fault = options->check ? core_check(program) : NULL;
    for (unsigned i = 0; !fault && options->stop == OPT_STAGE_LIFTED && i < 6; i++) {
        passes[i](&optimiser);
        graph_refresh(program);
        fault = options->check ? core_check(program) : NULL;
    }
    return fault;
}
