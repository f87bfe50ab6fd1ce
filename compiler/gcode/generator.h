/* What the parts of the G-code generator share. Each section below is one file. */
#ifndef COMPILER_GCODE_GENERATOR_H
#define COMPILER_GCODE_GENERATOR_H

#include "compiler/core/core.h"
#include "prts/gcode.h"
#include "prts/node.h"

typedef VECTOR(GOperand) Operands;
typedef VECTOR(uint32_t) Numbers;

/* One way into a global: directly, or through a function node that holds `captured` operands. */
typedef struct Request {
    const Global *global;
    GEntryKind kind;
    uint32_t captured;
    uint32_t id;
} Request;

typedef struct GlobalState {
    bool is_called;          /* somewhere, by name, with all its arguments */
    bool is_inlined;         /* a closure's entry holds the body itself */
    VECTOR(Request) entries; /* asked for so far */
    Word node;               /* its static node's value, plus 1; 0 until it has one */
} GlobalState;

/* A hash table that leaves equality to its user: it maps a hash to candidates. */
typedef struct IndexSlot {
    uint64_t hash;
    uint32_t item; /* plus 1 */
} IndexSlot;

typedef struct Index {
    IndexSlot *slots;
    uint32_t count;
    uint32_t capacity;
} Index;

/* A static node whose fields are still to be filled in. */
typedef struct PendingData {
    const Expr *construct;
    uint32_t offset;
} PendingData;

typedef struct Statics {
    VECTOR(Word) words;
    Numbers relocations;
    Numbers cafs;
    Numbers nodes; /* every node's offset */
    VECTOR(PendingData) pending;
    Index shared; /* of offsets */
} Statics;

/* Something that the code at an id can reach: another id, or a static node. */
typedef struct Reference {
    uint32_t from;
    uint32_t to;
    bool is_static;
} Reference;

typedef struct Generator {
    const Program *program;
    Arena *arena;
    const char *error;
    GlobalState *globals; /* by id */
    GOperand *variables;  /* by id: where each variable in scope is */
    GBlock **labels;      /* by id: the block of each join point in scope */

    VECTOR(Request) requests;
    VECTOR(ImageCode) codes;
    VECTOR(GEntry) entries;
    VECTOR(const GFunction *) functions;
    VECTOR(GBlock *) blocks;
    VECTOR(GConstant) constants;
    Index constant_index;
    VECTOR(ImagePlace) sites;
    VECTOR(Reference) references;
    Statics statics;

    uint32_t max_registers;
    uint32_t max_frame_words;
    uint32_t max_applied; /* the most operands of any G_APPLY */
} Generator;

/* A latent spark. Its token is a register that holds nothing, and is live while it is latent. */
typedef struct Latent {
    GOperand variable;
    GOperand token;
    uint32_t site;
    Word header;
    GList captures;
    uint32_t first_block;  /* no block before this one has it */
    VECTOR(uint64_t) uses; /* by block from there on: see release.c */
} Latent;

typedef struct Register {
    const char *name;
    bool raw;
    bool evaluated;
    bool pending;   /* bound by a letrec, to a node that is not built yet */
    Latent *latent; /* for its variable and its token */
} Register;

/* A supercombinator in the making. */
typedef struct Draft {
    Generator *generator;
    Arena *arena;
    const Global *global;
    uint32_t id;
    GOperand self; /* G_SELF in a thunk that is to be updated, and otherwise G_NONE */
    VECTOR(Register) registers;
    VECTOR(GBlock *) blocks;
    GBlock *open;                      /* NULL where control cannot reach */
    VECTOR(GInstruction) instructions; /* of the open block */
    const Origin *origin;              /* of the expression in hand */
    const ImagePlace *place;           /* the same, once an instruction has needed it */
} Draft;

/* generator.c: code ids, constants and errors. */

uint32_t generator_new_code(Generator *generator, const char *name, ImagePlace place);
/* The id of an entry, which is compiled in due course. */
uint32_t generator_request(Generator *generator, const Global *global, GEntryKind kind,
                           uint32_t captured);
GOperand generator_constant(Generator *generator, GConstantKind kind, Word word);
ImagePlace generator_place(const Origin *origin);
/* Records an error, unless `count` is at most `limit`. `what` is a plural noun phrase. */
bool generator_check_limit(Generator *generator, const Origin *origin, uint32_t count,
                           uint32_t limit, const char *what);
/* The slot for an item that `matches`, or else the empty one where it belongs. */
typedef bool IndexMatch(const Generator *generator, uint32_t item, const void *key);
IndexSlot *generator_find(Generator *generator, Index *index, const Word *key, size_t words,
                          IndexMatch *matches);

/* layout.c: the shapes of nodes. */

/* A node's payload holds its values in order, and then its raw floats in order. */
typedef struct Layout {
    Word header;
    unsigned tag;
    uint32_t count;
    uint32_t values;
    const uint32_t *words; /* by field: its word, counting the header as 0 */
} Layout;

Vars layout_params(const Global *global);
bool layout_field_is_raw(const Constructor *constructor, uint32_t field);
/* The positions of the first `count` parameters, without a header. */
Layout layout_of_captures(Generator *generator, const Global *global, uint32_t count);
Layout layout_of_constructor(Generator *generator, const Constructor *constructor,
                             const Origin *origin);
Layout layout_of_thunk(Generator *generator, const Global *global);
Layout layout_of_closure(Generator *generator, const Global *global, uint32_t captured);

/* statics.c: the static area. */

/* Whether an expression is a literal, a global, or a constructor applied to such. */
bool statics_can_hold(const Expr *expr);
GConstant statics_constant(Generator *generator, const Expr *expr, bool raw);
GConstant statics_global(Generator *generator, const Global *global);
/* The offset of a new thunk for a global without parameters. */
uint32_t statics_new_caf(Generator *generator, const Global *global);
/* Completes the nodes of the GLOBAL_DATA met so far. */
void statics_fill_pending(Generator *generator);

/* draft.c: registers, blocks and instructions. */

GOperand draft_register(Draft *draft, const char *name, bool raw, bool evaluated);
bool draft_is_raw(const Draft *draft, GOperand operand);
bool draft_is_evaluated(const Draft *draft, GOperand operand);
GOperand draft_immediate(Draft *draft, Value value);
GList draft_list(Draft *draft, const GOperand *items, uint32_t count);
GBlock *draft_block(Draft *draft, GList params);
/* Instructions now go to `block`. They are dropped if no instruction so far leads there. */
void draft_open(Draft *draft, GBlock *block);
/* The same for a block where jumps meet. If there is just one, and it was the last instruction, it
 * is taken back and its block goes on. Returns the operands that stand for the parameters. */
GList draft_meet(Draft *draft, GBlock *block);
void draft_set_origin(Draft *draft, const Origin *origin);
void draft_emit(Draft *draft, GInstruction instruction);
/* Emits the open block's last instruction. */
void draft_close(Draft *draft, GInstruction instruction);
/* At the end: takes out the blocks that do nothing but jump. */
void draft_shorten_jumps(Draft *draft);
GList draft_single(Draft *draft, GOperand operand);
/* Emits an instruction with a new register for its result, and returns that. */
GOperand draft_emit_value(Draft *draft, GInstruction instruction, bool raw, bool evaluated);
/* Says where a variable is: in this operand, or in a new register. */
void draft_bind(Draft *draft, const Var *var, GOperand operand);
GOperand draft_bind_register(Draft *draft, const Var *var);
GList draft_bind_registers(Draft *draft, Vars vars);

/* construct.c: atoms and graph. `raw` asks for a float without its box. */

GOperand construct_represent(Draft *draft, GOperand operand, bool raw);
GOperand construct_atom(Draft *draft, const Expr *expr, bool raw);
GList construct_boxed_atoms(Draft *draft, Expr *const *exprs, uint32_t count);
GList construct_atoms_for_params(Draft *draft, Exprs exprs, GList params);
/* The global function that an application applies, or NULL. */
const Global *construct_known_function(const Expr *apply);
/* Whether an expression only makes a node, as a partial application does. */
bool construct_is_allocation(const Expr *expr);
/* For an atom or an allocation. */
GOperand construct_graph(Draft *draft, const Expr *expr, bool raw);
/* These bind the variables of a letrec, and that of a latent spark. */
void construct_recursively(Draft *draft, Bindings bindings);
void construct_latent(Draft *draft, const Expr *expr);

/* call.c: calls. */

/* Makes the call, and opens the block that receives its results. */
void call_emit(Draft *draft, GInstruction instruction, GList results);
GOperand call_for_value(Draft *draft, GInstruction instruction, bool evaluated);
/* Closes the open block with a return or a tail call. */
void call_leave(Draft *draft, GInstruction instruction);
GOperand call_force(Draft *draft, GOperand operand);
/* Emits all of an application but the last call, and returns that. */
GInstruction call_application(Draft *draft, const Expr *expr);
GOperand call_primitive(Draft *draft, const Expr *expr);

/* schemes.c: expressions. */

void schemes_compile(Draft *draft, const Request *request);

/* switch.c: the tests of a case. */

/* Closes the open block with a jump to the block of the alternative that matches `value`. */
void switch_compile(Draft *draft, GOperand value, Alternatives alternatives, GBlock *const *blocks,
                    GBlock *otherwise);

/* frames.c: liveness, checks and frames. */

void frames_complete(Draft *draft);

/* release.c: what a frame can let go of once a spark is promoted. */

/* Bit i: capture i is not used from this block on. The later blocks must still list their live
 * tokens. */
uint64_t release_captures(Draft *draft, Latent *latent, const GBlock *from);

/* references.c: what keeps a CAF alive. */

/* Notes what a completed supercombinator refers to. */
void references_collect(Draft *draft);
/* Fills in every code's lists, at the very end. */
void references_complete(Generator *generator);

#endif
