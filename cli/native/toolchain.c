#include "cli/native/toolchain.h"

#include "compiler/backend/backend.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const char *const usual_compilers[] = {PRUN_DEFAULT_CC, "gcc", "clang"};

/* What gcc and clang read to find their headers, programs and libraries. */
static const char *const search_variables[] = {
    "CPATH", "C_INCLUDE_PATH", "COMPILER_PATH", "GCC_EXEC_PREFIX", "LIBRARY_PATH",
};

/* Copies one word to `word`, without its quotes and backslashes. Returns what follows it. */
static const char *read_word(const char *text, char *word) {
    char quote = '\0';
    for (; *text != '\0' && (quote != '\0' || !isspace((unsigned char)*text)); text++) {
        if (*text == quote) {
            quote = '\0';
        } else if (quote == '\0' && (*text == '\'' || *text == '"')) {
            quote = *text;
        } else if (*text == '\\' && quote != '\'' && text[1] != '\0') {
            *word++ = *++text;
        } else {
            *word++ = *text;
        }
    }
    return text;
}

static void add_words(Arena *arena, Words *words, const char *text) {
    while (*text != '\0') {
        if (isspace((unsigned char)*text)) {
            text++;
            continue;
        }
        char *word = arena_allocate(arena, strlen(text) + 1);
        text = read_word(text, word);
        VECTOR_PUSH(arena, words, word);
    }
}

static bool is_executable(const char *path, struct stat *status) {
    return stat(path, status) == 0 && S_ISREG(status->st_mode) && access(path, X_OK) == 0;
}

static const char *find_program(Arena *arena, const char *name, struct stat *status) {
    if (strchr(name, '/') != NULL) {
        return is_executable(name, status) ? name : NULL;
    }
    const char *folder = getenv("PATH");
    if (folder == NULL) {
        folder = "/usr/local/bin:/usr/bin:/bin";
    }
    for (;;) {
        int length = (int)strcspn(folder, ":");
        const char *path =
            arena_format(arena, "%.*s%s/%s", length, folder, length == 0 ? "." : "", name);
        if (is_executable(path, status)) {
            return path;
        }
        if (folder[length] == '\0') {
            return NULL;
        }
        folder += length + 1;
    }
}

static const char *system_compiler(Arena *arena) {
    struct stat status;
    for (size_t i = 0; i < COUNT(usual_compilers); i++) {
        if (find_program(arena, usual_compilers[i], &status) != NULL) {
            return usual_compilers[i];
        }
    }
    return usual_compilers[0];
}

/* Any word may name a program, as in "ccache gcc". An upgrade changes its size or its time. */
static Digest identify(Arena *arena, const Words *words) {
    Digest identity = {0};
    VECTOR_EACH (word, *words) {
        struct stat status;
        digest_add_string(&identity, *word);
        if (**word != '-' && find_program(arena, *word, &status) != NULL) {
            digest_add_number(&identity, status.st_ino);
            digest_add_number(&identity, status.st_size);
            digest_add_number(&identity, status.st_mtim.tv_sec);
            digest_add_number(&identity, status.st_mtim.tv_nsec);
        }
    }
    for (size_t i = 0; i < COUNT(search_variables); i++) {
        digest_add_string(&identity, getenv(search_variables[i]));
    }
    return identity;
}

Toolchain toolchain_find(Arena *arena, const char *setting) {
    Words words = {0};
    struct stat status;
    if (setting != NULL && strchr(setting, '/') != NULL && is_executable(setting, &status)) {
        VECTOR_PUSH(arena, &words, setting); /* a path, perhaps with spaces in it */
    } else if (setting != NULL) {
        add_words(arena, &words, setting);
    }
    if (words.count == 0) {
        VECTOR_PUSH(arena, &words, system_compiler(arena));
    }
    for (const char *const *flag = backend_flags; *flag != NULL; flag++) {
        VECTOR_PUSH(arena, &words, *flag);
    }
    add_words(arena, &words, PRUN_NATIVE_FLAGS);
    return (Toolchain){
        .name = words.items[0],
        .path = find_program(arena, words.items[0], &status),
        .words = words,
        .identity = identify(arena, &words),
    };
}

const char **toolchain_command(Arena *arena, const Toolchain *toolchain, const char *output) {
    const char *const files[] = {"-o", output, "-x", "c", "-", NULL};
    uint32_t count = toolchain->words.count;
    const char **command = ARENA_ARRAY(arena, const char *, count + COUNT(files));
    memcpy(command, toolchain->words.items, count * sizeof *command);
    memcpy(command + count, files, sizeof files);
    return command;
}
