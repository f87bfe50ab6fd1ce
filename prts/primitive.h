/* How primitives are written. prts/primitives.def lists them.
 *
 * A primitive runs on a worker, with the task's stack complete in Machine.sp and the allocation
 * pointer in Machine.hp. It may allocate with heap_allocate, which never collects, so values held
 * in C variables stay valid except across task_leave_runtime. It returns its result, or VALUE_NONE
 * after task_fail.
 */
#ifndef PRTS_PRIMITIVE_H
#define PRTS_PRIMITIVE_H

#include "prts/machine.h"

typedef Value Primitive(Machine *m, const Value *operands);

#define PRIMITIVE(id, name, operands, result, traits) Primitive primitive_##name;
#include "prts/primitives.def"
#undef PRIMITIVE

#endif
