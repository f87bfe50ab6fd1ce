/* The lines of a session. On a terminal they come through libedit, with a prompt, history and
 * completion. Otherwise no byte is read beyond the line's end, so that `$-` gets the rest. */
#ifndef CLI_REPL_CONSOLE_H
#define CLI_REPL_CONSOLE_H

#include "compiler/support/vector.h"

#include <stdbool.h>

typedef struct Console Console;
typedef VECTOR(const char *) Words;

/* The words that may stand at the end of `line`, from byte `*start` on. The console picks those
 * that begin with what is there. */
typedef Words ConsoleCompleter(void *context, Arena *arena, const char *line, size_t *start);

Console *console_open(Arena *arena, ConsoleCompleter *completer, void *context);
void console_close(Console *console);

bool console_is_terminal(const Console *console);

/* Whether the input has ended with an error, which has been reported. */
bool console_has_failed(const Console *console);

/* Without the blanks around it. NULL at the end of the input; empty after Ctrl-C. */
char *console_read(Console *console, Arena *arena);

/* Sorts them, and prints them in as many columns as fit the terminal. */
void console_print_words(Words words);

#endif
