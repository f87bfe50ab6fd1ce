/* Runs lifted Core interpreted, natively, and with the two engines taking alternate entries. */
#include "compiler/backend/backend.h"
#include "compiler/gcode/gcode.h"
#include "prts/interp/interp.h"
#include "prts/runtime.h"
#include "prts/unit.h"
#include "tests/unit/lifted.h"

#include <criterion/criterion.h>
#include <dlfcn.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static Arena *arena;

static void set_up(void) {
    arena = arena_create();
}

static void tear_down(void) {
    arena_destroy(arena);
}

TestSuite(engines, .init = set_up, .fini = tear_down);

static void run_compiler(const char *source, const char *library) {
    const char *cc = getenv("CC");
    VECTOR(const char *) words = {0};
    VECTOR_PUSH(arena, &words, cc != NULL ? cc : "cc");
    for (const char *const *flag = backend_flags; *flag != NULL; flag++) {
        VECTOR_PUSH(arena, &words, *flag);
    }
    const char *const files[] = {"-o", library, source, NULL};
    for (size_t i = 0; i < sizeof files / sizeof files[0]; i++) {
        VECTOR_PUSH(arena, &words, files[i]);
    }
    pid_t child = 0;
    int status = -1;
    cr_assert_eq(posix_spawnp(&child, words.items[0], NULL, NULL, (char **)words.items, environ),
                 0);
    waitpid(child, &status, 0);
    cr_assert_eq(status, 0, "%s does not compile", source);
}

static const UnitEntry *compile_natively(const Image *image) {
    char folder[] = "engines_test_XXXXXX";
    cr_assert_not_null(mkdtemp(folder));
    const char *source = arena_format(arena, "%s/unit.c", folder);
    const char *library = arena_format(arena, "%s/unit.so", folder);
    uint32_t count = backend_function_count(image);
    uint32_t *all = ARENA_ARRAY(arena, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        all[i] = i;
    }
    FILE *out = fopen(source, "w");
    cr_assert_not_null(out);
    backend_write_unit(out, image, all, count);
    cr_assert_eq(fclose(out), 0);
    run_compiler(source, library);
    void *handle = dlopen(library, RTLD_NOW);
    cr_assert_not_null(handle, "%s", dlerror());
    cr_expect(unlink(source) == 0 && unlink(library) == 0 && rmdir(folder) == 0);
    return dlsym(handle, UNIT_TABLE_SYMBOL);
}

/* Bit 0 of `native` installs the entries with even ids, and bit 1 those with odd ones. What the
 * run writes on stderr is returned in `errors`. */
static int run(const Image *image, const UnitEntry *entries, unsigned native, unsigned threads,
               char errors[static 256]) {
    RuntimeOptions options = {.threads = threads, .nursery_bytes = 64 << 10};
    Runtime *runtime = runtime_create(image, &options);
    cr_assert_not_null(runtime);
    for (; native != 0 && entries->code != NULL; entries++) {
        if ((native >> (entries->id & 1) & 1) != 0) {
            runtime_install(runtime, entries->id, entries->code);
        }
    }
    int saved = dup(STDERR_FILENO);
    int capture = memfd_create("stderr", 0);
    dup2(capture, STDERR_FILENO);
    int status = runtime_run(runtime);
    dup2(saved, STDERR_FILENO);
    ssize_t length = pread(capture, errors, 255, 0);
    errors[length > 0 ? length : 0] = '\0';
    close(capture);
    close(saved);
    runtime_destroy(runtime);
    return status;
}

/* `message` is a part of stderr. */
static void expect_outcome(const Image *image, int status, const char *message) {
    const UnitEntry *entries = compile_natively(image);
    for (unsigned i = 0; i < 8; i++) {
        char errors[256];
        unsigned threads = i < 4 ? 1 : 3;
        int actual = run(image, entries, i % 4, threads, errors);
        cr_expect(actual == status && strstr(errors, message) != NULL,
                  "native %u, %u threads: status %d, and on stderr: %s", i % 4, threads, actual,
                  errors);
    }
}

static const char *with_main(const char *text, const char *value) {
    return arena_format(arena,
                        "%s (caf main (case result r (_"
                        "  (case (%%equal r %s) t ((True) 0) ((False) 3)))))",
                        text, value);
}

/* The program defines `result`, which must be this number. */
static void expect_result(const char *value, const char *text) {
    expect_outcome(lifted_compile(arena, with_main(text, value)), 0, "");
}

static void expect_failure(const char *message, const char *text) {
    expect_outcome(lifted_compile(arena, with_main(text, "0")), 1, message);
}

#define SUM                                                                                        \
    "(function sum (!total xs) (case xs l ((Nil) total) ((Cons x rest)"                            \
    "  (case x v (_ (case (%add total v) t (_ (sum t rest))))))))"

Test(engines, a_wrong_result_is_noticed) {
    expect_outcome(lifted_compile(arena, with_main("(caf result 1)", "2")), 3, "");
}

Test(engines, latent_sparks_give_the_same_result_promoted_or_not) {
    expect_result("2692537", "(thunk later (!n) (nfib n))"
                             "(function nfib (!n) (case (%int_less_equal n 1) t ((True) 1) ((False)"
                             "  (case (%int_subtract n 2) m (_ (latent s (suspend later m)"
                             "  (case (%int_subtract n 1) k (_ (case (nfib k) a (_"
                             "  (case (case (%is_promoted s) p ((True) s) ((False) (nfib m))) b (_"
                             "  (case (%int_add a b) c (_ (%int_add c 1)))))))))))))))"
                             "(caf result (nfib 30))");
}

Test(engines, lazy_lists_survive_collections) {
    expect_result("5000050000", SUM "(thunk rest (!n) (case (%int_subtract n 1) m (_ (down m))))"
                                    "(function down (!n) (case n k (0 Nil) (_"
                                    "  (let r (suspend rest n) (Cons n r)))))"
                                    "(caf result (case (down 100000) xs (_ (sum 0 xs))))");
}

Test(engines, deep_recursion_grows_the_stack_with_raw_floats_on_it) {
    expect_result("150000.0", "(results Real #)"
                              "(function deep (!n #x) (case n k (0 (Real 0.0)) (_"
                              "  (case (%int_subtract n 1) m (_ (case (deep m x) r ((Real #y)"
                              "  (case (%float_add x y) #z (_ (Real z))))))))))"
                              "(caf result (case (deep 100000 1.5) r ((Real #x) (%box_float x))))");
}

Test(engines, recursion_in_c_unwinds_when_a_result_overflows) {
    expect_result("265252859812191058636308480000000",
                  "(function factorial (!n) (case n k (0 1) (_ (case (%int_subtract n 1) m (_"
                  "  (case (factorial m) f (_ (%int_multiply n f))))))))"
                  "(caf result (factorial 30))");
}

/* Of the four results, two are lists under construction when the nursery fills. */
Test(engines, recursion_in_c_unwinds_for_a_collection) {
    expect_result("524287", SUM
                  "(results Four ! ! # !)"
                  "(function grow (!n !xs !ys) (case n k (0 (let a (Cons 1 xs) (Four 1 a 1.0 ys)))"
                  "  (_ (case (%int_subtract n 1) m (_"
                  "  (case (grow m xs ys) l ((Four !i !ps #u !qs)"
                  "  (case (grow m ps qs) r ((Four !j !rs #v !ss) (let b (Cons 1 ss)"
                  "  (case (%int_add i j) s (_ (case (%float_add u v) #w (_"
                  "  (Four s rs w b)))))))))))))))"
                  "(caf result (case (grow 17 Nil Nil) r ((Four !i !xs #u !ys)"
                  "  (case (sum i xs) a (_ (case (%add a u) b (_ (sum b ys))))))))");
}

Test(engines, overflow_redoes_a_block_that_has_already_built_nodes) {
    expect_result("34924596548080444335936",
                  SUM "(function powers (!n !p xs) (case n k (0 (sum 0 xs)) (_"
                      "  (let a (Cons p xs) (case (%int_multiply p 5) q (_ (let b (Cons q a)"
                      "  (case (%int_subtract n 1) m (_ (powers m q b))))))))))"
                      "(caf result (powers 32 1 Nil))");
}

Test(engines, generic_arithmetic_boxes_floats_between_the_nodes_of_a_block) {
    expect_result("75000.0", SUM "(function fill (!n xs) (case n k (0 (sum 0 xs)) (_"
                                 "  (let a (Cons 1 xs) (case (%divide 1 2) h (_ (let b (Cons h a)"
                                 "  (case (%subtract n 1) m (_ (fill m b))))))))))"
                                 "(caf result (fill 50000 Nil))");
}

Test(engines, division_by_constants_rounds_down) {
    expect_result("-1053425", "(function go (!n !total) (case n k (1000 total) (_"
                              "  (case (%div n 8) a (_ (case (%mod n 8) b (_"
                              "  (case (%div n 7) c (_ (case (%mod n 7) d (_ (case (%mod n -3) e (_"
                              "  (case (%add a b) f (_ (case (%add c d) g (_ (case (%add f g) h (_"
                              "  (case (%add h e) i (_ (case (%add total i) t (_"
                              "  (case (%add n 1) m (_ (go m t))))))))))))))))))))))))))"
                              "(caf result (go -3000 0))");
}

Test(engines, many_arguments_and_results_rotate_through_a_loop) {
    expect_result("23451.0", "(results Five ! # ! # !)"
                             "(function turn (!n !a #b !c #d !e) (case n k (0 (Five a b c d e)) (_"
                             "  (case (%int_subtract n 1) m (_ (case (%float_entier b) i (_"
                             "  (case (%to_float c) #f (_ (case (%float_entier d) j (_"
                             "  (case (%to_float e) #g (_ (turn m i f j g a))))))))))))))"
                             "(function digit (!n !d) (case (%multiply n 10) m (_ (%add m d))))"
                             "(caf result (case (turn 6 1 2.0 3 4.0 5) r ((Five !a #b !c #d !e)"
                             "  (case (digit a b) x (_ (case (digit x c) y (_"
                             "  (case (digit y d) z (_ (digit z e))))))))))");
}

Test(engines, functions_take_too_few_and_too_many_arguments) {
    expect_result("1234567",
                  "(function digit (n d) (case n a (_ (case d b (_"
                  "  (case (%multiply a 10) m (_ (%add m b))))))))"
                  "(function five (a b c d e) (case (digit a b) x (_ (case (digit x c) y (_"
                  "  (case (digit y d) z (_ (case (digit z e) w (_ (closure more w))))))))))"
                  "(function more (w f) (case (digit w f) x (_ (closure digit x))))"
                  "(function one (f x) (f x))"
                  "(function two (f x y) (f x y))"
                  "(function rest (f) (f 4 5 6 7))"
                  "(caf result (case (one five 1) f (_ (case (two f 2 3) g (_ (rest g))))))");
}

Test(engines, cases_tell_every_kind_of_constructor_apart) {
    expect_result("654321.0",
                  SUM "(data (A) (B) (C _) (D _) (E # _) (F _ _))"
                      "(thunk weigh (v) (case v w ((A) 1) ((B) 20) ((C x) x) ((D x) x)"
                      "  ((E #r x) (%box_float r)) (_ 600000)))"
                      "(function each (xs) (case xs l ((Nil) Nil) ((Cons x r)"
                      "  (let w (suspend weigh x) (case (each r) ws (_ (Cons w ws)))))))"
                      "(static all (Cons A (Cons B (Cons (C 300) (Cons (D 4000)"
                      "  (Cons (E 50000.0 0) (Cons (F 0 0) Nil)))))))"
                      "(caf result (case (each all) ws (_ (sum 0 ws))))");
}

Test(engines, letrec_closes_cycles_and_join_points_take_parameters) {
    expect_result("20", "(function nth (!n xs) (case xs l ((Cons x r)"
                        "  (join found (!v) (%multiply v 10) (case (%is_immediate n) t ((True)"
                        "  (case n k (0 (case x y (_ (jump found y))))"
                        "            (_ (case (%subtract n 1) m (_ (nth m r)))))))))))"
                        "(function ring (x y) (letrec ((a (Cons x b)) (b (Cons y a))) (nth 7 a)))"
                        "(caf result (ring 1 2))");
}

/* Each evaluation is a way into all that follows, so this is only linear if it has landings. */
static const char *chain_of_evaluations(unsigned length) {
    const char *body = "total";
    for (unsigned i = 0; i < length; i++) {
        body = arena_format(arena,
                            "(case xs l ((Cons x xs) (case x v (_"
                            "  (case (%%add total v) total (_ %s))))))",
                            body);
    }
    return arena_format(arena,
                        "(thunk next (!n) (case (%%add n 1) m (_ (from m))))"
                        "(function from (!n) (let r (suspend next n) (Cons n r)))"
                        "(function chain (!total xs) %s)"
                        "(caf result (case (from 1) xs (_ (chain 0 xs))))",
                        body);
}

static uint32_t native_size(const char *text) {
    const Image *image = lifted_compile(arena, with_main(text, "0"));
    uint32_t size = 0;
    for (uint32_t i = 0; i < backend_function_count(image); i++) {
        size += backend_function_size(image, i);
    }
    return size;
}

Test(engines, a_long_function_is_divided_and_its_c_stays_linear) {
    expect_result("78", chain_of_evaluations(12));
    cr_expect(native_size(chain_of_evaluations(400)) < 11 * native_size(chain_of_evaluations(40)));
}

Test(engines, a_block_too_long_for_c_is_interpreted) {
    const char *body = "(sum 0 xs)";
    for (unsigned i = 0; i < 1000; i++) {
        body = arena_format(arena, "(let xs (Cons x xs) %s)", body);
    }
    expect_result(
        "3000",
        arena_format(arena, "%s (function long (x xs) %s) (caf result (long 3 Nil))", SUM, body));
}

Test(engines, an_infinity_is_an_error_even_if_the_block_loses_it) {
    expect_failure("floating point overflow",
                   "(function f (#x) (case (%float_multiply x x) #y (_"
                   "  (case (%float_divide 1.0 y) #z (_ (%box_float z))))))"
                   "(caf result (f 1.0e200))");
}

Test(engines, the_first_fault_of_a_block_is_the_one_reported) {
    expect_failure("sqrt of a negative number", "(function f (#x !n) (case (%float_sqrt x) #y (_"
                                                "  (case (%div 1 n) q (_ (%box_float y))))))"
                                                "(caf result (f -1.0 0))");
}

Test(engines, a_failure_names_its_line) {
    expect_failure("test.m:3", "(thunk ratio (!n)\n"
                               "  (case (%add n 0) d (_\n"
                               "  (%mod 1 d))))\n"
                               "(caf result (let r (suspend ratio 0) r))");
}

Test(engines, names_and_paths_stay_text_in_c) {
    const char *text = with_main("(function */\"\\ (int) int) (function 'é?\?/ (m) (*/\"\\ m))"
                                 "(caf result ('é?\?/ 5))",
                                 "5");
    const char *error = NULL;
    Program *program = lifted_read(arena, "a \"b\"\n#error\\?\?/.m", text);
    expect_outcome(gcode_compile(program, &error), 0, "");
}

Test(engines, heat_finds_the_loop) {
    const Image *image = lifted_compile(
        arena, "(function spin (!n) (case n k (0 0) (_ (case (%subtract n 1) m (_ (spin m))))))"
               "(caf main (spin 100000))");
    char errors[256];
    cr_assert_eq(run(image, NULL, 0, 1, errors), 0);
    cr_expect_eq(interp_heat(image, 0), 0);
    cr_expect(interp_heat(image, 1) > 50);
}
