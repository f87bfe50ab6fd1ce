#include "prts/text.h"

#include "prts/gc/heap.h"
#include "prts/primitive.h"
#include "prts/task.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    STRAY_BYTES = 0xDC00,
    CELL_WORDS = 3,
    CELLS_AT_ONCE = 64,
    ESCAPE_SIZE = 12,
    MAX_READY_LINE = 1024,
};

size_t text_encode_wide(uint32_t code, TextEncoding encoding, char *bytes) {
    bool stray = code >= STRAY_BYTES + 0x80 && code <= STRAY_BYTES + 0xFF;
    if (stray || (encoding == TEXT_BYTES && code <= 0xFF)) {
        bytes[0] = (char)code;
        return 1;
    }
    if (encoding == TEXT_BYTES) {
        return 0;
    }
    size_t length = 2 + (size_t)(code >= 0x800) + (size_t)(code >= 0x10000);
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = (char)(0x80 | (code & 0x3F));
        code >>= 6;
    }
    bytes[0] = (char)(0xFF00 >> length | code);
    return length;
}

static bool is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* The length of the sequence that this byte announces; 1 if it can start none. */
static size_t announced_length(char first) {
    unsigned char byte = (unsigned char)first;
    if (byte < 0xC2 || byte > 0xF4) {
        return 1;
    }
    return 2 + (size_t)(byte >= 0xE0) + (size_t)(byte >= 0xF0);
}

/* Returns the number of bytes that the first character takes. */
static size_t decode(const char *bytes, size_t available, uint32_t *code) {
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    uint32_t first = (unsigned char)bytes[0];
    size_t length = announced_length(bytes[0]);
    *code = first < 0x80 ? first : STRAY_BYTES + first;
    if (length == 1 || length > available) {
        return 1;
    }
    uint32_t decoded = first & 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(bytes[i])) {
            return 1;
        }
        decoded = decoded << 6 | ((unsigned char)bytes[i] & 0x3FU);
    }
    if (decoded < least[length] || decoded > 0x10FFFF || (decoded >= 0xD800 && decoded <= 0xDFFF)) {
        return 1;
    }
    *code = decoded;
    return length;
}

size_t text_complete_length(const char *bytes, size_t length) {
    for (size_t tail = 1; tail < TEXT_MAX_SEQUENCE && tail <= length; tail++) {
        char byte = bytes[length - tail];
        if (!is_continuation(byte)) {
            return announced_length(byte) > tail ? length - tail : length;
        }
    }
    return length;
}

/* Decodes up to CELLS_AT_ONCE characters, advancing `*bytes`. Returns their number. */
static size_t decode_batch(const char **bytes, const char *end, TextEncoding encoding,
                           uint32_t *codes) {
    size_t count = 0;
    const char *next = *bytes;
    for (; count < CELLS_AT_ONCE && next < end; count++) {
        codes[count] = (unsigned char)*next;
        bool single = codes[count] < 0x80 || encoding == TEXT_BYTES;
        next += single ? 1 : decode(next, (size_t)(end - next), &codes[count]);
    }
    *bytes = next;
    return count;
}

/* Sets `*link` to one or more characters in front of `rest`. Returns the link that now holds
 * `rest`, or NULL if there is no room. */
static Value *link_cells(Machine *m, const uint32_t *codes, size_t count, Value *link, Value rest) {
    Word *cell = heap_allocate(m, count * CELL_WORDS);
    if (cell == NULL) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++, cell += CELL_WORDS) {
        cell[0] = NODE_CONS_HEADER;
        cell[1] = value_from_small(codes[i]);
        *link = value_from_node(cell, TAG_FIRST);
        link = &cell[2];
    }
    *link = rest;
    return link;
}

Value text_prepend(Machine *m, const char *bytes, size_t length, TextEncoding encoding,
                   Value rest) {
    if (rest == VALUE_NONE) {
        return VALUE_NONE;
    }
    Value list = rest;
    Value *link = &list;
    for (const char *end = bytes + length; bytes < end;) {
        uint32_t codes[CELLS_AT_ONCE];
        size_t count = decode_batch(&bytes, end, encoding, codes);
        link = link_cells(m, codes, count, link, rest);
        if (link == NULL) {
            return heap_exhausted(m);
        }
    }
    return list;
}

Value text_cons(Machine *m, Value head, Value tail) {
    if (head == VALUE_NONE || tail == VALUE_NONE) {
        return VALUE_NONE;
    }
    Word *cell = heap_allocate(m, CELL_WORDS);
    if (cell == NULL) {
        return heap_exhausted(m);
    }
    cell[0] = NODE_CONS_HEADER;
    cell[1] = head;
    cell[2] = tail;
    return value_from_node(cell, TAG_FIRST);
}

char *text_encode_list(Machine *m, Value list, size_t *length) {
    size_t count = 0;
    uint32_t code = 0;
    for (Value rest = list; text_next_ready(&rest, &code);) {
        count++;
    }
    char *bytes = malloc(count * TEXT_MAX_SEQUENCE + 1);
    if (bytes == NULL) {
        heap_exhausted(m);
        return NULL;
    }
    *length = 0;
    for (; count > 0 && text_next_ready(&list, &code); count--) {
        *length += text_encode(code, TEXT_UTF8, bytes + *length);
    }
    bytes[*length] = '\0';
    return bytes;
}

char *text_encode_name(Machine *m, Value list) {
    size_t length = 0;
    char *name = text_encode_list(m, list, &length);
    if (name != NULL && strlen(name) != length) {
        char quoted[TEXT_QUOTED_SIZE];
        task_fail(m, "a name or command cannot hold the character '\\000': %s",
                  text_quote(name, length, quoted));
        free(name);
        return NULL;
    }
    return name;
}

/* How a character is written in a literal, as UTF-8. A double quote is left alone. */
static size_t escape(uint32_t code, char bytes[ESCAPE_SIZE]) {
    static const char named[] = "\a\b\f\n\r\t\v\\'";
    static const char names[] = "abfnrtv\\'";
    const char *found = code > 0 && code < 0x80 ? strchr(named, (int)code) : NULL;
    if (found != NULL) {
        return (size_t)snprintf(bytes, ESCAPE_SIZE, "\\%c", names[found - named]);
    }
    if ((code >= ' ' && code <= '~') || (code >= 160 && code <= 255)) {
        return text_encode(code, TEXT_UTF8, bytes);
    }
    if (code < 1000) {
        return (size_t)snprintf(bytes, ESCAPE_SIZE, "\\%03u", code);
    }
    return (size_t)snprintf(bytes, ESCAPE_SIZE, code <= 0xFFFF ? "\\x%04x" : "\\X%06x", code);
}

const char *text_quote(const char *bytes, size_t length, char quoted[TEXT_QUOTED_SIZE]) {
    static const char cut[] = "\"...";
    size_t used = 0;
    size_t taken = 0;
    quoted[used++] = '"';
    while (taken < length && used + ESCAPE_SIZE + sizeof cut < TEXT_QUOTED_SIZE) {
        uint32_t code = 0;
        taken += decode(bytes + taken, length - taken, &code);
        if (code == '"') {
            quoted[used++] = '\\';
        }
        used += escape(code, quoted + used);
    }
    (void)snprintf(quoted + used, sizeof cut, "%s", taken < length ? cut : "\"");
    return quoted;
}

Value primitive_show_character(Machine *m, const Value *operands) {
    char bytes[ESCAPE_SIZE];
    size_t length = escape((uint32_t)value_to_small(operands[0]), bytes);
    return text_prepend(m, bytes, length, TEXT_UTF8, operands[1]);
}

Value primitive_ready_line(Machine *m, const Value *operands) {
    uint32_t codes[MAX_READY_LINE];
    Value rest = operands[0];
    for (size_t count = 0; count < MAX_READY_LINE && text_next_ready(&rest, &codes[count]);
         count++) {
        if (codes[count] == '\n') {
            Value line = VALUE_NIL;
            bool built = count == 0 || link_cells(m, codes, count, &line, VALUE_NIL) != NULL;
            return built ? text_cons(m, line, rest) : heap_exhausted(m);
        }
    }
    return VALUE_NIL;
}

Value primitive_error(Machine *m, const Value *operands) {
    size_t length = 0;
    char *message = text_encode_list(m, operands[0], &length);
    if (message != NULL) {
        task_fail_program(m, message, length);
        free(message);
    }
    return VALUE_NONE;
}

Value primitive_fail(Machine *m, const Value *operands) {
    size_t length = 0;
    char *message = text_encode_list(m, operands[0], &length);
    if (message != NULL) {
        task_fail(m, "%s", message);
        free(message);
    }
    return VALUE_NONE;
}
