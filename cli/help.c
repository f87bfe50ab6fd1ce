#include "cli/help.h"

#include "cli/options.h"

#include <string.h>

enum {
    TEXT_COLUMN = 22,
    LINE_WIDTH = 80,
};

/* Writes the words of `text` from `column` on, folding back to TEXT_COLUMN. Returns the column. */
static int print_folded(FILE *out, int column, const char *text) {
    while (*text != '\0') {
        int length = (int)strcspn(text, " ");
        if (column + 1 + length > LINE_WIDTH) {
            fputc('\n', out);
            column = 0;
        }
        int gap = column < TEXT_COLUMN ? TEXT_COLUMN - column : 1;
        fprintf(out, "%*s%.*s", gap, "", length, text);
        column += gap + length;
        text += length + strspn(text + length, " ");
    }
    return column;
}

static void print_options(FILE *out, bool only_run_time) {
    const char *heading = "";
    for (const Option *option = options_table; option->name != NULL; option++) {
        if (only_run_time && option->scope != OPTION_RUN_TIME) {
            continue;
        }
        if (strcmp(heading, option->heading) != 0) {
            heading = option->heading;
            fprintf(out, "\n%s\n", heading);
        }
        const char *value = option->value != NULL ? option->value : "";
        print_folded(out, fprintf(out, "  +%s %s", option->name, value), option->help);
        fputc('\n', out);
    }
}

static void print_passes(FILE *out) {
    int column = fprintf(out, "  PASS is one of");
    for (unsigned i = 0; opt_pass_name(i) != NULL; i++) {
        column = print_folded(out, column, opt_pass_name(i));
    }
    fputc('\n', out);
}

static void print_usage(FILE *out, const char *built_as) {
    if (built_as != NULL) {
        fprintf(out, "Usage: %s [OPTION...] [--] [ARGUMENT...]\n", built_as);
    } else {
        fputs("Usage: prun [OPTION...] SCRIPT [ARGUMENT...]\n", out);
    }
}

void help_print(FILE *out, const char *built_as) {
    print_usage(out, built_as);
    if (built_as != NULL) {
        fputs("\nA program built by prun. Sizes take K, M or G.\n", out);
        print_options(out, true);
        return;
    }
    fputs("\n"
          "Runs main of a Miranda script on every core. The script's .m may be left off,\n"
          "and everything after its name is passed to it in $*. A name that ends in .pon is\n"
          "a program in Ponder, and one in .ppl in PPL.\n",
          out);
    print_options(out, false);
    print_passes(out);
    fputs("\n"
          "+name value may also be written --name value or --name=value. Sizes take K, M\n"
          "or G. CC chooses the C compiler; native code is cached in $XDG_CACHE_HOME/prun.\n"
          "Exit status: 0; 1 after an error; 2 after a usage error; n after Exit n.\n",
          out);
}

void help_print_reminder(FILE *out, const char *built_as) {
    print_usage(out, built_as);
    fprintf(out, "%s +help lists the options.\n", built_as != NULL ? built_as : "prun");
}
