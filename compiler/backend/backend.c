/* A unit: the runtime's headers, the C functions, and the table that exports them. */
#include "compiler/backend/backend.h"

#include "compiler/backend/recursion.h"
#include "compiler/backend/writer.h"
#include "compiler/support/embedded.h"
#include "prts/unit.h"

#include <string.h>

const char *const backend_flags[] = {
    "-std=gnu11", "-O2", "-g1", "-w", "-fPIC", "-shared", "-fno-plt", "-fno-stack-protector",
    /* Results must be the interpreter's to the last bit. */
    "-ffp-contract=off", "-fno-math-errno", "-fno-builtin-sin", "-fno-builtin-cos",
    "-fno-builtin-atan", "-fno-builtin-exp", "-fno-builtin-log",
    /* Packing a node's stores into vectors takes longer to compile and to run. */
    "-fno-tree-vectorize", "-fno-tree-slp-vectorize", NULL};

uint32_t backend_function_count(const Image *image) {
    return image->gcode->function_count;
}

static Parts divide(Arena *arena, const Image *image, uint32_t function) {
    Parts parts = parts_divide(arena, image->gcode->functions[function]);
    recursion_add_parts(arena, image, &parts);
    return parts;
}

uint32_t backend_function_size(const Image *image, uint32_t function) {
    Arena *arena = arena_create();
    Parts parts = divide(arena, image, function);
    uint32_t size = 1;
    VECTOR_EACH (part, parts.list) {
        size += (*part)->size;
    }
    arena_destroy(arena);
    return size;
}

/* Writes a header after those that it includes. `written` holds the headers met so far. */
static void write_header(Writer *writer, Table *written, const char *path) {
    static const char directive[] = "#include \"";
    const EmbeddedFile *file = embedded_find(path);
    if (table_get(written, file) != NULL) {
        return;
    }
    table_put(writer->arena, written, file, writer);
    writer_print(writer, "#line 1 \"%s\"\n", path);
    unsigned number = 1;
    for (const char *line = file->text; *line != '\0'; number++) {
        size_t length = strcspn(line, "\n");
        if (strncmp(line, directive, strlen(directive)) == 0) {
            const char *name = line + strlen(directive);
            write_header(writer, written, arena_string(writer->arena, name, strcspn(name, "\"")));
            writer_print(writer, "#line %u \"%s\"\n", number + 1, path);
        } else {
            writer_print(writer, "%.*s\n", (int)length, line);
        }
        line += length + (line[length] == '\n');
    }
}

static void write_prototypes(Writer *writer, const Parts *parts) {
    VECTOR_EACH (part, parts->list) {
        if ((*part)->kind < PART_RECURSION) {
            writer_print(writer, "static Code %s;\n",
                         writer_part_name(writer, parts->function, (*part)->kind, (*part)->id));
        }
    }
    if (parts->list.count > 0) {
        table_put_word(writer->arena, &writer->compiled, parts->function->id, writer);
    }
}

static void write_entries(Writer *writer, const Parts *parts) {
    VECTOR_EACH (part, parts->list) {
        if ((*part)->kind < PART_LANDING) {
            writer_print(writer, "    {%u, %s},\n", (*part)->id,
                         writer_code_name(writer, (*part)->id));
        }
    }
}

/* The writer is a copy, with an arena that lasts for this supercombinator only. */
static void write_function(Writer writer, const Parts *parts) {
    writer.arena = arena_create();
    writer.parts = parts;
    writer.locals = ARENA_ARRAY(writer.arena, Local, parts->function->register_count);
    writer.small_on_entry = ARENA_ARRAY(writer.arena, bool *, parts->function->block_count);
    VECTOR_EACH (part, parts->list) {
        if ((*part)->kind != PART_WRAPPER) {
            blocks_write_part(&writer, *part);
        }
    }
    if (parts->list.count > 0 && parts->list.items[0]->kind == PART_WRAPPER) {
        transfer_write_wrapper(&writer);
    }
    arena_destroy(writer.arena);
}

void backend_write_unit(FILE *out, const Image *image, const uint32_t *functions, uint32_t count) {
    static const char *const headers[] = {"prts/unit.h", "prts/step.h", "prts/apply.h",
                                          "prts/operators.h"};
    Writer writer = {.out = out, .arena = arena_create(), .image = image};
    Table written = {0};
    for (size_t i = 0; i < sizeof headers / sizeof headers[0]; i++) {
        write_header(&writer, &written, headers[i]);
    }
    writer_print(&writer, "\n#line 1 \"<unit>\"\n");
    Parts *parts = ARENA_ARRAY(writer.arena, Parts, count);
    for (uint32_t i = 0; i < count; i++) {
        parts[i] = divide(writer.arena, image, functions[i]);
        write_prototypes(&writer, &parts[i]);
    }
    writer_print(&writer, "\nconst UnitEntry " UNIT_TABLE_SYMBOL "[] = {\n");
    for (uint32_t i = 0; i < count; i++) {
        write_entries(&writer, &parts[i]);
    }
    writer_print(&writer, "    {0, NULL},\n};\n");
    for (uint32_t i = 0; i < count; i++) {
        write_function(writer, &parts[i]);
    }
    arena_destroy(writer.arena);
}
