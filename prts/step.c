#include "prts/step.h"

#include "prts/gcode.h"
#include "prts/lab/probe.h"
#include "prts/primitive.h"
#include "prts/runtime.h"
#include "prts/task.h"

Leave step_resume_update(CODE_PARAMETERS) {
    b = sp[1];
    JUMP(step_update(m, sp + 2, a, b), m, sp + 2, hp, a, b, c);
}

static Leave update_now(CODE_PARAMETERS) {
    (void)c;
    thunk_update_shared(m, b, a);
    JUMP(step_return(m, sp), m, sp, hp, a, 0, 0);
}

static __attribute__((noinline)) Leave update_in_rehearsal(CODE_PARAMETERS) {
    if (!probe_defers_update(m, hp)) {
        JUMP(update_now, m, sp, hp, a, b, c);
    }
    sp = step_push_update(sp, b) - 2;
    sp[0] = CODE_ENTER;
    sp[1] = a;
    JUMP(machine_safepoint, m, sp, hp, 0, 0, 0);
}

Leave step_update_shared(CODE_PARAMETERS) {
    if (PROBE_IF(m->rehearsed)) {
        JUMP(update_in_rehearsal, m, sp, hp, a, b, c);
    }
    JUMP(update_now, m, sp, hp, a, b, c);
}

Leave step_primitive(CODE_PARAMETERS) {
    static Primitive *const primitives[] = {
#define PRIMITIVE(id, name, operands, result, traits) primitive_##name,
#include "prts/primitives.def"
#undef PRIMITIVE
    };
    (void)b;
    (void)c;
    if (a == G_AWAIT_NEED) {
        JUMP(task_is_needed(m) ? step_return(m, sp) : task_await_need, m, sp, hp, 0, 0, 0);
    }
    m->sp = sp;
    m->hp = hp;
    Value result = primitives[a](m, m->arguments);
    if (result == VALUE_NONE) {
        const ImagePlace *place = &runtime_image(m->runtime)->codes[m->sp[0]].place;
        JUMP(task_raise, m, m->sp, m->hp, (uintptr_t)place, 0, 0);
    }
    JUMP(step_return(m, m->sp), m, m->sp, m->hp, result, 0, 0);
}
