#include "compiler/support/unicode.h"

size_t unicode_decode(const char *text, uint32_t *code) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char first = (unsigned char)text[0];
    *code = first;
    if (first < 0x80) {
        return 1;
    }
    if (first < 0xC0 || first > 0xF4) {
        return 0;
    }
    size_t bytes = 2 + (size_t)(first >= 0xE0) + (size_t)(first >= 0xF0);
    uint32_t value = first & (0x7FU >> bytes);
    for (size_t i = 1; i < bytes; i++) {
        if (!unicode_is_continuation(text[i])) {
            return 0;
        }
        value = value << 6 | ((unsigned char)text[i] & 0x3F);
    }
    if (value < smallest[bytes] || value > UNICODE_LAST || (value >= 0xD800 && value < 0xE000)) {
        return 0;
    }
    *code = value;
    return bytes;
}

size_t unicode_encode(uint32_t code, char *out) {
    if (code < 0x80) {
        out[0] = (char)code;
        return 1;
    }
    size_t bytes = 2 + (size_t)(code >= 0x800) + (size_t)(code >= 0x10000);
    for (size_t i = bytes - 1; i > 0; i--) {
        out[i] = (char)(0x80 | (code & 0x3F));
        code >>= 6;
    }
    out[0] = (char)((0xFF00U >> bytes) | code);
    return bytes;
}

uint32_t unicode_width(uint32_t code) {
    static const struct {
        uint32_t first;
        uint32_t last;
        uint32_t width;
    } ranges[] = {
        {0x0300, 0x036F, 0}, {0x1100, 0x115F, 2},   {0x2E80, 0xA4CF, 2},
        {0xAC00, 0xD7A3, 2}, {0xF900, 0xFAFF, 2},   {0xFE00, 0xFE0F, 0},
        {0xFF00, 0xFF60, 2}, {0x1F300, 0x1FAFF, 2}, {0x20000, 0x3FFFD, 2},
    };
    for (size_t i = 0; i < sizeof ranges / sizeof ranges[0]; i++) {
        if (code >= ranges[i].first && code <= ranges[i].last) {
            return ranges[i].width;
        }
    }
    return 1;
}

const Lookalike *unicode_lookalike(uint32_t code) {
    static const Lookalike lookalikes[] = {
        {0x00A0, "no-break space", " "},
        {0x00AC, "not sign", "~"},
        {0x00AD, "soft hyphen", ""},
        {0x00B4, "acute accent", "'"},
        {0x00D7, "multiplication sign", "*"},
        {0x00F7, "division sign", "/"},
        {0x2002, "en space", " "},
        {0x2003, "em space", " "},
        {0x2007, "figure space", " "},
        {0x2009, "thin space", " "},
        {0x200B, "zero-width space", ""},
        {0x2010, "hyphen", "-"},
        {0x2013, "en dash", "-"},
        {0x2014, "em dash", "--"},
        {0x2018, "smart quote", "'"},
        {0x2019, "smart quote", "'"},
        {0x201C, "smart quote", "\""},
        {0x201D, "smart quote", "\""},
        {0x201E, "smart quote", "\""},
        {0x2026, "ellipsis", ".."},
        {0x202F, "narrow no-break space", " "},
        {0x2190, "left arrow", "<-"},
        {0x2192, "right arrow", "->"},
        {0x2212, "minus sign", "-"},
        {0x2217, "asterisk operator", "*"},
        {0x2260, "not-equal sign", "~="},
        {0x2264, "less-or-equal sign", "<="},
        {0x2265, "greater-or-equal sign", ">="},
        {0x3000, "ideographic space", " "},
        {0xFEFF, "byte-order mark", ""},
    };
    for (size_t i = 0; i < sizeof lookalikes / sizeof lookalikes[0]; i++) {
        if (lookalikes[i].code == code) {
            return &lookalikes[i];
        }
    }
    return NULL;
}

const char *unicode_lookalike_advice(Arena *arena, const Lookalike *lookalike) {
    switch (lookalike->plain[0]) {
    case '\0':
        return "delete it";
    case ' ':
        return "replace it with an ordinary space";
    default:
        return arena_format(arena, "replace it with a plain `%s`", lookalike->plain);
    }
}
