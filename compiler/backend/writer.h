/* What the parts of the back end share. Each section below is one file.
 *
 * A register is a C variable. But a continuation leaves its frame's registers in the frame, which
 * stays intact below sp until the next is pushed, so one that keeps its place is never touched.
 * The parameters a, b and c are scratch once they have been received.
 */
#ifndef COMPILER_BACKEND_WRITER_H
#define COMPILER_BACKEND_WRITER_H

#include "compiler/backend/parts.h"
#include "compiler/support/table.h"

#include <stdio.h>

/* What is known of a register in the C function being written. */
typedef struct Local {
    uint32_t depth; /* if not 0, it is in the frame, at sp[-depth] */
    bool is_small;  /* it holds an immediate, at this point of the block */
    const Part *declared_in;
} Local;

typedef struct Writer {
    FILE *out;
    Arena *arena;
    const Image *image;
    Table compiled;   /* by id: the supercombinators of this unit */
    const char *file; /* that the last #line named */

    const Parts *parts;
    const Part *part;
    Local *locals; /* by register */
    /* By block, for each of its live registers: whether every way in so far leaves it small. */
    bool **small_on_entry;

    const GBlock *block;
    bool abandons; /* the block has a jump to its slow path */
} Writer;

/* writer.c: names, operands and lines. Text lives in the writer's arena. */

void writer_print(Writer *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Starts a line of statements, which debuggers will show as `place`. */
void writer_line(Writer *writer, const ImagePlace *place);
const char *writer_code_name(Writer *writer, uint32_t id);
const char *writer_part_name(Writer *writer, const GFunction *function, PartKind kind, uint32_t id);
const char *writer_variable(Writer *writer, GOperand reg);
/* An expression of type Word. */
const char *writer_word(Writer *writer, GOperand operand);
/* Sets a register's variable from such an expression. */
void writer_assign(Writer *writer, GOperand reg, const char *word);
bool writer_is_small(const Writer *writer, GOperand operand);
/* Where argument `index` of a jump goes. */
const char *writer_argument(Writer *writer, uint32_t index);

/* transfer.c: the instructions that end a block, other than operators. */

void transfer_write(Writer *writer, const GInstruction *instruction);
/* One statement that continues at a block whose parameters are set. */
void transfer_to_block(Writer *writer, const GBlock *block);
/* Leaves a block to the interpreter, to run from its start with the heap pointer `hp`. A PART_BASE
 * leaves the whole call to its callee instead. */
void transfer_away(Writer *writer, const GBlock *block, const char *hp);
/* The PART_WRAPPER, once the PART_RECURSION is written. */
void transfer_write_wrapper(Writer *writer);

/* blocks.c: a C function, and the instructions within its blocks. */

void blocks_write_part(Writer *writer, const Part *part);

#endif
