#include "compiler/opt/pipeline.h"

#include "compiler/core/check.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/parallel/explain.h"
#include "compiler/opt/passes.h"

/* SWITCH(ID, name, whether it relies on the simplifier). */
#define SWITCHES(SWITCH)                                                                           \
    SWITCH(SIMPLIFY, "simplify", false)                                                            \
    SWITCH(CONSTANTS, "constants", false)                                                          \
    SWITCH(LAZINESS, "laziness", false)                                                            \
    SWITCH(LOCALISE, "localise", false)                                                            \
    SWITCH(ARITY, "arity", false)                                                                  \
    SWITCH(SPECIALISE, "specialise", true)                                                         \
    SWITCH(FUSION, "fusion", true)                                                                 \
    SWITCH(SINK, "sink", false)                                                                    \
    SWITCH(LISTS, "lists", true)                                                                   \
    SWITCH(STRICTNESS, "strictness", false)                                                        \
    SWITCH(EVALUATED, "evaluated", true)                                                           \
    SWITCH(ARGUMENTS, "arguments", true)                                                           \
    SWITCH(LOOPS, "loops", true)                                                                   \
    SWITCH(SPARKS, "sparks", true)                                                                 \
    SWITCH(RESULTS, "results", true)                                                               \
    SWITCH(FLOATS, "floats", true)                                                                 \
    SWITCH(EAGER, "eager", false)                                                                  \
    SWITCH(ONCE, "once", false)

typedef enum Switch {
#define SWITCH(id, name, simplified) id,
    SWITCHES(SWITCH)
#undef SWITCH
    ALWAYS,
    UNLESS_AUTO, /* for +sparks manual and off */
} Switch;

static const struct {
    const char *name;
    bool simplified;
} switches[ALWAYS] = {
#define SWITCH(id, name, simplified) {name, simplified},
    SWITCHES(SWITCH)
#undef SWITCH
};

typedef struct Step {
    Pass *pass;
    Switch control;
    const char *name;
} Step;

/* From here on the functions are like any others. */
static void release(Program *program, Role end) {
    for (Role role = 0; role < end; role++) {
        if (program->roles[role] != NULL) {
            program->roles[role]->facts.changed = true;
            program->roles[role] = NULL;
        }
    }
}

static void release_list_roles(Optimiser *optimiser) {
    release(optimiser->program, ROLE_AHEAD);
}

static void release_roles(Optimiser *optimiser) {
    release(optimiser->program, ROLE_COUNT);
}

#define STEP(pass, control)                                                                        \
    { pass, control, #pass }
#define TIDY STEP(pass_simplify, SIMPLIFY)
#define SPECIALISATION(lift)                                                                       \
    STEP(pass_dependencies, ALWAYS), STEP(lift, ALWAYS), STEP(pass_specialise, SPECIALISE)
#define FOLDS                                                                                      \
    STEP(pass_flatten, FUSION), SPECIALISATION(pass_lift_named), TIDY, STEP(pass_flatten, FUSION), \
        TIDY, STEP(pass_fuse_left, FUSION), STEP(pass_fuse_right, FUSION), TIDY
#define UNBOXING                                                                                   \
    STEP(pass_sink, SINK), STEP(pass_strictness, STRICTNESS), TIDY,                                \
        STEP(pass_evaluated, EVALUATED), STEP(pass_arguments, ARGUMENTS), TIDY

/* Fusion runs twice, since specialising its loops brings more producers and consumers together.
 * So does strictness, which then sees into the products that the first round took apart. */
static const Step optimising[] = {
    STEP(pass_dependencies, ALWAYS),
    STEP(pass_constants, CONSTANTS),
    STEP(pass_laziness, LAZINESS),
    STEP(pass_arity, ARITY),
    TIDY,
    STEP(pass_localise, LOCALISE),
    STEP(pass_arity, ARITY),
    FOLDS,
    FOLDS,
    SPECIALISATION(pass_lift_named),
    STEP(pass_sink, SINK),
    TIDY,
    STEP(pass_flatten, FUSION),
    STEP(pass_lists, LISTS),
    STEP(pass_build_lists, FUSION),
    STEP(release_list_roles, ALWAYS),
    TIDY,
    STEP(pass_arity, ARITY),
    SPECIALISATION(pass_lift_all),
    TIDY,
    UNBOXING,
    UNBOXING,
    STEP(pass_loops, LOOPS),
    STEP(pass_sparks, SPARKS),
    STEP(explain_others, ALWAYS),
    STEP(pass_unspark, UNLESS_AUTO),
    STEP(release_roles, ALWAYS),
};

static const Step lowering[] = {
    TIDY,
    STEP(pass_eager_calls, EAGER),
    TIDY,
    STEP(pass_results, RESULTS),
    STEP(pass_lift_all, ALWAYS),
    TIDY,
    STEP(pass_lift_all, ALWAYS),
    STEP(pass_wrappers, ALWAYS),
    TIDY,
    STEP(pass_floats, FLOATS),
    STEP(pass_constants, CONSTANTS),
    STEP(pass_normalise, ALWAYS),
    STEP(pass_eager, EAGER),
    STEP(pass_suspend, ALWAYS),
    STEP(pass_once, ONCE),
};

const char *opt_pass_name(unsigned index) {
    return index < ALWAYS ? switches[index].name : NULL;
}

static bool is_on(const OptOptions *options, Switch control) {
    if (control >= ALWAYS) {
        return control == ALWAYS || options->sparks != OPT_SPARKS_AUTO;
    }
    return (options->disabled >> control & 1) == 0 &&
           (!switches[control].simplified || is_on(options, SIMPLIFY));
}

static const char *check_marks(Program *program) {
    const Global *global = graph_find_unmarked(program);
    return global != NULL
               ? arena_format(program->arena, "%s is not marked as changed", global->name)
               : NULL;
}

static const char *run_steps(Optimiser *optimiser, const OptOptions *options, const Step *steps,
                             size_t count) {
    Program *program = optimiser->program;
    for (const Step *step = steps; step < steps + count; step++) {
        if (!is_on(options, step->control)) {
            continue;
        }
        step->pass(optimiser);
        const char *fault = options->check ? check_marks(program) : NULL;
        if (graph_is_stale(program)) {
            graph_refresh(program);
        }
        fault = options->check && fault == NULL ? core_check(program) : fault;
        if (fault != NULL) {
            return arena_format(program->arena, "after step %d, %s, %s", (int)(step - steps),
                                step->name, fault);
        }
    }
    return NULL;
}

const char *opt_run(Program *program, const OptOptions *options) {
    Optimiser optimiser = {program, options->explain ? explain_create(program->arena) : NULL};
    if (options->stop == OPT_STAGE_CORE) {
        release(program, ROLE_COUNT);
    }
    graph_refresh(program);
    const char *fault = options->check ? core_check(program) : NULL;
    if (fault == NULL && options->stop != OPT_STAGE_CORE) {
        fault = run_steps(&optimiser, options, optimising, sizeof optimising / sizeof(Step));
    }
    if (fault == NULL && options->explain != NULL) {
        explain_print(optimiser.explanation, options->explain);
    }
    if (fault == NULL && options->stop == OPT_STAGE_LIFTED) {
        fault = run_steps(&optimiser, options, lowering, sizeof lowering / sizeof(Step));
    }
    return fault;
}
