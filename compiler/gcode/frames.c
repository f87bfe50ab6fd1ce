/* Liveness, and what follows from it: dead instructions, checks, frames and their descriptors. */
#include "compiler/gcode/generator.h"

#include <stdlib.h>

/* A set of registers. `members` may also list some that have been removed, but none twice. */
typedef struct LiveSet {
    Draft *draft;
    Operands members;
    uint8_t *states; /* by register */
} LiveSet;

enum {
    ABSENT,
    PRESENT,
    REMOVED,
};

enum {
    MAX_INSERTION_SORT = 128
};

static void add(LiveSet *set, GOperand operand) {
    if (operand > 0) {
        if (set->states[operand] == ABSENT) {
            VECTOR_PUSH(set->draft->arena, &set->members, operand);
        }
        set->states[operand] = PRESENT;
    }
}

static void add_all(LiveSet *set, GList list) {
    for (uint32_t i = 0; i < list.count; i++) {
        add(set, list.items[i]);
    }
}

static void take_out(LiveSet *set, GOperand operand) {
    if (set->states[operand] == PRESENT) {
        set->states[operand] = REMOVED;
    }
}

/* Adds what a block needs of its predecessors. Only the block itself names its parameters. */
static void add_needs(LiveSet *set, const GBlock *block) {
    add_all(set, block->live);
    for (uint32_t i = 0; i < block->params.count; i++) {
        take_out(set, block->params.items[i]);
    }
}

static int compare_falling(const void *left, const void *right) {
    return *(const GOperand *)right - *(const GOperand *)left;
}

/* Most sets are small, and nearly in order. */
static void sort_falling(GOperand *items, uint32_t count) {
    if (count > MAX_INSERTION_SORT) {
        qsort(items, count, sizeof(GOperand), compare_falling);
        return;
    }
    for (uint32_t i = 1; i < count; i++) {
        GOperand item = items[i];
        uint32_t place = i;
        for (; place > 0 && items[place - 1] < item; place--) {
            items[place] = items[place - 1];
        }
        items[place] = item;
    }
}

/* Empties the set into a list, newest register first. */
static GList drain(LiveSet *set) {
    uint32_t count = 0;
    VECTOR_EACH (member, set->members) {
        GOperand operand = *member;
        if (set->states[operand] == PRESENT) {
            set->members.items[count++] = operand;
        }
        set->states[operand] = ABSENT;
    }
    set->members.count = 0;
    sort_falling(set->members.items, count);
    return draft_list(set->draft, set->members.items, count);
}

static bool is_token(const Draft *draft, GOperand operand) {
    const Latent *latent = draft->registers.items[operand].latent;
    return latent != NULL && latent->token == operand;
}

static void add_uses(LiveSet *set, const GInstruction *instruction) {
    for (uint32_t i = 0; i < gcode_use_count(instruction); i++) {
        add(set, gcode_use(instruction, i));
    }
    if (instruction->opcode == G_IS_PROMOTED && instruction->x > 0) {
        const Latent *latent = set->draft->registers.items[instruction->x].latent;
        if (latent != NULL) {
            add(set, latent->token);
            add_all(set, latent->captures);
        }
    }
}

static bool is_dead(const LiveSet *set, const GInstruction *instruction) {
    GOperand result = instruction->result;
    if (result == G_NONE) {
        return false;
    }
    bool may_fail = instruction->opcode < G_OPERATOR_COUNT &&
                    core_primitive_info(instruction->opcode)->trait != TRAIT_TOTAL;
    return !may_fail && (set->states[result] != PRESENT || is_token(set->draft, result));
}

/* Sets the block's live registers, tokens included, and drops its dead instructions. */
static void find_live(LiveSet *set, GBlock *block) {
    const GBlock *successor;
    for (uint32_t i = 0; (successor = gcode_successor(block, i)) != NULL; i++) {
        add_needs(set, successor);
    }
    uint32_t first = block->count;
    for (uint32_t i = block->count; i-- > 0;) {
        GInstruction instruction = block->instructions[i];
        bool dead = is_dead(set, &instruction);
        take_out(set, instruction.result);
        if (dead && is_token(set->draft, instruction.result)) {
            set->draft->registers.items[instruction.result].latent->first_block = block->number;
        }
        if (!dead) {
            add_uses(set, &instruction);
            block->instructions[--first] = instruction;
        }
    }
    block->instructions += first;
    block->count -= first;
    block->live = drain(set);
}

/* Checks. */

static uint32_t heap_words(const GBlock *block) {
    uint32_t words = 0;
    for (uint32_t i = 0; i < block->count; i++) {
        const GInstruction *instruction = &block->instructions[i];
        if (instruction->opcode == G_NEW) {
            words += 1 + instruction->operands.count;
        }
    }
    return words;
}

/* An application to several arguments may have to push all but the first. */
static bool pushes(const GInstruction *last) {
    return gcode_is_call(last) && (last->next != NULL || last->y != G_NONE ||
                                   (last->opcode == G_APPLY && last->operands.count > 1));
}

/* What some path to a block has not done. */
enum {
    UNCHECKED_STACK = 1,
    UNPOLLED = 2,
};

/* One stack check serves every frame that a supercombinator goes on to push, since they all start
 * at one place. Any check is also a poll, and there is one on every path to a tail call. */
static void place_checks(Draft *draft, bool only_forwards) {
    uint8_t *undone = ARENA_ARRAY(draft->arena, uint8_t, draft->blocks.count);
    uint32_t base = draft->blocks.items[0]->number;
    undone[0] = UNCHECKED_STACK | (only_forwards ? 0 : UNPOLLED);
    for (uint32_t i = 0; i < draft->blocks.count; i++) {
        GBlock *block = draft->blocks.items[i];
        const GInstruction *last = gcode_last(block);
        block->heap_words = heap_words(block);
        unsigned left = block->heap_words > 0 ? undone[i] & ~UNPOLLED : undone[i];
        bool may_loop = gcode_is_call(last) && last->opcode != G_EVAL;
        block->checks_stack =
            (pushes(last) && (left & UNCHECKED_STACK) != 0) || (may_loop && (left & UNPOLLED) != 0);
        const GBlock *successor;
        for (uint32_t j = 0; (successor = gcode_successor(block, j)) != NULL; j++) {
            undone[successor->number - base] |= block->checks_stack ? 0 : left;
        }
    }
}

/* Frames. */

/* A frame that held on to a promoted spark's operands would keep alive all that its task unfolds.
 */
static ImageSpark describe_spark(Draft *draft, const GBlock *from, Latent *latent,
                                 const uint32_t *slot_of) {
    uint32_t *captures = ARENA_ARRAY(draft->arena, uint32_t, latent->captures.count);
    for (uint32_t i = 0; i < latent->captures.count; i++) {
        captures[i] = slot_of[latent->captures.items[i]];
    }
    return (ImageSpark){latent->site, slot_of[latent->variable], latent->header, captures,
                        release_captures(draft, latent, from)};
}

/* Slots hold the thunk being evaluated, the other values and then the raw floats. Within each
 * group the oldest register is deepest, so it tends to stay put from one frame to the next. */
static GList order_slots(Draft *draft, GList live, uint32_t *values) {
    GOperand *slots = ARENA_ARRAY(draft->arena, GOperand, live.count);
    uint32_t count = 0;
    if (draft->self != G_NONE) {
        slots[count++] = draft->self;
    }
    for (int raw = 0; raw < 2; raw++) {
        *values = count;
        for (uint32_t i = 0; i < live.count; i++) {
            GOperand item = live.items[i];
            if (item != draft->self && !is_token(draft, item) && draft_is_raw(draft, item) == raw) {
                slots[count++] = item;
            }
        }
    }
    return (GList){slots, count};
}

static GFrame new_frame(Draft *draft, GList live, GEntry entry, const ImagePlace *place,
                        uint32_t *slot_of) {
    Generator *generator = draft->generator;
    ImagePlace where = place != NULL ? *place : generator_place(draft->global->origin);
    GFrame frame = {.id = generator_new_code(generator, draft->global->name, where)};
    ImageCode *code = &generator->codes.items[frame.id];
    generator->entries.items[frame.id] = entry;
    frame.slots = order_slots(draft, live, &code->frame_values);
    code->frame_words = 1 + frame.slots.count;
    code->updates = draft->self != G_NONE;
    if (code->frame_words > generator->max_frame_words) {
        generator->max_frame_words = code->frame_words;
    }

    for (uint32_t i = 0; i < frame.slots.count; i++) {
        slot_of[frame.slots.items[i]] = 1 + i;
    }
    ImageSpark *sparks = ARENA_ARRAY(draft->arena, ImageSpark, live.count - frame.slots.count);
    for (uint32_t i = 0; i < live.count; i++) {
        if (is_token(draft, live.items[i])) {
            Latent *latent = draft->registers.items[live.items[i]].latent;
            sparks[code->spark_count++] = describe_spark(draft, entry.block, latent, slot_of);
        }
    }
    code->sparks = sparks;
    return frame;
}

static void add_frames(LiveSet *set, GBlock *block, uint32_t *slot_of) {
    Draft *draft = set->draft;
    if (block->heap_words > 0 || block->checks_stack) {
        GEntry entry = {G_ENTRY_SAFEPOINT, block};
        block->safepoint =
            new_frame(draft, block->live, entry, block->instructions[0].place, slot_of);
    }
    const GInstruction *last = gcode_last(block);
    if (gcode_is_call(last) && last->next != NULL) {
        add_needs(set, last->next);
        GEntry entry = {G_ENTRY_CONTINUATION, last->next};
        last->next->frame = new_frame(draft, drain(set), entry, last->place, slot_of);
    }
}

static void drop_tokens(LiveSet *set, GBlock *block) {
    for (uint32_t i = 0; i < block->live.count; i++) {
        if (!is_token(set->draft, block->live.items[i])) {
            add(set, block->live.items[i]);
        }
    }
    if (set->members.count < block->live.count) {
        block->live = drain(set);
    }
    VECTOR_EACH (member, set->members) {
        set->states[*member] = ABSENT;
    }
    set->members.count = 0;
}

/* A closure's entry that only calls its function leaves the polling to that. */
static bool only_forwards(const Draft *draft) {
    const GEntry *entry = &draft->generator->entries.items[draft->id];
    return entry->kind == G_ENTRY_CLOSURE && draft->blocks.count == 1 &&
           gcode_last(entry->block)->opcode == G_CALL;
}

void frames_complete(Draft *draft) {
    LiveSet set = {.draft = draft,
                   .states = ARENA_ARRAY(draft->arena, uint8_t, draft->registers.count)};
    for (uint32_t i = draft->blocks.count; i-- > 0;) {
        find_live(&set, draft->blocks.items[i]);
    }
    place_checks(draft, only_forwards(draft));
    uint32_t *slot_of = ARENA_ARRAY(draft->arena, uint32_t, draft->registers.count);
    VECTOR_EACH (block, draft->blocks) {
        add_frames(&set, *block, slot_of);
        drop_tokens(&set, *block);
    }
}
