#include "cli/identity.h"

#include "prts/gcode.h"

/* Words are digested in batches, since one at a time is several times slower. */
typedef struct Batch {
    Digest digest;
    size_t count;
    uint64_t words[512];
} Batch;

static void flush(Batch *batch) {
    digest_add(&batch->digest, batch->words, batch->count * sizeof *batch->words);
    batch->count = 0;
}

static void add(Batch *batch, uint64_t word) {
    if (batch->count == sizeof batch->words / sizeof *batch->words) {
        flush(batch);
    }
    batch->words[batch->count++] = word;
}

static void add_list(Batch *batch, GList list) {
    add(batch, list.count);
    for (uint32_t i = 0; i < list.count; i++) {
        add(batch, list.items[i]);
    }
}

static void add_instruction(Batch *batch, const GInstruction *instruction) {
    add(batch, instruction->opcode);
    add(batch, instruction->tag);
    add(batch, instruction->result);
    add(batch, instruction->x);
    add(batch, instruction->y);
    add(batch, instruction->number);
    add_list(batch, instruction->operands);
    if (instruction->opcode == G_NEW) {
        add(batch, instruction->header);
    }
    for (uint32_t i = 0; i < gcode_case_count(instruction); i++) {
        add(batch, instruction->cases[i].key);
    }
}

static void add_block(Batch *batch, const GBlock *block) {
    add(batch, block->number);
    add_list(batch, block->params);
    add_list(batch, block->live);
    add(batch, block->safepoint.id);
    add_list(batch, block->safepoint.slots);
    add(batch, block->frame.id);
    add_list(batch, block->frame.slots);
    add(batch, block->count);
    for (uint32_t i = 0; i < block->count; i++) {
        add_instruction(batch, &block->instructions[i]);
    }
    for (uint32_t i = 0; gcode_successor(block, i) != NULL; i++) {
        add(batch, gcode_successor(block, i)->number);
    }
}

static Digest digest_gcode(const GCode *gcode) {
    Batch batch = {0};
    for (uint32_t i = 0; i < gcode->function_count; i++) {
        const GFunction *function = gcode->functions[i];
        add(&batch, function->id);
        add(&batch, function->block_count);
        for (uint32_t j = 0; j < function->block_count; j++) {
            add_block(&batch, function->blocks[j]);
        }
    }
    for (uint32_t i = 0; i < gcode->constant_count; i++) {
        add(&batch, gcode->constants[i].kind);
        add(&batch, gcode->constants[i].word);
    }
    flush(&batch);
    return batch.digest;
}

Digest identity_of_program(const char *script, const Options *options, const LoadLog *sources,
                           const Image *image) {
    Digest digest = digest_gcode(image->gcode);
    digest_add(&digest, image->statics, image->static_words * sizeof(Word));
    digest_add_string(&digest, script);
    digest_add_string(&digest, options->expression);
    digest_add_number(&digest, options->optimiser.sparks);
    digest_add_number(&digest, options->optimiser.disabled);
    VECTOR_EACH (record, sources->records) {
        if (record->answer == LOAD_TEXT) {
            digest_add(&digest, record->text, record->length);
        }
    }
    return digest;
}
