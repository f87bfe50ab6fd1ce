/* Each rule evaluates what the definition in prelude/lists.m does, in the same order. */
#include "compiler/opt/fusion/cursor.h"

#include "compiler/core/walk.h"
#include "compiler/opt/fusion/shapes.h"
#include "compiler/opt/graph.h"

typedef enum StreamKind {
    STREAM_LIST,
    STREAM_RANGE,
    STREAM_MAP,
    STREAM_MAP2,
} StreamKind;

/* Its expressions are atoms. */
typedef struct Stream {
    StreamKind kind;
    uint32_t position; /* which state variable is the list's or the range's */
    Expr *stride;      /* NULL: 1 */
    Expr *limit;       /* NULL: there is none */
    Expr *function;
    struct Stream *first;
    struct Stream *second;
} Stream;

enum {
    MAX_STATE = 4
};

static Stream *open_stream(Builder b, Prefix *prefix, Cursor *cursor, Expr *list) {
    Program *program = b.program;
    Stream *stream = ARENA_NEW(program->arena, Stream);
    Role role = cursor->start.count < MAX_STATE ? graph_called_role(program, list) : ROLE_COUNT;
    Expr **operands = role != ROLE_COUNT ? list->call.operands.items : NULL;
    if (role == ROLE_MAP2) {
        stream->kind = STREAM_MAP2;
        stream->function = prefix_let(b, prefix, "combine", operands[0]);
        stream->first = open_stream(b, prefix, cursor, operands[1]);
        stream->second = open_stream(b, prefix, cursor, operands[2]);
        return stream;
    }
    if (role == ROLE_FLATMAP && shape_is_comprehension(program, list) &&
        shape_singleton(program, operands[0]->lambda.body) != NULL) {
        stream->kind = STREAM_MAP;
        operands[0]->lambda.body = shape_singleton(program, operands[0]->lambda.body);
        stream->function = prefix_let(b, prefix, "image", operands[0]);
        stream->first = open_stream(b, prefix, cursor, operands[1]);
        return stream;
    }
    if (role != ROLE_COUNT && shape_is_stream(program, list)) {
        stream->kind = STREAM_RANGE;
        if (role == ROLE_RANGE_BY || role == ROLE_RANGE_FROM_BY) {
            stream->stride = prefix_let(b, prefix, "stride", *operands++);
        }
        if (role == ROLE_RANGE || role == ROLE_RANGE_BY) {
            stream->limit = prefix_let(b, prefix, "limit", operands[1]);
        }
        list = operands[0];
    }
    stream->position = cursor->start.count;
    VECTOR_PUSH(program->arena, &cursor->start, list);
    return stream;
}

Cursor cursor_open(Builder b, Prefix *prefix, Expr *list) {
    Cursor cursor = {0};
    cursor.stream = open_stream(b, prefix, &cursor, list);
    return cursor;
}

CursorLoop cursor_loop(Builder b, const Cursor *cursor, const char *name) {
    CursorLoop loop = {.name = core_new_var(b.program, name)};
    do {
        VECTOR_PUSH(b.program->arena, &loop.state, core_new_var(b.program, "position"));
    } while (loop.state.count < cursor->start.count);
    return loop;
}

static Expr *operate(Builder b, CorePrimitive primitive, const Expr *x, const Expr *y) {
    Expr *operands[] = {core_clone(b.program, x), core_clone(b.program, y)};
    return core_primitive(b, primitive, core_exprs(b, operands, 2));
}

static Expr *step_range(Builder b, const Stream *range, CursorLoop *loop, const Expr *if_done) {
    Expr *at = core_var(b, loop->state.items[range->position]);
    if (range->limit != NULL) {
        Expr *past = operate(b, PRIM_LESS, range->limit, at);
        if (range->stride != NULL) {
            past = core_if(b, operate(b, PRIM_LESS, range->stride, core_integer(b, 0)),
                           operate(b, PRIM_LESS, at, range->limit), past);
        }
        prefix_test(b, &loop->body, past, false, core_clone(b.program, if_done));
    } else {
        if (range->stride != NULL) {
            prefix_evaluate(b, &loop->body, "stride", core_clone(b.program, range->stride));
        }
        at = prefix_evaluate(b, &loop->body, "position", at);
    }
    VECTOR_PUSH(b.program->arena, &loop->next,
                operate(b, PRIM_ADD, at, range->stride ? range->stride : core_integer(b, 1)));
    return at;
}

/* Returns the element. */
static Expr *step(Builder b, const Stream *stream, CursorLoop *loop, const Expr *if_done) {
    Program *program = b.program;
    if (stream->kind == STREAM_RANGE) {
        return step_range(b, stream, loop, if_done);
    }
    if (stream->kind == STREAM_LIST) {
        Vars cell = prefix_uncons(b, &loop->body, core_var(b, loop->state.items[stream->position]),
                                  core_clone(program, if_done));
        VECTOR_PUSH(program->arena, &loop->next, core_var(b, cell.items[1]));
        return core_var(b, cell.items[0]);
    }
    Exprs elements = {0};
    const Expr *if_first_done = if_done;
    if (stream->kind == STREAM_MAP2) {
        CursorLoop last = {.state = loop->state};
        step(b, stream->second, &last, if_done);
        if_first_done = prefix_finish(&last.body, core_clone(program, if_done));
    }
    VECTOR_PUSH(program->arena, &elements, step(b, stream->first, loop, if_first_done));
    if (stream->kind == STREAM_MAP2) {
        VECTOR_PUSH(program->arena, &elements, step(b, stream->second, loop, if_done));
    }
    return core_apply(b, core_clone(program, stream->function), elements);
}

void cursor_step(Builder b, const Cursor *cursor, CursorLoop *loop, const Expr *if_done) {
    loop->element = step(b, cursor->stream, loop, if_done);
}

Expr *cursor_call(Builder b, const CursorLoop *loop, Exprs leading, Exprs state) {
    VECTOR_EACH (part, state) {
        VECTOR_PUSH(b.program->arena, &leading, core_clone(b.program, *part));
    }
    return core_apply(b, core_var(b, loop->name), leading);
}

Binding cursor_define(Builder b, CursorLoop *loop, Vars leading, Expr *remainder) {
    Vars params = core_concat_vars(b, leading, loop->state);
    return (Binding){loop->name, core_lambda(b, params, prefix_finish(&loop->body, remainder))};
}

Expr *cursor_ahead(Builder b, const Cursor *cursor, const Ahead *ahead, Expr *need, Expr *function,
                   Exprs from) {
    CursorLoop loop = cursor_loop(b, cursor, "turn");
    cursor_step(b, cursor, &loop, core_nil(b));
    Expr *item = core_apply(b, function, CORE_EXPRS(b, loop.element));
    Expr *turn = prefix_finish(&loop.body, ahead_yield(b, ahead, item, loop.next));
    return ahead_start(b, ahead, need, loop.state, turn, from);
}
