#include "cli/script.h"

#include "cli/message.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Only a regular file is opened: reading from a pipe would take its text away. */
static bool starts_with_interpreter_line(const char *path) {
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
    if (file == NULL) {
        return false;
    }
    char start[2];
    bool found = fread(start, 1, 2, file) == 2 && memcmp(start, "#!", 2) == 0;
    fclose(file);
    return found;
}

const char *script_complete_name(Arena *arena, const char *name) {
    if (language_of(name) != NULL || starts_with_interpreter_line(name)) {
        return name;
    }
    for (const Language *each = languages; each->name != NULL; each++) {
        const char *path = arena_format(arena, "%s%s", name, each->extension);
        if (access(path, F_OK) == 0) {
            return path;
        }
    }
    return name;
}

static int why_unreadable(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0) {
        return errno;
    }
    return S_ISDIR(status.st_mode) ? EISDIR : 0;
}

bool script_has_extension(const char *name) {
    return language_of(name) != NULL;
}

Script script_for_path(const char *path) {
    const Language *language = path != NULL ? language_of(path) : NULL;
    return (Script){path, (language != NULL ? language : languages)->compile};
}

bool script_locate(Arena *arena, const char *name, Script *script) {
    *script = script_for_path(name != NULL ? script_complete_name(arena, name) : NULL);
    if (name == NULL) {
        return true;
    }
    int error = why_unreadable(script->path);
    if (error == ENOENT && !script_has_extension(script->path)) {
        message_error("cannot read %s or %s%s: %s", name, name, languages[0].extension,
                      strerror(error));
    } else if (error != 0) {
        message_error("cannot read %s: %s", script->path, strerror(error));
    }
    return error == 0;
}
