#include "compiler/opt/numbers/kinds.h"

#include "compiler/core/build.h"
#include "compiler/core/walk.h"
#include "compiler/opt/agenda.h"
#include "prts/node.h"

#include <string.h>

enum {
    MAX_VERSIONS = 6,
    MAX_COPIED = 1500, /* nodes */
    MAX_FLOAT_PARAMETERS = 32,
};

/* A global's note. */
typedef struct Version {
    AgendaItem item;
    Global *global;
    struct Version *original;
    struct Version *next;
    uint32_t floats; /* bit i: parameter i is a raw float */
    bool reached;
    KindsResult result;
} Version;

typedef struct Fields {
    AgendaItem item;
    Constructor *constructor;
    Kind *kinds;
} Fields;

typedef struct Inference {
    Program *program;
    Agenda agenda;
    Fields *fields; /* by constructor id */
    AgendaItem untracked_item;
    Kind untracked; /* of whatever has gone where it cannot be followed */
} Inference;

Kind kinds_of_var(const Var *var) {
    return (Kind)(uintptr_t)var->note;
}

static bool widen(Var *var, Kind kind) {
    Kind before = kinds_of_var(var);
    var->note = (void *)(uintptr_t)(before | kind);
    return kinds_of_var(var) != before;
}

KindsResult kinds_of_result(const Global *global) {
    return ((const Version *)global->note)->result;
}

Kind kinds_of_atom(const Expr *atom) {
    if (atom->kind == CORE_GLOBAL) {
        return core_arity(atom->global) > 0 ? KIND_OTHER : kinds_of_result(atom->global).kind;
    }
    if (atom->kind == CORE_VAR) {
        return kinds_of_var(atom->var);
    }
    return atom->kind == CORE_FLOAT ? KIND_FLOAT
           : core_is_atom(atom)     ? KIND_OTHER
                                    : KIND_FOREIGN | KIND_FLOAT;
}

static Kind untracked(Inference *inference) {
    agenda_read(&inference->agenda, &inference->untracked_item);
    return inference->untracked;
}

static void lose_track(Inference *inference, Kind kind) {
    if ((inference->untracked | kind) != inference->untracked) {
        inference->untracked |= kind;
        agenda_changed(&inference->agenda, &inference->untracked_item);
    }
}

static Version *add_version(Inference *inference, Global *global) {
    Version *version = ARENA_NEW(inference->agenda.arena, Version);
    version->global = global;
    version->original = version;
    global->note = version;
    return version;
}

static Version *version_for(Inference *inference, Version *original, uint32_t floats) {
    Version *last = original;
    uint32_t count = 1;
    for (; last->floats != floats && last->next != NULL; count++) {
        last = last->next;
    }
    if (last->floats == floats) {
        return last;
    }
    const Global *model = original->global;
    if (count == MAX_VERSIONS || core_size(model->body, MAX_COPIED) > MAX_COPIED) {
        return original;
    }
    Global *copy = core_new_global(core_at(inference->program, model->origin), model->name);
    copy->body = core_clone(inference->program, model->body);
    for (uint32_t i = 0; i < core_arity(copy) && i < MAX_FLOAT_PARAMETERS; i++) {
        copy->body->lambda.params.items[i]->raw_float = (floats >> i & 1) != 0;
    }
    last->next = add_version(inference, copy);
    last->next->original = original;
    last->next->floats = floats;
    return last->next;
}

/* `kinds` is NULL for a use that is not a call. */
static Kind use(Inference *inference, Version *version, const Kind *kinds) {
    bool changed = !version->reached;
    version->reached = true;
    for (uint32_t i = 0; i < core_arity(version->global); i++) {
        changed |= widen(version->global->body->lambda.params.items[i],
                         kinds != NULL ? kinds[i] : untracked(inference));
    }
    if (changed) {
        agenda_add(&inference->agenda, &version->item);
    }
    agenda_read(&inference->agenda, &version->item);
    return version->result.kind;
}

static Kind infer(Inference *inference, Expr *expr);

static Kind *infer_operands(Inference *inference, const Expr *expr) {
    Kind *kinds = ARENA_ARRAY(inference->agenda.arena, Kind, expr->call.operands.count);
    for (uint32_t i = 0; i < expr->call.operands.count; i++) {
        kinds[i] = infer(inference, expr->call.operands.items[i]);
    }
    return kinds;
}

static Kind infer_call(Inference *inference, Expr *call) {
    const Kind *kinds = infer_operands(inference, call);
    const Global *callee = core_callee(call);
    if (callee == NULL) {
        infer(inference, call->call.function);
        for (uint32_t i = 0; i < call->call.operands.count; i++) {
            lose_track(inference, kinds[i]);
        }
        return core_is_partial(call) ? KIND_OTHER : untracked(inference);
    }
    Version *original = ((Version *)callee->note)->original;
    uint32_t floats = 0;
    for (uint32_t i = 0; i < call->call.operands.count && i < MAX_FLOAT_PARAMETERS; i++) {
        if (callee->body->lambda.params.items[i]->evaluated && kinds[i] == KIND_NONE) {
            /* As far as is known, the call never happens. */
            return KIND_NONE;
        }
        floats |=
            (uint32_t)(callee->body->lambda.params.items[i]->evaluated && kinds[i] == KIND_FLOAT)
            << i;
    }
    Version *version = version_for(inference, original, floats);
    call->call.function->global = version->global;
    return use(inference, version, kinds);
}

static Kind arithmetic_kind(Kind first, Kind second) {
    Kind stray = first != KIND_FLOAT && second != KIND_FLOAT ? KIND_STRAY : KIND_NONE;
    return ((first | second) & (KIND_FLOAT | stray)) | (first & second & KIND_OTHER);
}

static Kind infer_primitive(Inference *inference, const Expr *expr) {
    const Kind *kinds = infer_operands(inference, expr);
    const CorePrimitiveInfo *info = core_primitive_info(expr->call.primitive);
    for (uint32_t i = 0; i < info->arity && strchr("vln", info->result) != NULL; i++) {
        lose_track(inference, info->operands[i] != 'n' ? kinds[i] : KIND_NONE);
    }
    switch (expr->call.primitive) {
    case PRIM_NEGATE:
        return kinds[0];
    case PRIM_POWER: {
        /* A negative exponent gives a float. */
        const Expr *exponent = expr->call.operands.items[1];
        bool is_natural = exponent->kind == CORE_INTEGER && exponent->integer >= 0;
        return arithmetic_kind(
            kinds[0], is_natural || kinds[1] == KIND_FLOAT ? kinds[1] : kinds[1] | KIND_STRAY);
    }
    case PRIM_ADD:
    case PRIM_SUBTRACT:
    case PRIM_MULTIPLY:
        return arithmetic_kind(kinds[0], kinds[1]);
    case PRIM_NUMVAL:
        return KIND_FOREIGN;
    default:
        break;
    }
    switch (info->result) {
    case 'x':
        return KIND_NONE;
    case 'F':
    case 'f':
        return KIND_FLOAT;
    case 'i':
    case 'b':
        return KIND_OTHER;
    default:
        return untracked(inference) | KIND_STRAY;
    }
}

static Fields *fields_of(Inference *inference, Constructor *constructor) {
    Fields *fields = &inference->fields[constructor->id];
    if (fields->constructor == NULL) {
        fields->constructor = constructor;
        fields->kinds = ARENA_ARRAY(inference->agenda.arena, Kind, constructor->arity);
    }
    return fields;
}

static bool is_tracked(const Inference *inference, const Constructor *constructor) {
    return constructor != inference->program->cons && !constructor->shared;
}

static void infer_construct(Inference *inference, const Expr *expr) {
    Fields *fields = fields_of(inference, expr->call.constructor);
    for (uint32_t i = 0; i < expr->call.operands.count; i++) {
        Kind kind = infer(inference, expr->call.operands.items[i]) | fields->kinds[i];
        if (!is_tracked(inference, fields->constructor)) {
            lose_track(inference, kind);
        } else if (kind != fields->kinds[i]) {
            fields->kinds[i] = kind;
            agenda_changed(&inference->agenda, &fields->item);
        }
    }
}

static void infer_patterns(Inference *inference, const Expr *match) {
    VECTOR_EACH (alternative, match->match.alternatives) {
        for (uint32_t i = 0; i < alternative->fields.count; i++) {
            Fields *fields = fields_of(inference, alternative->constructor);
            agenda_read(&inference->agenda, &fields->item);
            widen(alternative->fields.items[i], is_tracked(inference, fields->constructor)
                                                    ? fields->kinds[i]
                                                    : untracked(inference));
        }
    }
}

/* Finds the kinds of the variables that a node binds. A label's note is its join. */
static void infer_binders(Inference *inference, Expr *expr) {
    if (expr->kind == CORE_JOIN) {
        expr->join.label->note = expr;
    } else if (expr->kind == CORE_CASE) {
        widen(expr->match.binder, infer(inference, expr->match.scrutinee));
        infer_patterns(inference, expr);
    } else if (expr->kind == CORE_LETREC) {
        VECTOR_EACH (binding, expr->letrec.bindings) {
            widen(binding->var, untracked(inference));
        }
        VECTOR_EACH (binding, expr->letrec.bindings) {
            lose_track(inference, infer(inference, binding->value));
        }
    } else {
        widen(expr->let.var, infer(inference, expr->let.value));
    }
}

static Kind infer(Inference *inference, Expr *expr) {
    switch (expr->kind) {
    case CORE_GLOBAL: {
        Version *version = expr->global->note;
        version->result.is_called_unknown = true;
        Kind result = use(inference, version, NULL);
        lose_track(inference, core_arity(expr->global) > 0 ? result : KIND_NONE);
        return kinds_of_atom(expr);
    }
    case CORE_APPLY:
        return infer_call(inference, expr);
    case CORE_PRIMITIVE:
        return infer_primitive(inference, expr);
    case CORE_CONSTRUCT:
        infer_construct(inference, expr);
        return KIND_OTHER;
    case CORE_JUMP:
        for (uint32_t i = 0; i < expr->call.operands.count; i++) {
            const Expr *join = expr->call.label->note;
            widen(join->join.params.items[i], infer(inference, expr->call.operands.items[i]));
        }
        return KIND_NONE;
    default:
        break;
    }
    if (core_is_atom(expr)) {
        return kinds_of_atom(expr);
    }
    infer_binders(inference, expr);
    Kind kind = KIND_NONE;
    CORE_EACH_TAIL (tail, expr) {
        kind |= infer(inference, *tail);
    }
    return kind;
}

static void clear_kinds(Expr *expr) {
    core_clear_notes(expr);
    CORE_EACH_CHILD (child, expr) {
        clear_kinds(*child);
    }
}

static void mark_float_fields(const Fields *fields) {
    Constructor *constructor = fields->constructor;
    for (uint32_t i = 0; constructor && i < constructor->arity && i < NODE_FLOAT_FIELDS; i++) {
        bool is_raw = constructor->strict[i] && fields->kinds[i] == KIND_FLOAT;
        constructor->float_fields |= (uint32_t)is_raw << i;
    }
}

void kinds_infer(Program *program, Arena *scratch) {
    Inference inference = {.program = program, .agenda.arena = scratch, .untracked = KIND_OTHER};
    if (program->shares_values) {
        inference.untracked = KIND_FOREIGN | KIND_FLOAT;
    }
    inference.fields = ARENA_ARRAY(scratch, Fields, program->constructor_count);
    VECTOR_EACH (global, program->globals) {
        add_version(&inference, *global);
        clear_kinds((*global)->body);
    }
    use(&inference, program->entry->note, NULL);
    for (Version *version = NULL; (version = agenda_next(&inference.agenda)) != NULL;) {
        Expr *body = version->global->body;
        Kind kind = infer(&inference, body->kind == CORE_LAMBDA ? body->lambda.body : body);
        if ((kind | version->result.kind) != version->result.kind) {
            version->result.kind |= kind;
            agenda_changed(&inference.agenda, &version->item);
        }
    }
    for (uint32_t i = 0; i < program->constructor_count; i++) {
        mark_float_fields(&inference.fields[i]);
    }
}
