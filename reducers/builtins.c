#include "reducers/builtins.h"

#include <string.h>

static const char *feature(Arena *arena, CorePrimitive primitive) {
    switch (primitive) {
    case PRIM_RUN_COMMAND:
    case PRIM_START_COMMAND:
    case PRIM_COMMAND_STATUS:
        return "shell commands";
    case PRIM_READ_TERM:
        return "`readvals` and `$+`";
    default:
        return arena_format(arena, "the primitive `%s`", core_primitive_info(primitive)->name);
    }
}

static Cell *refuse(Graph *g, Redex r) {
    const char *text =
        arena_format(g->arena, "+engine %s does not support %s; +engine auto does",
                     reducers_name(g->options->kind), (const char *)r.function->rule->detail);
    reduction_report(g, "prun", text, strlen(text));
}

static const Builtin *find(CorePrimitive primitive) {
    const Builtin *const tables[] = {arithmetic_builtins, bitwise_builtins, data_builtins,
                                     strings_builtins, world_builtins};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        for (const Builtin *row = tables[i]; row->reduce != NULL; row++) {
            if (row->primitive == primitive) {
                return row;
            }
        }
    }
    return NULL;
}

Cell *builtin_primitive(Graph *g, CorePrimitive primitive, const Origin *origin) {
    const CorePrimitiveInfo *info = core_primitive_info(primitive);
    const Builtin *row = find(primitive);
    Cell *function = cell_function(
        g, row != NULL
               ? (Rule){row->reduce, info->arity, row->operands, row, origin, false}
               : (Rule){refuse, info->arity, "", feature(g->arena, primitive), origin, false});
    function->pinned = info->trait == TRAIT_READS || info->trait == TRAIT_WRITES;
    return function;
}
