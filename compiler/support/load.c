#include "compiler/support/load.h"

#include "compiler/support/unicode.h"

#include <errno.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum Encoding {
    ENCODING_UTF8,
    ENCODING_LATIN1,
    ENCODING_UTF16_LITTLE,
    ENCODING_UTF16_BIG,
} Encoding;

/* The bytes are followed by a NUL. */
typedef struct Decoder {
    const unsigned char *next;
    const unsigned char *end;
    Encoding encoding;
} Decoder;

/* A stray byte in UTF-8 does not change how the rest is read, nor does a pair of Latin-1 letters
 * that happens to be well-formed UTF-8: the majority decides. */
static Encoding guess_narrow_encoding(const char *bytes, size_t count) {
    size_t well_formed = 0;
    size_t ill_formed = 0;
    for (size_t i = 0; i < count;) {
        uint32_t code = 0;
        size_t length = unicode_decode(bytes + i, &code);
        well_formed += length > 1;
        ill_formed += length == 0;
        i += length == 0 ? 1 : length;
    }
    return ill_formed > well_formed ? ENCODING_LATIN1 : ENCODING_UTF8;
}

/* Without a byte-order mark, UTF-16 shows by the zero half of its first character. */
static Encoding guess_encoding(const char *bytes, size_t count) {
    if (count >= 2 && count % 2 == 0) {
        if (memcmp(bytes, "\xFF\xFE", 2) == 0 || (bytes[0] != 0 && bytes[1] == 0)) {
            return ENCODING_UTF16_LITTLE;
        }
        if (memcmp(bytes, "\xFE\xFF", 2) == 0 || (bytes[0] == 0 && bytes[1] != 0)) {
            return ENCODING_UTF16_BIG;
        }
    }
    return strncmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? ENCODING_UTF8
                                                  : guess_narrow_encoding(bytes, count);
}

static uint32_t from_latin1(unsigned char byte) {
    static const uint16_t windows[] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
    };
    return byte >= 0x80 && byte < 0xA0 ? windows[byte - 0x80] : byte;
}

static uint32_t peek_unit(const Decoder *decoder) {
    bool big = decoder->encoding == ENCODING_UTF16_BIG;
    return (uint32_t)decoder->next[!big] << 8 | decoder->next[big];
}

static uint32_t next_wide_character(Decoder *decoder) {
    uint32_t high = peek_unit(decoder);
    decoder->next += 2;
    if (high < 0xD800 || high >= 0xE000) {
        return high;
    }
    uint32_t low = decoder->next < decoder->end ? peek_unit(decoder) : 0;
    if (high >= 0xDC00 || low < 0xDC00 || low >= 0xE000) {
        return UNICODE_REPLACEMENT;
    }
    decoder->next += 2;
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

static uint32_t next_character(Decoder *decoder) {
    if (decoder->encoding == ENCODING_UTF16_LITTLE || decoder->encoding == ENCODING_UTF16_BIG) {
        return next_wide_character(decoder);
    }
    if (decoder->encoding == ENCODING_UTF8) {
        uint32_t code = 0;
        size_t length = unicode_decode((const char *)decoder->next, &code);
        if (length > 0) {
            decoder->next += length;
            return code;
        }
    }
    return from_latin1(*decoder->next++);
}

/* Returns the length of the text, or SIZE_MAX if it holds a NUL. `out` may be NULL. */
static size_t transcode(Decoder decoder, char *out) {
    size_t length = 0;
    uint32_t previous = 0;
    while (decoder.next < decoder.end) {
        uint32_t code = next_character(&decoder);
        if (code == 0) {
            return SIZE_MAX;
        }
        bool dropped = (code == 0xFEFF && previous == 0) || (code == '\n' && previous == '\r');
        if (!dropped) {
            char unused[UNICODE_MAX_BYTES];
            length += unicode_encode(code == '\r' ? '\n' : code, out ? out + length : unused);
        }
        previous = code;
    }
    return length;
}

static bool is_plain(const char *bytes, size_t count) {
    bool plain = true;
    for (size_t i = 0; i < count; i++) {
        plain &= (signed char)bytes[i] > 0 && bytes[i] != '\r';
    }
    return plain;
}

Source *load_bytes(Arena *arena, const char *path, const char *bytes, size_t count,
                   const char **problem) {
    if (count > LOAD_MAX_BYTES) {
        *problem =
            arena_format(arena, "it is larger than the limit of %d MB", LOAD_MAX_BYTES >> 20);
        return NULL;
    }
    const char *copy = arena_string(arena, bytes, count);
    Source *source = ARENA_NEW(arena, Source);
    *source = (Source){.path = path, .text = copy, .length = count};
    if (is_plain(copy, count)) {
        return source;
    }
    const unsigned char *start = (const unsigned char *)copy;
    Decoder decoder = {start, start + count, guess_encoding(copy, count)};
    source->length = transcode(decoder, NULL);
    if (source->length == SIZE_MAX) {
        *problem = "it is not a text file";
        return NULL;
    }
    char *text = arena_allocate(arena, source->length + 1);
    transcode(decoder, text);
    source->text = text;
    return source;
}

Source *load_file(Arena *arena, const char *path, const char **problem) {
    Source *source = NULL;
    FILE *file = fopen(path, "rbe");
    /* The size of a pipe is not known beforehand, and pages that stay untouched cost nothing. */
    char *bytes = file != NULL ? malloc(LOAD_MAX_BYTES + 1) : NULL;
    size_t count = bytes != NULL ? fread(bytes, 1, LOAD_MAX_BYTES + 1, file) : 0;
    if (bytes == NULL || ferror(file)) {
        char buffer[128];
        *problem = arena_format(arena, "%s", strerror_r(errno, buffer, sizeof buffer));
    } else {
        source = load_bytes(arena, path, bytes, count, problem);
    }
    free(bytes);
    if (file != NULL) {
        (void)fclose(file);
    }
    return source;
}

/* NULL if there is no such user. The empty name is the user who runs prun. */
static const char *home_directory(Arena *arena, const char *user) {
    if (user[0] == '\0') {
        return secure_getenv("HOME");
    }
    struct passwd entry;
    struct passwd *found = NULL;
    char buffer[4096];
    (void)getpwnam_r(user, &entry, buffer, sizeof buffer, &found);
    return found != NULL ? arena_format(arena, "%s", found->pw_dir) : NULL;
}

const char *load_path_from(Arena *arena, const Source *source, const char *path) {
    if (path[0] == '~') {
        size_t length = strcspn(path, "/");
        const char *home = home_directory(arena, arena_string(arena, path + 1, length - 1));
        if (home != NULL) {
            return arena_format(arena, "%s%s", home, path + length);
        }
    }
    const char *slash = strrchr(source->path, '/');
    if (path[0] == '/' || slash == NULL) {
        return path;
    }
    return arena_format(arena, "%.*s/%s", (int)(slash - source->path), source->path, path);
}
