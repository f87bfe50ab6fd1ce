#include "compiler/opt/needs/needs.h"

#include "compiler/core/walk.h"
#include "compiler/opt/agenda.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/needs/need_set.h"

/* What a function needs of its parameters, for one need of its result. A global's note is an array
 * of these. */
typedef struct Summary {
    AgendaItem item;
    Global *function;
    Need result;
    Need *params; /* NULL until someone asks */
} Summary;

struct NeedsAnalysis {
    Program *program;
    NeedsScope scope;
    Agenda agenda;
    bool *written; /* by constructor id: the output driver writes its last field */
};

typedef struct Label {
    const Expr *join;
    NeedSet target;
    const struct Label *outer;
} Label;

/* A list that an enclosing case has taken apart. */
typedef struct Cell {
    const Var *whole;
    Vars fields;
    const struct Cell *outer;
} Cell;

typedef struct Walk {
    NeedsAnalysis *analysis;
    const NeedsObserver *observer; /* NULL while a summary is computed */
    const Label *labels;
    const Cell *cells;
} Walk;

static void analyse(Walk *walk, Expr **slot, Need wanted, NeedSet *set);

static void summarise(NeedsAnalysis *analysis, Summary *summary) {
    Expr *lambda = summary->function->body;
    NeedSet set = {0};
    analyse(&(Walk){.analysis = analysis}, &lambda->lambda.body, summary->result, &set);
    for (uint32_t i = 0; i < lambda->lambda.params.count; i++) {
        const Var *param = lambda->lambda.params.items[i];
        Need need = need_max(need_set_get(&set, param), param->evaluated);
        if (need < summary->params[i]) {
            summary->params[i] = need;
            agenda_changed(&analysis->agenda, &summary->item);
        }
    }
}

static Summary *start_summary(NeedsAnalysis *analysis, Global *function, Need result) {
    Arena *arena = analysis->agenda.arena;
    if (function->note == NULL) {
        function->note = ARENA_ARRAY(arena, Summary, NEED_MOST + 1);
    }
    Summary *summary = (Summary *)function->note + result;
    if (summary->params == NULL) {
        *summary = (Summary){.function = function, .result = result};
        summary->params = ARENA_ARRAY(arena, Need, core_arity(function));
        for (uint32_t i = 0; i < core_arity(function); i++) {
            summary->params[i] = analysis->scope == NEEDS_HEADS ? NEED_HEAD : NEED_MOST;
        }
        agenda_add(&analysis->agenda, &summary->item);
    }
    return summary;
}

static void solve(NeedsAnalysis *analysis) {
    for (Summary *next = NULL; (next = agenda_next(&analysis->agenda)) != NULL;) {
        summarise(analysis, next);
    }
}

static const Need *params_of(NeedsAnalysis *analysis, Global *function, Need result) {
    Summary *summary = start_summary(analysis, function, result);
    if (analysis->agenda.current == NULL) {
        solve(analysis);
    }
    agenda_read(&analysis->agenda, &summary->item);
    return summary->params;
}

/* Takes a variable out of the set as its binding is passed. */
static Need bind_var(const Walk *walk, NeedSet *set, Var *var, const Expr *value) {
    Need need = need_max(need_set_take(set, var), var->evaluated);
    if (walk->analysis->scope == NEEDS_HEADS) {
        need = need_min(need, NEED_HEAD);
    }
    if (walk->observer != NULL && walk->observer->variable != NULL) {
        walk->observer->variable(walk->observer->context, var, value, need);
    }
    return need;
}

/* Adds to the set what an expression needs that is evaluated beside the rest. */
static void analyse_part(Walk *walk, Expr **slot, Need need, NeedSet *set) {
    if (need == NEED_NOTHING && walk->observer == NULL) {
        return;
    }
    NeedSet part = {0};
    analyse(walk, slot, need, &part);
    if (need != NEED_NOTHING) {
        need_set_both(set, &part);
    }
}

/* Nothing that is needed after an effect may be evaluated before it. */
static void stop_at_effect(const Walk *walk, Expr *first, NeedSet *later) {
    if (walk->analysis->scope != NEEDS_OUTPUT && graph_is_ordered(first)) {
        *later = (NeedSet){0};
    }
}

static void analyse_lambda(Walk *walk, Expr *lambda, Need result, Need *first) {
    NeedSet set = {0};
    analyse(walk, &lambda->lambda.body, result, &set);
    for (uint32_t i = lambda->lambda.params.count; i-- > 0;) {
        *first = bind_var(walk, &set, lambda->lambda.params.items[i], NULL);
    }
}

static void analyse_let(Walk *walk, Expr *let, Need need, NeedSet *set) {
    analyse(walk, &let->let.body, need, set);
    Need value = bind_var(walk, set, let->let.var, let->let.value);
    stop_at_effect(walk, let->let.value, set);
    analyse_part(walk, &let->let.value, value, set);
}

/* What a branch needs of the scrutinee. Takes the fields out of the set. */
static Need scrutinee_need(const Program *program, const Expr *match, const Alternative *branch,
                           NeedSet *set) {
    Need need = need_max(need_set_take(set, match->match.binder), NEED_HEAD);
    if (branch->constructor == program->nil) {
        need = NEED_MOST;
    } else if (branch->constructor == program->cons) {
        Need head = need_set_get(set, branch->fields.items[0]);
        Need tail = need_set_get(set, branch->fields.items[1]);
        need = tail >= NEED_SPINE ? need_max(need, need_min(tail, head + NEED_SPINE)) : need;
    }
    VECTOR_EACH (field, branch->fields) {
        need_set_take(set, *field);
    }
    return need;
}

/* Such a branch means the same as the other one, which shows better what that needs. */
static bool shares_work(const Program *program, const Expr *test, const Alternative *branch) {
    return (core_is_primitive(test, PRIM_IS_PROMOTED) || core_is_primitive(test, PRIM_IS_HUNGRY)) &&
           branch->constructor == program->true_constructor;
}

static void analyse_case(Walk *walk, Expr *match, Need need, NeedSet *set) {
    const Program *program = walk->analysis->program;
    const Expr *scrutinee = match->match.scrutinee;
    Need most = walk->analysis->scope == NEEDS_HEADS ? NEED_HEAD : NEED_MOST;
    bool is_named = scrutinee->kind == CORE_VAR && scrutinee->var->evaluated;
    const Var *whole = is_named ? scrutinee->var : match->match.binder;
    set->diverges = true;
    for (uint32_t i = 0; core_tail(match, i) != NULL; i++) {
        bool is_otherwise = i == match->match.alternatives.count;
        const Alternative *pattern =
            is_otherwise ? &(Alternative){0} : &match->match.alternatives.items[i];
        NeedSet branch = {0};
        Cell cell = {whole, pattern->fields, walk->cells};
        walk->cells = pattern->constructor == program->cons ? &cell : cell.outer;
        analyse(walk, core_tail(match, i), need, &branch);
        walk->cells = cell.outer;
        if (shares_work(program, scrutinee, pattern)) {
            continue;
        }
        Need here = scrutinee_need(program, match, pattern, &branch);
        if (scrutinee->kind == CORE_VAR) {
            here = need_max(here, need_set_get(&branch, scrutinee->var));
        }
        most = need_min(most, here);
        need_set_either(set, &branch);
    }
    if (graph_is_ordered(match->match.scrutinee) && walk->analysis->scope != NEEDS_OUTPUT) {
        *set = (NeedSet){0};
        most = NEED_HEAD;
    }
    analyse_part(walk, &match->match.scrutinee, most, set);
}

static void analyse_join(Walk *walk, Expr *join, Need need, NeedSet *set) {
    Label label = {.join = join, .outer = walk->labels};
    analyse(walk, &join->join.target, need, &label.target);
    NeedSet params = label.target;
    VECTOR_EACH (param, join->join.params) {
        bind_var(walk, &params, *param, NULL);
    }
    walk->labels = &label;
    analyse(walk, &join->join.body, need, set);
    walk->labels = label.outer;
}

static void analyse_jump(Walk *walk, Expr *jump, NeedSet *set) {
    const Label *label = walk->labels;
    while (label != NULL && label->join->join.label != jump->call.label) {
        label = label->outer;
    }
    if (label == NULL) {
        return;
    }
    *set = label->target;
    Walk silent = {.analysis = walk->analysis};
    for (uint32_t i = 0; i < jump->call.operands.count; i++) {
        Need need = bind_var(&silent, set, label->join->join.params.items[i], NULL);
        analyse_part(walk, &jump->call.operands.items[i], need, set);
    }
}

bool needs_is_written(const NeedsAnalysis *analysis, const Expr *value) {
    return value->kind == CORE_CONSTRUCT && analysis->written[value->call.constructor->id];
}

static Need operand_need(const NeedsAnalysis *analysis, const Expr *expr, uint32_t index,
                         Need need) {
    if (core_constructs(expr, analysis->program->cons) && need >= NEED_SPINE) {
        return index == 0 ? need - NEED_SPINE : need;
    }
    if (core_operand_is_strict(expr, index, NULL)) {
        return NEED_HEAD;
    }
    if (expr->kind == CORE_CONSTRUCT) {
        bool is_last = index + 1 == expr->call.operands.count;
        return is_last && needs_is_written(analysis, expr) ? NEED_ELEMENTS : NEED_NOTHING;
    }
    bool is_rest_of_text =
        core_is_primitive(expr, PRIM_SHOW_NUMBER) || core_is_primitive(expr, PRIM_SHOW_CHARACTER);
    return is_rest_of_text && need >= NEED_SPINE ? need : NEED_NOTHING;
}

/* The whole of flatmap (\x -> body) list needs the whole of every body, and so of every x what the
 * body needs. */
static bool analyse_flatmap(Walk *walk, Expr *call, Need need, NeedSet *set) {
    Role role = graph_called_role(walk->analysis->program, call);
    if ((role != ROLE_FLATMAP && role != ROLE_FLATMAP_AHEAD) || need < NEED_SPINE) {
        return false;
    }
    Expr **function = &call->call.operands.items[call->call.operands.count - 2];
    if ((*function)->kind != CORE_LAMBDA) {
        return false;
    }
    Need element = NEED_NOTHING;
    analyse_lambda(walk, *function, need, &element);
    analyse_part(walk, function + 1, need_min(element + NEED_SPINE, NEED_MOST), set);
    return true;
}

/* Returns the needs of the operands if the function is known. */
static const Need *analyse_apply(Walk *walk, Expr *apply, Need need, NeedSet *set) {
    static const Need text[] = {NEED_HEAD, NEED_HEAD, NEED_ELEMENTS};
    static const Need messages[] = {NEED_ELEMENTS};
    NeedsAnalysis *analysis = walk->analysis;
    if (analyse_flatmap(walk, apply, need, set)) {
        return NULL;
    }
    Global *function = apply->call.function->kind == CORE_GLOBAL ? apply->call.function->global : 0;
    uint32_t known = function != NULL && !core_is_partial(apply) ? core_arity(function) : 0;
    bool is_exact = core_callee(apply) != NULL;
    const Need *params = known > 0 ? params_of(analysis, function, is_exact ? need : NEED_HEAD) : 0;
    Role role = graph_called_role(analysis->program, apply);
    if (analysis->scope == NEEDS_OUTPUT && (role == ROLE_WRITE || role == ROLE_RUN_MESSAGES)) {
        params = role == ROLE_WRITE ? text : messages;
    }
    if (!is_exact) {
        analyse_part(walk, &apply->call.function, NEED_HEAD, set);
    }
    for (uint32_t i = 0; i < apply->call.operands.count; i++) {
        analyse_part(walk, &apply->call.operands.items[i], i < known ? params[i] : NEED_NOTHING,
                     set);
    }
    return is_exact ? params : NULL;
}

/* One branch may need a list as a whole where another needs its head and tail. */
static void need_variable(const Walk *walk, const Var *var, Need need, NeedSet *set) {
    need_set_add(set, var, need);
    for (const Cell *cell = walk->cells; cell != NULL && need >= NEED_SPINE; cell = cell->outer) {
        if (cell->whole == var) {
            need_set_add(set, cell->fields.items[0], need - NEED_SPINE);
            need_set_add(set, cell->fields.items[1], need);
            return;
        }
    }
}

/* The set starts empty. What is perhaps not needed is analysed as if its head were. */
static void analyse(Walk *walk, Expr **slot, Need wanted, NeedSet *set) {
    Expr *expr = *slot;
    Need need = need_max(wanted, NEED_HEAD);
    const Need *operands = NULL;
    Need whole = NEED_NOTHING;
    switch (expr->kind) {
    case CORE_VAR:
        need_variable(walk, expr->var, need, set);
        break;
    case CORE_CONSTRUCT:
    case CORE_PRIMITIVE:
        for (uint32_t i = 0; i < expr->call.operands.count; i++) {
            analyse_part(walk, core_child(expr, i), operand_need(walk->analysis, expr, i, need),
                         set);
        }
        set->diverges |= core_is_primitive(expr, PRIM_FAIL);
        break;
    case CORE_APPLY:
        operands = analyse_apply(walk, expr, need, set);
        break;
    case CORE_LAMBDA:
        analyse_part(walk, &expr->lambda.body, NEED_NOTHING, set);
        break;
    case CORE_LET:
        analyse_let(walk, expr, need, set);
        if (core_is_selection(expr->let.value)) {
            whole = need_set_get(set, expr->let.value->match.scrutinee->var);
            operands = &whole;
        }
        break;
    case CORE_LETREC:
    case CORE_LATENT:
        analyse(walk, core_tail(expr, 0), need, set);
        for (uint32_t i = 0; core_child(expr, i) != core_tail(expr, 0); i++) {
            analyse_part(walk, core_child(expr, i), NEED_NOTHING, set);
        }
        break;
    case CORE_CASE:
        analyse_case(walk, expr, need, set);
        break;
    case CORE_JOIN:
        analyse_join(walk, expr, need, set);
        break;
    case CORE_JUMP:
        analyse_jump(walk, expr, set);
        break;
    default:
        break;
    }
    if (walk->observer != NULL && walk->observer->expression != NULL) {
        walk->observer->expression(walk->observer->context, slot, wanted, operands);
    }
}

/* A variable's note is the constructor of which it is the last field. */
static void find_written(NeedsAnalysis *analysis, Expr *expr) {
    const Program *program = analysis->program;
    core_clear_notes(expr);
    for (uint32_t i = 0; expr->kind == CORE_CASE && i < expr->match.alternatives.count; i++) {
        const Alternative *branch = &expr->match.alternatives.items[i];
        if (branch->fields.count > 0 && branch->constructor != program->cons) {
            branch->fields.items[branch->fields.count - 1]->note = branch->constructor;
        }
    }
    const Expr *text =
        graph_called_role(program, expr) == ROLE_WRITE ? expr->call.operands.items[2] : NULL;
    if (text != NULL && text->kind == CORE_VAR && text->var->note != NULL) {
        analysis->written[((const Constructor *)text->var->note)->id] = true;
    }
    CORE_EACH_CHILD (child, expr) {
        find_written(analysis, *child);
    }
}

NeedsAnalysis *needs_create(Program *program, NeedsScope scope) {
    Arena *arena = arena_create();
    NeedsAnalysis *analysis = ARENA_NEW(arena, NeedsAnalysis);
    *analysis = (NeedsAnalysis){program, scope, {.arena = arena}, NULL};
    analysis->written = ARENA_ARRAY(arena, bool, program->constructor_count);
    VECTOR_EACH (global, program->globals) {
        (*global)->note = NULL;
        if (scope == NEEDS_OUTPUT) {
            find_written(analysis, (*global)->body);
        }
    }
    /* Callees come first, so most summaries are computed once. */
    VECTOR_EACH (global, program->globals) {
        if (core_arity(*global) > 0) {
            params_of(analysis, *global, NEED_HEAD);
        }
    }
    return analysis;
}

void needs_destroy(NeedsAnalysis *analysis) {
    arena_destroy(analysis->agenda.arena);
}

void needs_observe(NeedsAnalysis *analysis, Global *global, Need need, NeedsObserver observer) {
    Walk walk = {.analysis = analysis, .observer = &observer};
    if (core_arity(global) > 0) {
        Need first = NEED_NOTHING;
        analyse_lambda(&walk, global->body, need, &first);
    } else if (global->form != GLOBAL_DATA) {
        analyse(&walk, &global->body, need, &(NeedSet){0});
    }
}

Need needs_of_parameter(NeedsAnalysis *analysis, Expr *lambda, uint32_t index) {
    NeedSet set = {0};
    analyse(&(Walk){.analysis = analysis}, &lambda->lambda.body, NEED_HEAD, &set);
    const Var *param = lambda->lambda.params.items[index];
    return need_max(need_set_get(&set, param), param->evaluated);
}
