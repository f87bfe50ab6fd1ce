#include "prts/number/labour.h"

#include "prts/task.h"

bool labour_begin(Machine *m, Labour *labour, const Value *integers, size_t count,
                  mp_size_t long_limbs) {
    labour->limbs = 0;
    for (size_t i = 0; i < count; i++) {
        labour->operands[i] = integer_operand(integers[i], &labour->storage[i]);
        labour->limbs += labour->storage[i].view.size;
    }
    if (!labour_borrow(m, labour->limbs)) {
        return false;
    }
    labour->copy_count = labour->limbs >= long_limbs ? count : 0;
    for (size_t i = 0; i < labour->copy_count; i++) {
        mpz_init_set(labour->copies[i], labour->operands[i]);
        labour->operands[i] = labour->copies[i];
    }
    if (labour->copy_count > 0) {
        task_leave_runtime(m);
    }
    return true;
}

void labour_end(Machine *m, Labour *labour) {
    for (size_t i = 0; i < labour->copy_count; i++) {
        mpz_clear(labour->copies[i]);
    }
    if (labour->copy_count > 0) {
        task_enter_runtime(m);
    }
    labour_repay(m, labour->limbs);
}
