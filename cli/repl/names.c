#include "cli/repl/names.h"

#include "cli/message.h"
#include "cli/repl/shell.h"
#include "compiler/support/spelling.h"

#include <ctype.h>
#include <string.h>

static bool is_among(Words words, const char *word) {
    VECTOR_EACH (other, words) {
        if (strcmp(*other, word) == 0) {
            return true;
        }
    }
    return false;
}

void names_list(const Workspace *workspace, Arena *arena) {
    Words homes = {0};
    VECTOR_EACH (name, workspace->session.names) {
        if (!is_among(homes, name->home)) {
            VECTOR_PUSH(arena, &homes, name->home);
        }
    }
    VECTOR_EACH (home, homes) {
        Words words = {0};
        VECTOR_EACH (name, workspace->session.names) {
            if (strcmp(*home, name->home) == 0) {
                VECTOR_PUSH(arena, &words, name->name);
            }
        }
        printf("||%s\n", *home);
        console_print_words(words);
    }
}

/* NULL after a message. */
static const LanguageName *find(const Workspace *workspace, const char *word) {
    Spelling spelling = {.word = word};
    VECTOR_EACH (name, workspace->session.names) {
        if (strcmp(name->name, word) == 0) {
            return name;
        }
        spelling_offer(&spelling, name->name);
    }
    if (spelling.best != NULL) {
        message_error("`%s` is not in scope; did you mean `%s`?", word, spelling.best);
    } else {
        message_error("`%s` is not in scope", word);
    }
    return NULL;
}

static void describe(const LanguageName *name) {
    printf("%s ||defined in %s", name->signature, name->home);
    if (name->span.source != NULL && !name->span.source->library) {
        printf(", line %u", name->span.line);
    }
    putchar('\n');
}

void names_describe(const Workspace *workspace, const char *name) {
    const LanguageName *found = find(workspace, name);
    if (found != NULL) {
        describe(found);
    }
}

/* From the start of the line up to the next blank one. */
static void print_paragraph(Span span) {
    const char *start = span.source->text + span.start;
    while (start > span.source->text && start[-1] != '\n') {
        start--;
    }
    const char *end = strstr(start, "\n\n");
    fwrite(start, 1, end != NULL ? (size_t)(end + 1 - start) : strlen(start), stdout);
}

void names_visit(const Workspace *workspace, Arena *arena, const char *name) {
    const LanguageName *found = find(workspace, name);
    if (found == NULL) {
        return;
    }
    if (found->span.source != NULL && !found->span.source->library) {
        shell_edit(arena, found->span.source->path, found->span.line);
        return;
    }
    describe(found);
    if (found->span.source != NULL) {
        print_paragraph(found->span);
    }
}

static bool is_in_name(char character) {
    return isalnum((unsigned char)character) || character == '_' || character == '\'';
}

Words names_complete(const Workspace *workspace, Arena *arena, const char *line, size_t *start) {
    for (*start = strlen(line); *start > 0 && is_in_name(line[*start - 1]);) {
        --*start;
    }
    Words words = {0};
    static const char *const keywords[] = {"otherwise", "readvals", "show", "where"};
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++) {
        VECTOR_PUSH(arena, &words, keywords[i]);
    }
    VECTOR_EACH (name, workspace->session.names) {
        VECTOR_PUSH(arena, &words, name->name);
    }
    return words;
}
