/* Compiles what the entry point can reach, one requested entry at a time, and packs the Image. */
#include "compiler/gcode/gcode.h"

#include "compiler/core/walk.h"
#include "compiler/gcode/generator.h"

static void note_calls(Generator *generator, Expr *expr) {
    if (expr->kind == CORE_APPLY && expr->call.function->kind == CORE_GLOBAL) {
        const Global *callee = expr->call.function->global;
        generator->globals[callee->id].is_called |= expr->call.operands.count >= core_arity(callee);
    }
    CORE_EACH_CHILD (child, expr) {
        note_calls(generator, *child);
    }
}

static const GFunction *pack_function(const Draft *draft) {
    uint32_t count = draft->registers.count;
    bool *raw = ARENA_ARRAY(draft->arena, bool, count);
    const char **names = ARENA_ARRAY(draft->arena, const char *, count);
    for (uint32_t i = 0; i < count; i++) {
        raw[i] = draft->registers.items[i].raw;
        names[i] = draft->registers.items[i].name;
    }
    GFunction *function = ARENA_NEW(draft->arena, GFunction);
    *function = (GFunction){.id = draft->id,
                            .block_count = draft->blocks.count,
                            .blocks = draft->blocks.items,
                            .register_count = count,
                            .raw = raw,
                            .names = names,
                            .heat = ARENA_NEW(draft->arena, _Atomic(uint32_t))};
    VECTOR_EACH (block, draft->blocks) {
        (*block)->function = function;
    }
    return function;
}

/* One draft serves every request, so that its working vectors are allocated once. */
static void compile_request(Generator *generator, Draft *draft, Request request) {
    *draft = (Draft){.generator = generator,
                     .arena = generator->arena,
                     .global = request.global,
                     .id = request.id,
                     .registers = draft->registers,
                     .instructions = draft->instructions,
                     .origin = request.global->origin};
    draft->registers.count = 0;
    draft_register(draft, NULL, false, false); /* G_NONE */
    schemes_compile(draft, &request);
    generator->entries.items[request.id] = (GEntry){request.kind, draft->blocks.items[0]};
    draft_shorten_jumps(draft);
    frames_complete(draft);
    references_collect(draft);
    VECTOR_PUSH(generator->arena, &generator->functions, pack_function(draft));
    if (draft->registers.count > generator->max_registers) {
        generator->max_registers = draft->registers.count;
    }
}

static Image *pack_image(const Generator *generator, uint32_t entry) {
    GCode *gcode = ARENA_NEW(generator->arena, GCode);
    *gcode = (GCode){.function_count = generator->functions.count,
                     .functions = generator->functions.items,
                     .blocks = generator->blocks.items,
                     .entries = generator->entries.items,
                     .constant_count = generator->constants.count,
                     .constants = generator->constants.items,
                     .max_registers = generator->max_registers};
    const Statics *statics = &generator->statics;
    Image *image = ARENA_NEW(generator->arena, Image);
    *image = (Image){
        .code_count = generator->codes.count,
        .codes = generator->codes.items,
        /* The frames for an application's surplus arguments count as part of its own. */
        .max_frame_words = generator->max_frame_words + 2 * generator->max_applied,
        .site_count = generator->sites.count,
        .sites = generator->sites.items,
        .static_words = statics->words.count,
        .statics = statics->words.items,
        .relocation_count = statics->relocations.count,
        .relocations = statics->relocations.items,
        .caf_count = statics->cafs.count,
        .cafs = statics->cafs.items,
        .entry = entry,
        .gcode = gcode,
    };
    return image;
}

#define INHERIT(generator, vector, array, length)                                                  \
    for (size_t i = 0; i < (length); i++) {                                                        \
        VECTOR_PUSH((generator)->arena, &(generator)->vector, (array)[i]);                         \
    }

static void inherit_code(Generator *generator, const Image *lower) {
    const GCode *gcode = lower->gcode;
    const GFunction *last = gcode->functions[gcode->function_count - 1];
    INHERIT(generator, codes, lower->codes, lower->code_count)
    INHERIT(generator, entries, gcode->entries, lower->code_count)
    INHERIT(generator, blocks, gcode->blocks, last->blocks[0]->number + last->block_count)
    generator->max_registers = gcode->max_registers;
}

static void inherit_data(Generator *generator, const Image *lower) {
    INHERIT(generator, constants, lower->gcode->constants, lower->gcode->constant_count)
    INHERIT(generator, sites, lower->sites, lower->site_count)
    INHERIT(generator, statics.words, lower->statics, lower->static_words)
    INHERIT(generator, statics.relocations, lower->relocations, lower->relocation_count)
    INHERIT(generator, statics.cafs, lower->cafs, lower->caf_count)
}

const Image *gcode_compile(const Program *program, const char **error) {
    return gcode_extend(NULL, program, error);
}

const Image *gcode_extend(const Image *lower, const Program *program, const char **error) {
    Arena *arena = program->arena;
    Generator generator = {.program = program,
                           .arena = arena,
                           .globals = ARENA_ARRAY(arena, GlobalState, program->global_count),
                           .variables = ARENA_ARRAY(arena, GOperand, program->var_count),
                           .labels = ARENA_ARRAY(arena, GBlock *, program->var_count),
                           .max_frame_words = 2};
    if (lower != NULL) {
        inherit_code(&generator, lower);
        inherit_data(&generator, lower);
    }
    while (generator.codes.count < CODE_FIRST_COMPILED) {
        generator_new_code(&generator, NULL, (ImagePlace){0});
    }
    VECTOR_EACH (global, program->globals) {
        note_calls(&generator, (*global)->body);
    }
    uint32_t entry = statics_new_caf(&generator, program->entry);
    Draft draft = {0};
    for (uint32_t i = 0; i < generator.requests.count && generator.error == NULL; i++) {
        compile_request(&generator, &draft, generator.requests.items[i]);
        statics_fill_pending(&generator);
    }
    generator_check_limit(&generator, NULL, generator.codes.count, NODE_MAX_ID,
                          "functions, lazy expressions and calls are in the program");
    *error = generator.error;
    if (generator.error != NULL) {
        return NULL;
    }
    references_complete(&generator);
    Image *image = pack_image(&generator, entry);
    if (lower != NULL && lower->max_frame_words > image->max_frame_words) {
        image->max_frame_words = lower->max_frame_words;
    }
    return image;
}
