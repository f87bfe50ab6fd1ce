#include "compiler/support/diagnostics.h"

#include "compiler/support/unicode.h"

#include <string.h>

enum {
    TAB_WIDTH = 8,
    CONTEXT_BYTES = 100, /* of a long line, on either side of where a span starts */
};

typedef struct Remark {
    const char *label;
    const char *text;
    Span span;
} Remark;

struct Diagnostic {
    Arena *arena;
    bool is_error;
    Remark heading;
    VECTOR(Remark) remarks;
};

typedef struct Printer {
    FILE *out;
    bool colour;
} Printer;

static const char PLAIN[] = "\033[0m";
static const char BOLD[] = "\033[1m";
static const char RED[] = "\033[1;31m";
static const char YELLOW[] = "\033[1;33m";
static const char BLUE[] = "\033[1;34m";

/* A file may be loaded more than once. */
static bool on_same_line(Span a, Span b) {
    return a.source != NULL && b.source != NULL && a.line == b.line &&
           strcmp(a.source->path, b.source->path) == 0;
}

bool diagnostics_line_has_error(const Diagnostics *diagnostics, Span span) {
    VECTOR_EACH (kept, diagnostics->kept) {
        if ((*kept)->is_error && on_same_line((*kept)->heading.span, span)) {
            return true;
        }
    }
    return false;
}

static Diagnostic *keep(Diagnostics *diagnostics, bool is_error, Span span, const char *text) {
    VECTOR_EACH (kept, diagnostics->kept) {
        const Remark *said = &(*kept)->heading;
        if (on_same_line(said->span, span) && said->span.start == span.start &&
            strcmp(said->text, text) == 0) {
            return NULL;
        }
    }
    Diagnostic *diagnostic = ARENA_NEW(diagnostics->arena, Diagnostic);
    diagnostic->arena = diagnostics->arena;
    diagnostic->is_error = is_error;
    diagnostic->heading = (Remark){is_error ? "error" : "warning", text, span};
    VECTOR_PUSH(diagnostics->arena, &diagnostics->kept, diagnostic);
    return diagnostic;
}

/* Declares `text`, from the variable arguments that follow `format`. */
#define FORMAT_TEXT(text, arena, format)                                                           \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    const char *const text = arena_format_list((arena), (format), arguments);                      \
    va_end(arguments)

Diagnostic *diagnostics_error(Diagnostics *diagnostics, Span span, const char *format, ...) {
    if (++diagnostics->error_count > DIAGNOSTICS_LIMIT) {
        return NULL;
    }
    FORMAT_TEXT(text, diagnostics->arena, format);
    return keep(diagnostics, true, span, text);
}

Diagnostic *diagnostics_warning(Diagnostics *diagnostics, Span span, const char *format, ...) {
    if (++diagnostics->warning_count > DIAGNOSTICS_LIMIT) {
        return NULL;
    }
    FORMAT_TEXT(text, diagnostics->arena, format);
    return keep(diagnostics, false, span, text);
}

static void add_remark(Diagnostic *diagnostic, Remark remark) {
    VECTOR_PUSH(diagnostic->arena, &diagnostic->remarks, remark);
}

void diagnostic_note(Diagnostic *diagnostic, const char *format, ...) {
    if (diagnostic != NULL) {
        FORMAT_TEXT(text, diagnostic->arena, format);
        add_remark(diagnostic, (Remark){.text = text});
    }
}

void diagnostic_hint(Diagnostic *diagnostic, const char *format, ...) {
    if (diagnostic != NULL) {
        FORMAT_TEXT(text, diagnostic->arena, format);
        add_remark(diagnostic, (Remark){.label = "hint", .text = text});
    }
}

void diagnostic_place(Diagnostic *diagnostic, Span span, const char *format, ...) {
    if (diagnostic != NULL && span.source != NULL) {
        FORMAT_TEXT(text, diagnostic->arena, format);
        add_remark(diagnostic, (Remark){"note", text, span});
    }
}

static void set_style(Printer printer, const char *style) {
    if (printer.colour) {
        (void)fputs(style, printer.out);
    }
}

/* Characters that a terminal would obey or hide, rather than show. */
static bool is_invisible(uint32_t code) {
    return code < ' ' || (code >= 0x7F && code < 0xA0) || (code >= 0x200B && code <= 0x200F) ||
           (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) ||
           code == 0xFEFF;
}

/* Returns the column after the text. */
static uint32_t print_text(Printer printer, const char *text, size_t length, uint32_t column) {
    for (size_t i = 0; i < length;) {
        uint32_t code = 0;
        size_t bytes = unicode_decode(text + i, &code);
        uint32_t width = unicode_width(code);
        if (code == '\t') {
            width = TAB_WIDTH - column % TAB_WIDTH;
            (void)fprintf(printer.out, "%*s", (int)width, "");
        } else if (bytes == 0 || is_invisible(code)) {
            (void)fputs("\xEF\xBF\xBD", printer.out);
        } else {
            (void)fwrite(text + i, 1, bytes, printer.out);
        }
        column += width;
        i += bytes == 0 ? 1 : bytes;
    }
    return column;
}

static void print_string(Printer printer, const char *text) {
    print_text(printer, text, strlen(text), 0);
}

static void print_gutter(Printer printer, const char *gutter) {
    set_style(printer, BLUE);
    (void)fprintf(printer.out, "%8s ", gutter);
    set_style(printer, PLAIN);
}

static void print_marked_line(Printer printer, Span span, const char *style) {
    const char *text = span.source->text;
    size_t first = span.start;
    while (first > 0 && text[first - 1] != '\n' &&
           (span.start - first < CONTEXT_BYTES || unicode_is_continuation(text[first]))) {
        first--;
    }
    size_t last = span.start;
    while (text[last] != '\0' && text[last] != '\n' &&
           (last - span.start < CONTEXT_BYTES || unicode_is_continuation(text[last]))) {
        last++;
    }
    size_t end = span.end < last ? span.end : last;

    char gutter[16];
    (void)snprintf(gutter, sizeof gutter, "%u |", span.line);
    print_gutter(printer, gutter);
    uint32_t from = first > 0 && text[first - 1] != '\n' ? print_text(printer, "...", 3, 0) : 0;
    from = print_text(printer, text + first, span.start - first, from);
    uint32_t to = print_text(printer, text + span.start, end - span.start, from);
    print_text(printer, text + end, last - end, to);
    (void)fputs(text[last] != '\0' && text[last] != '\n' ? "...\n" : "\n", printer.out);

    print_gutter(printer, "|");
    set_style(printer, style);
    (void)fprintf(printer.out, "%*s^", (int)from, "");
    for (uint32_t column = from + 1; column < to; column++) {
        (void)fputc('^', printer.out);
    }
    set_style(printer, PLAIN);
    (void)fputc('\n', printer.out);
}

static void print_heading(Printer printer, const Remark *heading, const char *style) {
    Span span = heading->span;
    set_style(printer, BOLD);
    print_string(printer, span.source != NULL ? span.source->path : "prun");
    if (span.source != NULL) {
        (void)fprintf(printer.out, ":%u:%u", span.line, span.column);
    }
    (void)fputs(": ", printer.out);
    set_style(printer, style);
    (void)fprintf(printer.out, "%s: ", heading->label);
    set_style(printer, PLAIN);
    print_string(printer, heading->text);
    (void)fputc('\n', printer.out);
    if (span.source != NULL) {
        print_marked_line(printer, span, style);
    }
}

static void print_diagnostic(Printer printer, const Diagnostic *diagnostic) {
    print_heading(printer, &diagnostic->heading, diagnostic->is_error ? RED : YELLOW);
    VECTOR_EACH (remark, diagnostic->remarks) {
        if (remark->span.source == NULL) {
            print_gutter(printer, "=");
            if (remark->label != NULL) {
                set_style(printer, BOLD);
                (void)fprintf(printer.out, "%s: ", remark->label);
                set_style(printer, PLAIN);
            }
            print_string(printer, remark->text);
            (void)fputc('\n', printer.out);
        }
    }
    VECTOR_EACH (remark, diagnostic->remarks) {
        if (remark->span.source != NULL) {
            print_heading(printer, remark, BLUE);
        }
    }
}

/* Orders the diagnostics of each source by position, within the places that they already hold. */
static void sort_by_position(Diagnostics *diagnostics) {
    Diagnostic **kept = diagnostics->kept.items;
    for (uint32_t i = 0; i < diagnostics->kept.count; i++) {
        for (uint32_t j = i + 1; j < diagnostics->kept.count; j++) {
            Diagnostic *later = kept[j];
            if (later->heading.span.source == kept[i]->heading.span.source &&
                later->heading.span.start < kept[i]->heading.span.start) {
                kept[j] = kept[i];
                kept[i] = later;
            }
        }
    }
}

void diagnostics_print(Diagnostics *diagnostics, FILE *out, bool colour) {
    bool errors = diagnostics->error_count > 0;
    const char *separator = "";
    sort_by_position(diagnostics);
    VECTOR_EACH (diagnostic, diagnostics->kept) {
        if ((*diagnostic)->is_error == errors) {
            (void)fputs(separator, out);
            print_diagnostic((Printer){out, colour}, *diagnostic);
            separator = "\n";
        }
    }
    uint32_t count = errors ? diagnostics->error_count : diagnostics->warning_count;
    if (count > DIAGNOSTICS_LIMIT) {
        (void)fprintf(out, "\nOnly the first %d %s are shown.\n", DIAGNOSTICS_LIMIT,
                      errors ? "errors" : "warnings");
    }
}
