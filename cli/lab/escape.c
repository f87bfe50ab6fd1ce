#include "cli/lab/escape.h"

#include "compiler/support/unicode.h"

#include <string.h>

/* Returns the bytes that it has read. */
static size_t next_character(const char *text, uint32_t *code) {
    size_t length = unicode_decode(text, code);
    *code = length == 0 ? UNICODE_REPLACEMENT : *code;
    return length == 0 ? 1 : length;
}

static void put_character(FILE *out, uint32_t code) {
    char bytes[UNICODE_MAX_BYTES];
    fwrite(bytes, 1, unicode_encode(code, bytes), out);
}

void escape_json(FILE *out, const char *text) {
    fputc('"', out);
    while (*text != '\0') {
        uint32_t code = 0;
        text += next_character(text, &code);
        if (code < ' ' || code == '"' || code == '\\') {
            fprintf(out, "\\u%04x", code);
        } else {
            put_character(out, code);
        }
    }
    fputc('"', out);
}

void escape_html_part(FILE *out, const char *text, size_t length) {
    for (const char *end = text + length; text < end;) {
        uint32_t code = 0;
        text += next_character(text, &code);
        if (code == '<' || code == '>' || code == '&' || code == '"' || code == '\'') {
            fprintf(out, "&#%u;", code);
        } else {
            put_character(out, code < ' ' && code != '\t' ? UNICODE_REPLACEMENT : code);
        }
    }
}

void escape_html(FILE *out, const char *text) {
    escape_html_part(out, text, strlen(text));
}
