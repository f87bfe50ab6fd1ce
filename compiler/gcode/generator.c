#include "compiler/gcode/generator.h"

uint32_t generator_new_code(Generator *generator, const char *name, ImagePlace place) {
    VECTOR_PUSH(generator->arena, &generator->codes, ((ImageCode){.name = name, .place = place}));
    VECTOR_PUSH(generator->arena, &generator->entries, (GEntry){0});
    return generator->codes.count - 1;
}

uint32_t generator_request(Generator *generator, const Global *global, GEntryKind kind,
                           uint32_t captured) {
    GlobalState *state = &generator->globals[global->id];
    VECTOR_EACH (entry, state->entries) {
        if (entry->kind == kind && entry->captured == captured) {
            return entry->id;
        }
    }
    uint32_t id = generator_new_code(generator, global->name, generator_place(global->origin));
    Request request = {global, kind, captured, id};
    VECTOR_PUSH(generator->arena, &state->entries, request);
    VECTOR_PUSH(generator->arena, &generator->requests, request);
    return id;
}

static void grow_index(Arena *arena, Index *index) {
    Index old = *index;
    index->capacity = old.capacity == 0 ? 256 : 2 * old.capacity;
    index->slots = ARENA_ARRAY(arena, IndexSlot, index->capacity);
    for (uint32_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].item != 0) {
            uint64_t at = old.slots[i].hash;
            while (index->slots[at & (index->capacity - 1)].item != 0) {
                at++;
            }
            index->slots[at & (index->capacity - 1)] = old.slots[i];
        }
    }
}

static uint64_t hash_words(const Word *words, size_t count) {
    uint64_t hash = count;
    for (size_t i = 0; i < count; i++) {
        hash = (hash ^ words[i] ^ words[i] >> 32) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    return hash;
}

IndexSlot *generator_find(Generator *generator, Index *index, const Word *key, size_t words,
                          IndexMatch *matches) {
    if (2 * index->count >= index->capacity) {
        grow_index(generator->arena, index);
    }
    uint64_t hash = hash_words(key, words);
    for (uint64_t at = hash;; at++) {
        IndexSlot *slot = &index->slots[at & (index->capacity - 1)];
        if (slot->item == 0) {
            slot->hash = hash;
            index->count++;
            return slot;
        }
        if (slot->hash == hash && matches(generator, slot->item - 1, key)) {
            return slot;
        }
    }
}

static bool constant_matches(const Generator *generator, uint32_t item, const void *key) {
    const Word *words = key;
    GConstant constant = generator->constants.items[item];
    return constant.kind == words[0] && constant.word == words[1];
}

GOperand generator_constant(Generator *generator, GConstantKind kind, Word word) {
    Word key[] = {kind, word};
    IndexSlot *slot =
        generator_find(generator, &generator->constant_index, key, 2, constant_matches);
    if (slot->item == 0) {
        VECTOR_PUSH(generator->arena, &generator->constants, ((GConstant){kind, word}));
        slot->item = generator->constants.count;
    }
    return ~(GOperand)(slot->item - 1);
}

ImagePlace generator_place(const Origin *origin) {
    if (origin == NULL || origin->source == NULL) {
        return (ImagePlace){0};
    }
    return (ImagePlace){origin->source->path, origin->function, origin->line, origin->column,
                        origin->source->library};
}

bool generator_check_limit(Generator *generator, const Origin *origin, uint32_t count,
                           uint32_t limit, const char *what) {
    if (count > limit && generator->error == NULL) {
        ImagePlace place = generator_place(origin);
        const char *where = place.file == NULL ? "prun"
                                               : arena_format(generator->arena, "%s:%u:%u",
                                                              place.file, place.line, place.column);
        generator->error = arena_format(generator->arena, "%s: error: %u %s, but the limit is %u",
                                        where, count, what, limit);
    }
    return count <= limit;
}
