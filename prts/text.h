/* Strings: lists of characters in the heap, and bytes outside it.
 *
 * Text is UTF-8. A byte that belongs to no valid sequence is read as the character 0xDC00 plus the
 * byte, a lone surrogate that valid text never holds, and written as that byte again. So any data
 * passes through a program unchanged.
 *
 * A function that takes a Machine is for primitives, and reports failure as they do. The
 * primitives error, fail, show_character and ready_line are here too.
 */
#ifndef PRTS_TEXT_H
#define PRTS_TEXT_H

#include "prts/machine.h"

typedef enum TextEncoding {
    TEXT_UTF8,
    TEXT_BYTES, /* one byte is one character */
} TextEncoding;

enum {
    TEXT_MAX_SEQUENCE = 4, /* bytes of one character */
    TEXT_QUOTED_SIZE = 80,
};

/* text_encode, for a character beyond ASCII. */
size_t text_encode_wide(uint32_t code, TextEncoding encoding, char *bytes);

/* Writes a character's bytes, and returns their number: 0 if TEXT_BYTES has no byte for it. */
static inline size_t text_encode(uint32_t code, TextEncoding encoding, char *bytes) {
    bytes[0] = (char)code;
    return code < 0x80 ? 1 : text_encode_wide(code, encoding, bytes);
}

/* The length of `bytes` without a final UTF-8 sequence that further bytes might complete. */
size_t text_complete_length(const char *bytes, size_t length);

/* The characters of `bytes` in front of the list `rest`, which may be a thunk. If `rest` is
 * VALUE_NONE so is the result, so that calls nest. */
Value text_prepend(Machine *m, const char *bytes, size_t length, TextEncoding encoding, Value rest);

/* A list cell, or VALUE_NONE if either part is. */
Value text_cons(Machine *m, Value head, Value tail);

/* A fully evaluated string as UTF-8 with a final NUL, for the caller to free; NULL on failure. */
char *text_encode_list(Machine *m, Value list, size_t *length);

/* The same for a name or a command, which cannot hold a NUL. */
char *text_encode_name(Machine *m, Value list);

/* For messages: the start of `bytes` as a string literal. Returns `quoted`. */
const char *text_quote(const char *bytes, size_t length, char quoted[TEXT_QUOTED_SIZE]);

/* If the first cell of `*list` and its character are evaluated, takes the character off. */
static inline bool text_next_ready(Value *list, uint32_t *code) {
    Value cell = value_follow(*list);
    if ((cell & TAG_MASK) != TAG_FIRST) {
        return false;
    }
    Value head = value_follow(value_node(cell)[1]);
    if (!value_is_immediate(head)) {
        return false;
    }
    *code = (uint32_t)value_to_small(head);
    *list = value_node(cell)[2];
    return true;
}

#endif
