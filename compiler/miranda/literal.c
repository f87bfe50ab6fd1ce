#include "compiler/miranda/literal.h"

#include "compiler/support/unicode.h"

#include <gmp.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char OCTAL[] = "01234567";
static const char DECIMAL[] = "0123456789";
static const char HEXADECIMAL[] = "0123456789abcdefABCDEF";

static const char *skip_fraction(const char *text, const char *digits) {
    size_t length = text[0] == '.' ? strspn(text + 1, digits) : 0;
    return length > 0 ? text + 1 + length : text;
}

static const char *skip_exponent(const char *text, char letter) {
    if (text[0] != letter) {
        return text;
    }
    const char *digits = text + 1 + (text[1] == '+' || text[1] == '-');
    size_t length = strspn(digits, DECIMAL);
    return length > 0 ? digits + length : text;
}

static const char *to_decimal(Arena *arena, const char *digits, int base) {
    if (base == 10) {
        while (digits[0] == '0' && digits[1] != '\0') {
            digits++;
        }
        return digits;
    }
    mpz_t value;
    mpz_init_set_str(value, digits, base);
    char *decimal = arena_allocate(arena, mpz_sizeinbase(value, 10) + 2);
    mpz_get_str(decimal, 10, value);
    mpz_clear(value);
    return decimal;
}

Scanned literal_scan_numeral(Arena *arena, const char *text) {
    bool hexadecimal = text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
    bool octal = text[0] == '0' && (text[1] == 'o' || text[1] == 'O');
    const char *allowed = hexadecimal ? HEXADECIMAL : octal ? OCTAL : DECIMAL;
    const char *digits = hexadecimal || octal ? text + 2 : text;
    const char *whole = digits + strspn(digits, allowed);
    const char *end =
        octal ? whole : skip_exponent(skip_fraction(whole, allowed), hexadecimal ? 'p' : 'e');
    if (end == digits || (octal && strspn(end, DECIMAL) > 0)) {
        return (Scanned){end + strspn(end, DECIMAL),
                         NULL,
                         {"this numeral is malformed",
                          "`0x` is followed by digits 0-9 and a-f, and `0o` by digits 0-7"}};
    }
    Literal *literal = ARENA_NEW(arena, Literal);
    if (end == whole) {
        int base = hexadecimal ? 16 : octal ? 8 : 10;
        literal->digits = to_decimal(arena, arena_string(arena, digits, end - digits), base);
    } else {
        literal->kind = LITERAL_FLOAT;
        literal->real = strtod(arena_string(arena, text, end - text), NULL);
        if (!isfinite(literal->real)) {
            return (Scanned){end,
                             NULL,
                             {"this number is too large for a fraction",
                              "the largest is about 1.8e308; integers have no limit"}};
        }
    }
    return (Scanned){.end = end, .literal = literal};
}

/* Returns the text after at most `most` digits, or NULL if they are not the code of a character. */
static const char *scan_code(const char *text, int base, size_t most, uint32_t *code) {
    char digits[8] = {0};
    size_t length = 0;
    while (length < most && text[length] != '\0' &&
           strchr(base == 10 ? DECIMAL : HEXADECIMAL, text[length]) != NULL) {
        digits[length] = text[length];
        length++;
    }
    *code = (uint32_t)strtoul(digits, NULL, base);
    return length > 0 && *code <= UNICODE_LAST ? text + length : NULL;
}

/* The text follows a backslash. Returns what follows the escape, or NULL if there is none. */
static const char *scan_escape(const char *text, uint32_t *code) {
    static const char letters[] = "abfnrtv\\'\"";
    static const char meanings[] = "\a\b\f\n\r\t\v\\'\"";
    const char *letter = text[0] != '\0' ? strchr(letters, text[0]) : NULL;
    if (letter != NULL) {
        *code = (uint32_t)meanings[letter - letters];
        return text + 1;
    }
    if (text[0] == 'x' || text[0] == 'X') {
        return scan_code(text + 1, 16, text[0] == 'x' ? 4 : 6, code);
    }
    return scan_code(text, 10, 3, code);
}

static Scanned bad_escape(Arena *arena, const char *backslash) {
    uint32_t code = 0;
    int length = 1 + (backslash[1] != '\0' ? (int)unicode_decode(backslash + 1, &code) : 0);
    return (Scanned){backslash + length,
                     NULL,
                     {arena_format(arena, "`%.*s` is not an escape", length, backslash),
                      "write `\\\\` for a backslash; the escapes are \\n \\t \\r \\f \\b \\a \\v "
                      "\\' \\\" and codes such as \\65 or \\x20ac"}};
}

static Scanned unclosed(Arena *arena, const char *end, const Literal *inside, char quote) {
    Flaw flaw = {"this string is not closed on its line",
                 "end it with `\"`; a string continues on the next line after a `\\`"};
    if (quote == '\'') {
        flaw = (Flaw){"this character constant is not closed", NULL};
    }
    VECTOR_EACH (code, inside->codes) {
        const Lookalike *lookalike = unicode_lookalike(*code);
        if (lookalike != NULL && lookalike->plain[0] == quote) {
            flaw.hint = arena_format(arena, "the %s (U+%04X) does not close it: write `%c`",
                                     lookalike->name, *code, quote);
        }
    }
    return (Scanned){end, NULL, flaw};
}

Scanned literal_scan_quoted(Arena *arena, const char *text, bool literate) {
    char quote = *text++;
    Literal *literal = ARENA_NEW(arena, Literal);
    literal->kind = LITERAL_STRING;
    if (quote == '\'' && text[0] == '\'' && text[1] == '\'') {
        VECTOR_PUSH(arena, &literal->codes, (uint32_t)*text++);
    }
    while (*text != quote) {
        uint32_t code = 0;
        if (*text == '\0' || *text == '\n') {
            return unclosed(arena, text, literal, quote);
        }
        if (text[0] == '\\' && (text[1] == '\n' || text[1] == '&')) {
            text += 2 + (literate && text[1] == '\n' && text[2] == '>');
            continue;
        }
        const char *next =
            *text == '\\' ? scan_escape(text + 1, &code) : text + unicode_decode(text, &code);
        if (next == NULL) {
            return bad_escape(arena, text);
        }
        VECTOR_PUSH(arena, &literal->codes, code);
        text = next;
    }
    if (quote == '\'') {
        if (literal->codes.count != 1) {
            return (Scanned){text + 1,
                             NULL,
                             {"single quotes hold exactly one character",
                              "a string is written in double quotes"}};
        }
        *literal = (Literal){.kind = LITERAL_CHARACTER, .code = literal->codes.items[0]};
    }
    return (Scanned){.end = text + 1, .literal = literal};
}

const char *literal_text(Arena *arena, const Literal *string) {
    char *text = arena_allocate(arena, (size_t)string->codes.count * UNICODE_MAX_BYTES + 1);
    size_t length = 0;
    VECTOR_EACH (code, string->codes) {
        length += unicode_encode(*code, text + length);
    }
    return strlen(text) == length ? text : NULL;
}
