/* Any line that `readvals` meets gives either a message or a well-formed term (prelude/readvals.m).
 */
#include "compiler/language.h"

#include <stdlib.h>
#include <string.h>

enum {
    SITE_COUNT = 3
};

static const char SCRIPT[] = "tree * ::= Leaf | Node (tree *) *! (tree *)\n"
                             "abstype box with box0 :: box; showbox :: box -> [char];;\n"
                             "box == num\n"
                             "box0 = 0\n"
                             "showbox b = \"box0\"\n"
                             "f x = x\n"
                             "n = 3\n"
                             "xs = [1, 2]\n"
                             "main :: ([num], [[char]], [(tree num, bool)])\n"
                             "main = ($+, readvals \"a\", readvals \"b\")\n";

typedef struct Words {
    const int64_t *next;
    const int64_t *end;
} Words;

static void require(bool holds) {
    if (!holds) {
        abort();
    }
}

static int64_t take(Words *words) {
    require(words->next < words->end);
    return *words->next++;
}

static void check_term(Words *words, int64_t variables) {
    int64_t tag = take(words);
    int64_t n = tag == 5 || tag == 6 || tag == 8 ? 0 : take(words);
    require(tag >= 0 && tag <= 9 && (n >= 0 || tag == 2 || tag == 9));
    require(tag != 0 || n < variables);
    for (int64_t i = 0; (tag == 3 || tag == 4) && i < n; i++) {
        take(words);
    }
    int64_t terms = tag < 5 ? 0 : tag == 6 ? 1 : tag == 7 ? n + 1 : 2;
    for (int64_t i = 0; i < terms; i++) {
        check_term(words, variables + (tag == 7 ? n : tag == 6 || (tag == 8 && i == 1)));
    }
}

static void read_line(int64_t site, const char *line) {
    static LanguageResult script;
    if (script.reader == NULL) {
        LoadRecord records[] = {{.text = "script"}, {.text = SCRIPT, sizeof SCRIPT - 1}};
        LoadLog log = {{records, 2, 2}, .replaying = true};
        script = miranda_compile(&(LanguageRequest){
            .arena = arena_create(), .path = "script.m", .log = &log, .diagnostics = stderr});
        require(script.reader != NULL);
    }
    size_t count = 0;
    char *message = NULL;
    int64_t *code = script.reader(script.reader_context, site, line, &count, &message);
    require((code == NULL) != (message == NULL));
    if (code != NULL && count > 0) {
        Words words = {code, code + count};
        check_term(&words, 0);
        require(words.next == words.end);
    }
    free(code);
    free(message);
}

/* Scripts make good seeds: what follows a line's first `=` is tried, also at any type. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena *arena = arena_create();
    char *text = arena_string(arena, (const char *)data, size);
    for (char *line; (line = strsep(&text, "\n")) != NULL;) {
        line = strchr(line, '=') != NULL ? strchr(line, '=') + 1 : line;
        read_line((int64_t)(strlen(line) % SITE_COUNT), line);
        read_line(0, arena_format(arena, "const 1 (%s)", line));
    }
    arena_destroy(arena);
    return 0;
}
