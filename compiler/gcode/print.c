/* G-code as text. docs/gcode.md explains the notation. */
#include "compiler/gcode/gcode.h"

#include "prts/gcode.h"
#include "prts/node.h"

#include <inttypes.h>

typedef struct Printer {
    FILE *out;
    const Image *image;
    const GFunction *function;
} Printer;

static void print_code(const Printer *printer, uint32_t id) {
    fprintf(printer->out, "%s#%u", printer->image->codes[id].name, id);
}

static void print_header(const Printer *printer, Word header) {
    static const char *const kinds[] = {
        [NODE_THUNK] = "thunk ",       [NODE_SELECTOR] = "selector ",
        [NODE_FUNCTION] = "function ", [NODE_CONSTRUCTOR] = "constructor ",
        [NODE_FLOAT] = "float",        [NODE_BIG] = "big"};
    NodeKind kind = header_kind(header);
    fputs(kinds[kind], printer->out);
    if (kind == NODE_CONSTRUCTOR) {
        fprintf(printer->out, "%u", header_rank(header));
    } else if (kind <= NODE_FUNCTION) {
        print_code(printer, header_id(header));
    }
}

static void print_operand(const Printer *printer, GOperand operand) {
    if (operand > 0) {
        const char *name = printer->function->names[operand];
        fprintf(printer->out, "%s%c%d", name != NULL ? name : "",
                printer->function->raw[operand] ? '$' : '%', operand);
        return;
    }
    GConstant constant = printer->image->gcode->constants[~operand];
    if (constant.kind == G_IMMEDIATE && constant.word == VALUE_LATENT) {
        fputs("latent", printer->out);
    } else if (constant.kind == G_IMMEDIATE) {
        fprintf(printer->out, "%" PRId64, value_to_small(constant.word));
    } else if (constant.kind == G_RAW_FLOAT) {
        fprintf(printer->out, "$%.17g", word_to_double(constant.word));
    } else {
        size_t offset = constant.word / sizeof(Word);
        fprintf(printer->out, "@%zu<", offset);
        print_header(printer, printer->image->statics[offset]);
        fputc('>', printer->out);
    }
}

static void print_list(const Printer *printer, const char *brackets, GList list) {
    fprintf(printer->out, " %c", brackets[0]);
    for (uint32_t i = 0; i < list.count; i++) {
        fputs(i > 0 ? ", " : "", printer->out);
        print_operand(printer, list.items[i]);
    }
    fputc(brackets[1], printer->out);
}

static void print_name(const Printer *printer, const GInstruction *instruction) {
    static const char *const names[] = {
        "move",        "load",   "new ",        "tie",  "jump",  "switch", "switch_tag",
        "switch_rank", "return", "unreachable", "eval", "call ", "apply",  "primitive "};
    unsigned opcode = instruction->opcode;
    fputs(opcode < G_OPERATOR_COUNT ? core_primitive_info(opcode)->name
                                    : names[opcode - G_OPERATOR_COUNT],
          printer->out);
    if (opcode == G_NEW) {
        print_header(printer, instruction->header);
    } else if (opcode == G_CALL) {
        print_code(printer, instruction->number);
    } else if (opcode == G_LOAD || opcode == G_TIE) {
        fprintf(printer->out, " %u of", instruction->number);
    } else if (opcode == G_PRIMITIVE) {
        fputs(instruction->number == G_AWAIT_NEED
                  ? "await_need"
                  : core_primitive_info(G_OPERATOR_COUNT + instruction->number)->name,
              printer->out);
    }
}

static void print_successors(const Printer *printer, const GInstruction *instruction) {
    for (uint32_t i = 0; i < gcode_case_count(instruction); i++) {
        GCase item = instruction->cases[i];
        int64_t key =
            instruction->opcode == G_SWITCH ? value_to_small(item.key) : (int64_t)item.key;
        fprintf(printer->out, ", %" PRId64 " -> B%u", key, item.block->number);
    }
    if (instruction->next != NULL) {
        fprintf(printer->out, " -> B%u", instruction->next->number);
    }
    if (instruction->other != NULL) {
        fprintf(printer->out, ", else B%u", instruction->other->number);
    }
}

static void print_instruction(const Printer *printer, const GInstruction *instruction) {
    fputs("    ", printer->out);
    if (instruction->result != G_NONE) {
        print_operand(printer, instruction->result);
        fputs(" = ", printer->out);
    }
    print_name(printer, instruction);
    if (instruction->x != G_NONE) {
        fputc(' ', printer->out);
        print_operand(printer, instruction->x);
    }
    if (instruction->operands.count > 0) {
        print_list(printer, "()", instruction->operands);
    }
    if (instruction->y != G_NONE) {
        fputs(instruction->opcode >= G_RETURN ? " updating " : ", ", printer->out);
        print_operand(printer, instruction->y);
    }
    print_successors(printer, instruction);
    fputc('\n', printer->out);
}

static void print_spark(const Printer *printer, GFrame frame, const ImageSpark *spark) {
    print_code(printer, header_id(spark->header));
    for (uint64_t rest = spark->released; rest != 0; rest &= rest - 1) {
        fputs(" taking ", printer->out);
        print_operand(printer, frame.slots.items[spark->captures[__builtin_ctzll(rest)] - 1]);
    }
}

static void print_block(const Printer *printer, const GBlock *block) {
    fprintf(printer->out, "  B%u", block->number);
    if (block->params.count > 0) {
        print_list(printer, "()", block->params);
    }
    fputc(':', printer->out);
    if (block->frame.id != 0) {
        fprintf(printer->out, " frame #%u", block->frame.id);
        print_list(printer, "[]", block->frame.slots);
        const ImageCode *code = &printer->image->codes[block->frame.id];
        for (uint32_t i = 0; i < code->spark_count; i++) {
            fputs(" latent ", printer->out);
            print_spark(printer, block->frame, &code->sparks[i]);
        }
    }
    if (block->heap_words > 0) {
        fprintf(printer->out, " check heap %u", block->heap_words);
    }
    fputs(block->checks_stack ? " check stack\n" : "\n", printer->out);
    for (uint32_t i = 0; i < block->count; i++) {
        print_instruction(printer, &block->instructions[i]);
    }
}

void gcode_print(FILE *out, const Image *image) {
    static const char *const kinds[] = {
        [G_ENTRY_FUNCTION] = "function", [G_ENTRY_CLOSURE] = "closure", [G_ENTRY_THUNK] = "thunk"};
    for (uint32_t i = 0; i < image->gcode->function_count; i++) {
        const GFunction *function = image->gcode->functions[i];
        Printer printer = {out, image, function};
        fprintf(out, "%s%s ", i > 0 ? "\n" : "", kinds[image->gcode->entries[function->id].kind]);
        print_code(&printer, function->id);
        ImagePlace place = image->codes[function->id].place;
        if (place.file != NULL) {
            fprintf(out, "  || %s:%u", place.file, place.line);
        }
        fputc('\n', out);
        for (uint32_t j = 0; j < function->block_count; j++) {
            print_block(&printer, function->blocks[j]);
        }
    }
}
