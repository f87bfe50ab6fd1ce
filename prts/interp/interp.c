/* The ways into the interpreter, one for each kind of entry. */
#include "prts/interp/interp.h"

#include "prts/apply.h"
#include "prts/interp/dispatch.h"
#include "prts/step.h"

/* Prime, so that a loop is not always sampled at the same entry. */
enum {
    ENTRIES_PER_SAMPLE = 1021
};

/* What Machine.registers points at. The constants follow, last first, and then the registers. */
typedef struct Interpreter {
    const GEntry *entries;
    GBlock *const *blocks;
    Word *registers;
    size_t until_sample;
} Interpreter;

static Interpreter *interpreter_of(const Machine *m) {
    return (Interpreter *)m->registers;
}

static inline const GBlock *arrive_at(Interpreter *interpreter, Word id) {
    const GBlock *block = interpreter->entries[id].block;
    if (__builtin_expect(--interpreter->until_sample == 0, 0)) {
        interpreter->until_sample = ENTRIES_PER_SAMPLE;
        /* Relaxed: it is only advice. */
        atomic_fetch_add_explicit(block->function->heat, 1, memory_order_relaxed);
    }
    return block;
}

static inline void receive(const Machine *m, Word *r, GList params, Value a, Value b, Value c) {
    if (params.count == 0) {
        return;
    }
    r[params.items[0]] = a;
    if (params.count > 1) {
        r[params.items[1]] = b;
    }
    if (params.count > 2) {
        r[params.items[2]] = c;
        for (uint32_t i = 3; i < params.count; i++) {
            r[params.items[i]] = m->arguments[i - 3];
        }
    }
}

static inline Word *pop_frame(Word *sp, Word *r, GList slots) {
    for (uint32_t i = 0; i < slots.count; i++) {
        r[slots.items[i]] = *++sp;
    }
    return sp + 1;
}

static Leave enter_function(CODE_PARAMETERS) {
    Interpreter *interpreter = interpreter_of(m);
    const GBlock *block = arrive_at(interpreter, m->callee);
    receive(m, interpreter->registers, block->params, a, b, c);
    b = (uintptr_t)interpreter->registers;
    DISPATCH_BLOCK(block);
}

static Leave enter_closure(CODE_PARAMETERS) {
    m->callee = header_id(value_node(a)[0]);
    JUMP(enter_function, m, sp, hp, a, b, c);
}

static Leave enter_thunk(CODE_PARAMETERS) {
    Interpreter *interpreter = interpreter_of(m);
    const GBlock *block = arrive_at(interpreter, header_id(b));
    interpreter->registers[G_SELF] = a;
    b = (uintptr_t)interpreter->registers;
    DISPATCH_BLOCK(block);
}

static Leave enter_continuation(CODE_PARAMETERS) {
    Interpreter *interpreter = interpreter_of(m);
    const GBlock *block = arrive_at(interpreter, sp[0]);
    receive(m, interpreter->registers, block->params, a, b, c);
    sp = pop_frame(sp, interpreter->registers, block->frame.slots);
    b = (uintptr_t)interpreter->registers;
    DISPATCH_BLOCK(block);
}

/* The checks are not repeated, so that the block makes progress however often they are failed. */
static Leave enter_after_safepoint(CODE_PARAMETERS) {
    (void)a;
    const Interpreter *interpreter = interpreter_of(m);
    const GBlock *block = interpreter->entries[sp[0]].block;
    sp = pop_frame(sp, interpreter->registers, block->safepoint.slots);
    b = (uintptr_t)interpreter->registers;
    c = (uintptr_t)hp;
    hp += block->heap_words;
    DISPATCH_AT(block->instructions);
}

Leave interp_redo(CODE_PARAMETERS) {
    const Interpreter *interpreter = interpreter_of(m);
    const GBlock *block = interpreter->blocks[m->callee];
    receive(m, interpreter->registers, block->live, a, b, c);
    b = (uintptr_t)interpreter->registers;
    DISPATCH_BLOCK(block);
}

void interp_extend_code_table(const Image *image, uint32_t first, _Atomic(Code *) *table) {
    static Code *const by_kind[] = {
        [G_ENTRY_FUNCTION] = enter_function,
        [G_ENTRY_CLOSURE] = enter_closure,
        [G_ENTRY_THUNK] = enter_thunk,
        [G_ENTRY_CONTINUATION] = enter_continuation,
        [G_ENTRY_SAFEPOINT] = enter_after_safepoint,
    };
    for (uint32_t id = first; id < image->code_count; id++) {
        atomic_init(&table[id], by_kind[image->gcode->entries[id].kind]);
    }
}

void interp_fill_code_table(const Image *image, _Atomic(Code *) *table) {
    atomic_init(&table[CODE_UPDATE], step_resume_update);
    atomic_init(&table[CODE_APPLY], apply_resume);
    interp_extend_code_table(image, CODE_FIRST_COMPILED, table);
}

size_t interp_register_count(const Image *image) {
    const GCode *gcode = image->gcode;
    return sizeof(Interpreter) / sizeof(Word) + gcode->constant_count + gcode->max_registers;
}

void interp_prepare(Machine *m, const Image *image) {
    const GCode *gcode = image->gcode;
    Word *registers = m->registers + interp_register_count(image) - gcode->max_registers;
    *interpreter_of(m) =
        (Interpreter){gcode->entries, gcode->blocks, registers, ENTRIES_PER_SAMPLE};
    for (uint32_t i = 0; i < gcode->constant_count; i++) {
        GConstant constant = gcode->constants[i];
        Word base = constant.kind == G_STATIC ? (uintptr_t)m->statics : 0;
        registers[~(GOperand)i] = base + constant.word;
    }
    /* The second operand of an operator that has only one. */
    registers[G_NONE] = VALUE_NIL;
}

uint32_t interp_heat(const Image *image, uint32_t function) {
    /* Relaxed, as in arrive_at. */
    return atomic_load_explicit(image->gcode->functions[function]->heat, memory_order_relaxed);
}
