/* What the generator promises the collector and the scheduler. engines_test.c runs the code. */
#include "compiler/gcode/gcode.h"
#include "prts/gcode.h"
#include "prts/node.h"
#include "tests/unit/lifted.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

static Arena *arena;

static void set_up(void) {
    arena = arena_create();
}

static void tear_down(void) {
    arena_destroy(arena);
}

TestSuite(gcode, .init = set_up, .fini = tear_down);

/* The id of entry number `index` of this kind in the supercombinator. */
static uint32_t find_entry(const Image *image, const char *name, GEntryKind kind, unsigned index) {
    for (uint32_t id = CODE_FIRST_COMPILED; id < image->code_count; id++) {
        if (strcmp(image->codes[id].name, name) == 0 && image->gcode->entries[id].kind == kind &&
            index-- == 0) {
            return id;
        }
    }
    cr_assert_fail("%s has too few entries of kind %d", name, kind);
    return 0;
}

static const ImageCode *continuation(const Image *image, const char *name, unsigned index) {
    return &image->codes[find_entry(image, name, G_ENTRY_CONTINUATION, index)];
}

Test(gcode, frames_hold_live_variables_only_with_floats_last) {
    const Image *image = lifted_compile(arena, "(function g (x) x)"
                                               "(function f (#r dead kept)"
                                               "  (case (g dead) x (_ (case (%box_float r) y (_"
                                               "    (Cons y kept))))))"
                                               "(caf main (f 1.5 2 3))");
    const ImageCode *code = continuation(image, "f", 0);
    cr_expect_eq(code->frame_words, 3);
    cr_expect_eq(code->frame_values, 1);
    cr_expect_not(code->updates);
}

Test(gcode, a_thunk_keeps_itself_in_slot_one) {
    const Image *image = lifted_compile(arena, "(thunk t (x y) (case x a (_ (Cons a y))))"
                                               "(caf main (let z (suspend t 1 2) z))");
    uint32_t id = find_entry(image, "t", G_ENTRY_CONTINUATION, 0);
    cr_expect(image->codes[id].updates);
    cr_expect_eq(image->gcode->entries[id].block->frame.slots.items[0], G_SELF);
    const GBlock *first = image->gcode->entries[find_entry(image, "t", G_ENTRY_THUNK, 0)].block;
    cr_expect_eq(first->safepoint.id, 0, "the payload must be loaded before any safepoint");
}

Test(gcode, a_loop_that_allocates_nothing_still_polls) {
    const Image *image = lifted_compile(arena, "(function spin (!n) (spin n)) (caf main (spin 0))");
    uint32_t id = find_entry(image, "spin", G_ENTRY_FUNCTION, 0);
    cr_expect(image->gcode->entries[id].block->checks_stack);
}

Test(gcode, a_block_checks_the_heap_once_for_all_its_nodes) {
    const Image *image = lifted_compile(arena, "(function f (x) (let a (Cons x Nil) (Cons x a)))"
                                               "(caf main (f 0))");
    uint32_t id = find_entry(image, "f", G_ENTRY_FUNCTION, 0);
    cr_expect_eq(image->gcode->entries[id].block->heap_words, 6);
}

Test(gcode, a_spark_is_latent_in_every_frame_until_it_is_tested) {
    const Image *image =
        lifted_compile(arena, "(function g (x) x) (thunk t (x) (g x))"
                              "(function f (x y) (latent s (suspend t x) (case (g y) a (_"
                              "  (case (%is_promoted s) p ((True) (case (g a) b (_ s)))"
                              "                           ((False) a))))))"
                              "(caf main (f 1 2))");
    const ImageCode *before = continuation(image, "f", 0);
    cr_assert_eq(before->spark_count, 1);
    cr_expect_eq(before->frame_values, 2, "the marker, and x, which only the spark needs");
    cr_expect_eq(before->sparks[0].slot + before->sparks[0].captures[0], 1 + 2);
    cr_expect_eq(header_id(before->sparks[0].header), find_entry(image, "t", G_ENTRY_THUNK, 0));
    cr_expect_eq(continuation(image, "f", 1)->spark_count, 0);
    cr_expect_eq(continuation(image, "f", 1)->frame_values, 1);
}

Test(gcode, a_continuation_refers_only_to_the_cafs_ahead_of_it) {
    const Image *image = lifted_compile(arena, "(caf first 1) (caf second 2)"
                                               "(caf main (case first a (_ (case second b (_"
                                               "  (%add a b))))))");
    const ImageCode *middle = continuation(image, "main", 0);
    cr_assert_eq(middle->static_reference_count, 1);
    cr_expect_eq(header_id(image->statics[middle->static_references[0]]),
                 find_entry(image, "second", G_ENTRY_THUNK, 0));
    const ImageCode *last = continuation(image, "main", 1);
    cr_expect_eq(last->static_reference_count + last->code_reference_count, 0);
}

Test(gcode, a_thunk_that_only_selects_is_a_selector) {
    const Image *image =
        lifted_compile(arena, "(data (Pair _ _)) (thunk second (p) (case p q ((Pair a b) b)))"
                              "(function f (p) (let s (suspend second p) (Cons s Nil)))"
                              "(caf main (f 0))");
    const GBlock *block = image->gcode->entries[find_entry(image, "f", G_ENTRY_FUNCTION, 0)].block;
    cr_expect_eq(header_kind(block->instructions[0].header), NODE_SELECTOR);
    cr_expect_eq(header_arity(block->instructions[0].header), 1);
}

Test(gcode, a_node_that_is_too_wide_is_refused_with_its_place) {
    const char *fields = "";
    const char *values = "";
    for (int i = 0; i < (NODE_MAX_WORDS + 1) / 8; i++) {
        fields = arena_format(arena, "%s _ _ _ _ _ _ _ _", fields);
        values = arena_format(arena, "%s 0 0 0 0 0 0 0 0", values);
    }
    const char *text = arena_format(arena, "(data (Wide%s))\n(caf main (Wide%s))", fields, values);
    const char *error = NULL;
    cr_expect_null(gcode_compile(lifted_read(arena, "wide.m", text), &error));
    cr_expect_str_eq(error, "wide.m:2:1: error: 4096 fields are in one constructor or tuple, but "
                            "the limit is 4095");
}

Test(gcode, the_printer_shows_blocks_frames_and_checks) {
    const Image *image = lifted_compile(arena, "(function next (x) (case x n (_ (%int_add n 1))))"
                                               "(caf main (next 2))");
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    gcode_print(out, image);
    fclose(out);
    cr_expect_str_eq(strstr(text, "function next"), "function next#33  || test.m:1\n"
                                                    "  B1 (x%1): check stack\n"
                                                    "    eval x%1 -> B2\n"
                                                    "  B2 (n%2): frame #36 []\n"
                                                    "    %3 = int_add n%2, 1\n"
                                                    "    return (%3)\n");
    free(text);
}
