/* The primitives that ask about the surroundings: arguments, getenv, file_mode, file_status and
 * read_term. */
#include "prts/number/number.h"
#include "prts/primitive.h"
#include "prts/runtime.h"
#include "prts/task.h"
#include "prts/text.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static Value string_of(Machine *m, const char *text) {
    return text_prepend(m, text, strlen(text), TEXT_UTF8, VALUE_NIL);
}

static Value list_of(Machine *m, const int64_t *integers, size_t count) {
    Value list = VALUE_NIL;
    for (; count > 0 && list != VALUE_NONE; count--) {
        list = text_cons(m, number_from_int64(m, integers[count - 1]), list);
    }
    return list;
}

Value primitive_arguments(Machine *m, const Value *operands) {
    (void)operands;
    const RuntimeOptions *options = runtime_options(m->runtime);
    Value list = VALUE_NIL;
    for (int i = options->argument_count; i > 0 && list != VALUE_NONE; i--) {
        list = text_cons(m, string_of(m, options->arguments[i - 1]), list);
    }
    return list;
}

Value primitive_getenv(Machine *m, const Value *operands) {
    char *name = text_encode_name(m, operands[0]);
    if (name == NULL) {
        return VALUE_NONE;
    }
    const char *setting = getenv(name);
    free(name);
    return setting == NULL ? VALUE_NIL : string_of(m, setting);
}

Value primitive_file_mode(Machine *m, const Value *operands) {
    char *path = text_encode_name(m, operands[0]);
    if (path == NULL) {
        return VALUE_NONE;
    }
    char mode[sizeof "drwx"] = "";
    struct stat status;
    task_leave_runtime(m);
    if (stat(path, &status) == 0) {
        mode[0] = S_ISDIR(status.st_mode) ? 'd' : '-';
        mode[1] = access(path, R_OK) == 0 ? 'r' : '-';
        mode[2] = access(path, W_OK) == 0 ? 'w' : '-';
        mode[3] = access(path, X_OK) == 0 ? 'x' : '-';
    }
    task_enter_runtime(m);
    free(path);
    return string_of(m, mode);
}

/* The inode, the device and the time of the last change. */
Value primitive_file_status(Machine *m, const Value *operands) {
    char *path = text_encode_name(m, operands[0]);
    if (path == NULL) {
        return VALUE_NONE;
    }
    int64_t facts[] = {0, -1, 0};
    struct stat status;
    task_leave_runtime(m);
    if (stat(path, &status) == 0) {
        facts[0] = (int64_t)status.st_ino;
        facts[1] = (int64_t)status.st_dev;
        facts[2] = status.st_mtime;
    }
    task_enter_runtime(m);
    free(path);
    return list_of(m, facts, sizeof facts / sizeof *facts);
}

Value primitive_read_term(Machine *m, const Value *operands) {
    const RuntimeOptions *options = runtime_options(m->runtime);
    if (options->reader == NULL) {
        return task_fail(m, "readvals and $+ need the compiler, which this executable lacks");
    }
    int64_t site = value_to_small(operands[0]);
    size_t length = 0;
    char *line = text_encode_list(m, operands[1], &length);
    if (line == NULL) {
        return VALUE_NONE;
    }
    if (strlen(line) != length) {
        free(line);
        return task_fail(m, "a line of values cannot hold the character '\\000'");
    }
    size_t count = 0;
    char *message = NULL;
    task_leave_runtime(m);
    int64_t *term = options->reader(options->reader_context, site, line, &count, &message);
    task_enter_runtime(m);
    Value list = term != NULL ? list_of(m, term, count) : task_fail(m, "%s", message);
    free(term);
    free(message);
    free(line);
    return list;
}
