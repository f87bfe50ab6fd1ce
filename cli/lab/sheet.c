#include "cli/lab/sheet.h"

#include "cli/lab/escape.h"
#include "compiler/support/unicode.h"

#include <string.h>

enum {
    GAP = 2
};

Sheet sheet_start(Arena *arena, const char *alignments, const char *const *headings) {
    Sheet sheet = {.arena = arena, .alignments = alignments, .columns = strlen(alignments)};
    for (size_t column = 0; column < sheet.columns; column++) {
        VECTOR_PUSH(arena, &sheet.cells, headings[column]);
    }
    return sheet;
}

void sheet_add(Sheet *sheet, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    VECTOR_PUSH(sheet->arena, &sheet->cells, arena_format_list(sheet->arena, format, arguments));
    va_end(arguments);
}

bool sheet_is_empty(const Sheet *sheet) {
    return sheet->cells.count == sheet->columns;
}

const char *sheet_time(Arena *arena, double seconds) {
    if (seconds >= 0.9995) {
        return arena_format(arena, "%.2f s", seconds);
    }
    if (seconds >= 0.9995e-3) {
        return arena_format(arena, "%.*f ms", seconds < 0.09995 ? 1 : 0, seconds * 1e3);
    }
    return arena_format(arena, "%.*f us", seconds < 9.95e-6 && seconds > 0 ? 1 : 0, seconds * 1e6);
}

static int width(const char *text) {
    int count = 0;
    for (; *text != '\0'; text++) {
        count += !unicode_is_continuation(*text);
    }
    return count;
}

void sheet_print_text(FILE *out, const Sheet *sheet) {
    size_t columns = sheet->columns;
    int *widths = ARENA_ARRAY(sheet->arena, int, columns);
    for (size_t i = 0; i < sheet->cells.count; i++) {
        int needed = width(sheet->cells.items[i]);
        widths[i % columns] = needed > widths[i % columns] ? needed : widths[i % columns];
    }
    int owed = 0; /* spaces, which are written only if something follows them */
    for (size_t i = 0; i < sheet->cells.count; i++) {
        const char *cell = sheet->cells.items[i];
        int spare = widths[i % columns] - width(cell);
        bool is_right = sheet->alignments[i % columns] == 'r';
        owed += is_right ? spare : 0;
        if (*cell != '\0') {
            fprintf(out, "%*s%s", owed, "", cell);
            owed = 0;
        }
        owed += GAP + (is_right ? 0 : spare);
        if (i % columns == columns - 1) {
            fputc('\n', out);
            owed = 0;
        }
    }
}

void sheet_print_html(FILE *out, const Sheet *sheet) {
    fputs("<div class=scrolls><table>", out);
    for (size_t first = 0; first < sheet->cells.count; first += sheet->columns) {
        const char *tag = first == 0 ? "th" : "td";
        fputs("\n<tr>", out);
        for (size_t column = 0; column < sheet->columns; column++) {
            fprintf(out, "<%s class=%c>", tag, sheet->alignments[column]);
            escape_html(out, sheet->cells.items[first + column]);
            fprintf(out, "</%s>", tag);
        }
    }
    fputs("</table></div>\n", out);
}
