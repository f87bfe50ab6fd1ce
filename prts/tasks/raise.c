#include "prts/tasks/raise.h"

#include "prts/gcode.h"
#include "prts/task.h"
#include "prts/tasks/lifecycle.h"
#include "prts/thunk.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    KIBIBYTE = 1 << 10,
    MEBIBYTE = 1 << 20,
    FRAMES_IN_A_RECURSION = 64, /* enough to go round any likely cycle of calls */
};

static Value record(Machine *m, Failure *failure) {
    free(m->reducer->failure);
    m->reducer->failure = failure;
    return VALUE_NONE;
}

Value task_fail(Machine *m, const char *format, ...) {
    char *message = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&message, format, arguments);
    va_end(arguments);
    if (length < 0) {
        return record(m, NULL);
    }
    Failure *failure = failure_create(message, length, false);
    free(message);
    return record(m, failure);
}

Value task_fail_program(Machine *m, const char *message, size_t length) {
    return record(m, failure_create(message, length, true));
}

Value task_blame_circumstances(Machine *m) {
    if (m->reducer->failure != NULL) {
        m->reducer->failure->passing = true;
    }
    return VALUE_NONE;
}

Value task_exit(Machine *m, int status) {
    m->reducer->exiting = true;
    run_end(m->runtime, (Outcome){OUTCOME_EXIT, status});
    return VALUE_NONE;
}

uint32_t raise_record(Reducer *reducer, const ImagePlace *place) {
    Failure *failure = reducer->failure;
    reducer->failure = NULL;
    if (failure != NULL) {
        failure->place = place;
    }
    return failures_add(&reducer->runtime->failures, failure);
}

/* The task cannot be resumed. In a session, later runs may still meet its thunks. */
static void halt(Reducer *reducer, uint32_t failure) {
    if (run_is_in_session(reducer->runtime)) {
        thunk_fail_claimed(reducer, reducer->task, failure);
    }
    lifecycle_halt(reducer);
}

Leave raise_failure(CODE_PARAMETERS) {
    (void)b;
    (void)c;
    Reducer *reducer = reducer_take_control(m, sp, hp);
    if (reducer->task->id == TASK_MAIN) {
        run_fail(m->runtime, (uint32_t)a);
        halt(reducer, (uint32_t)a);
    } else {
        thunk_fail_claimed(reducer, reducer->task, (uint32_t)a);
        lifecycle_end(reducer);
    }
    return LEAVE_RUNTIME;
}

Leave task_raise(CODE_PARAMETERS) {
    Reducer *reducer = reducer_take_control(m, sp, hp);
    if (!reducer->exiting) {
        uint32_t failure = raise_record(reducer, (const ImagePlace *)(uintptr_t)a);
        JUMP(raise_failure, m, sp, hp, failure, b, c);
    }
    reducer->exiting = false;
    task_fail(m, "interrupted");
    task_blame_circumstances(m);
    halt(reducer, raise_record(reducer, NULL));
    return LEAVE_RUNTIME;
}

/* NULL unless the code is the script's own. */
static const ImagePlace *script_place(const Image *image, Word id) {
    const ImagePlace *place = &image->codes[id].place;
    return place->file != NULL && !place->library ? place : NULL;
}

/* Where the thunk was defined, since where it was demanded can depend on what was promoted. A
 * blackhole has lost its code, but the image has a CAF's, and a frame of its own leads to it. */
static const ImagePlace *cycle_place(Reducer *reducer) {
    const Image *image = reducer->runtime->image;
    const Word *frame = need_cycle_frame(&reducer->runtime->need, image);
    size_t offset = (frame[1] - (uintptr_t)reducer->machine.statics) / sizeof(Word);
    if (offset < image->static_words) {
        return script_place(image, header_id(image->statics[offset]));
    }
    return frame[0] == CODE_UPDATE
               ? NULL
               : script_place(image, image->gcode->entries[frame[0]].block->function->id);
}

void raise_black_hole(Reducer *reducer) {
    task_fail(&reducer->machine, "black hole: a value is needed in order to compute itself");
    run_fail(reducer->runtime, raise_record(reducer, cycle_place(reducer)));
}

/* Where the stack ends within a cycle of calls is an accident, so this names the cycle's first
 * line. The top frame is a safepoint's, which is no part of the cycle. */
static const ImagePlace *recursion_place(const Image *image, const Stack *stack) {
    const ImagePlace *first = NULL;
    StackWalk walk = stack_walk(stack);
    stack_walk_next(&walk);
    for (int i = 0; i < FRAMES_IN_A_RECURSION && walk.frame != NULL; i++) {
        const ImagePlace *place = script_place(image, walk.frame[0]);
        if (place != NULL && (first == NULL || place->line < first->line)) {
            first = place;
        }
        stack_walk_next(&walk);
    }
    return first;
}

uint32_t raise_record_overflow(Reducer *reducer, StackRoom reason) {
    Runtime *runtime = reducer->runtime;
    size_t limit = heap_stack_limit_bytes(runtime->heap);
    bool round = limit % MEBIBYTE == 0;
    if (reason == STACK_REFUSED) {
        task_fail(&reducer->machine, "out of memory: the system refused room for the stack");
    } else {
        task_fail(&reducer->machine, "stack overflow: the recursion needs more than %zu%c; %s",
                  limit / (round ? MEBIBYTE : KIBIBYTE), round ? 'M' : 'K',
                  heap_stack_limit_is_cut(runtime->heap)
                      ? "the system refuses more, whatever +stack allows"
                      : "+stack raises the limit");
    }
    task_blame_circumstances(&reducer->machine);
    return raise_record(reducer, recursion_place(runtime->image, &reducer->task->stack));
}
