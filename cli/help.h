/* The text of +help, laid out from the table of options. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <stdio.h>

/* `built_as` is as in Options. */
void help_print(FILE *out, const char *built_as);

/* The two lines that follow a usage error. */
void help_print_reminder(FILE *out, const char *built_as);

#endif
