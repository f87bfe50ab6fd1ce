#include "cli/output_file.h"

#include "cli/message.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Permissions do not tell the whole story on /proc or a full disk, so this tries. */
static int why_uncreatable(const char *path) {
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file < 0) {
        /* A link to a file that does not exist yet, or another run's attempt. */
        return errno == EEXIST ? 0 : errno;
    }
    close(file);
    unlink(path);
    return 0;
}

static bool is_source(const struct stat *status, const LoadLog *sources) {
    VECTOR_EACH (record, sources->records) {
        struct stat other;
        if (stat(record->path, &other) == 0 && other.st_dev == status->st_dev &&
            other.st_ino == status->st_ino) {
            return true;
        }
    }
    return false;
}

bool output_file_check(const char *option, const char *path, const LoadLog *sources) {
    struct stat status;
    int error = 0;
    if (stat(path, &status) != 0) {
        error = why_uncreatable(path);
    } else if (S_ISDIR(status.st_mode)) {
        error = EISDIR;
    } else if (S_ISREG(status.st_mode) && is_source(&status, sources)) {
        message_error("%s would overwrite %s, which is part of the program", option, path);
        return false;
    } else if (access(path, W_OK) != 0) {
        error = errno;
    }
    if (error != 0) {
        message_error("%s cannot write %s: %s", option, path, strerror(error));
    }
    return error == 0;
}

FILE *output_file_open(const char *path) {
    FILE *file = fopen(path, "we");
    if (file == NULL) {
        message_error("cannot write %s: %s", path, strerror(errno));
    }
    return file;
}

bool output_file_close(FILE *file, const char *path) {
    bool failed = ferror(file) != 0;
    if (fclose(file) != 0 || failed) {
        message_error("cannot write %s: %s", path, strerror(errno));
        return false;
    }
    return true;
}

bool output_file_begin_executable(Arena *arena, const char *path, Replacement *replacement) {
    const char *slash = strrchr(path, '/');
    int folder_length = slash == NULL ? 0 : (int)(slash + 1 - path);
    char *temporary = arena_format(arena, "%.*s.prun-XXXXXX", folder_length, path);
    int file = mkostemp(temporary, O_CLOEXEC);
    *replacement = (Replacement){file < 0 ? NULL : fdopen(file, "w"), path, temporary};
    if (replacement->file == NULL) {
        message_error("cannot write %s: %s", path, strerror(errno));
    }
    return replacement->file != NULL;
}

bool output_file_finish_executable(const Replacement *replacement, int error) {
    mode_t mask = umask(0);
    umask(mask);
    bool done = output_file_close(replacement->file, replacement->path);
    if (done && error == 0 &&
        (chmod(replacement->temporary, ACCESSPERMS & ~mask) != 0 ||
         rename(replacement->temporary, replacement->path) != 0)) {
        error = errno;
    }
    if (done && error != 0) {
        message_error("cannot write %s: %s", replacement->path, strerror(error));
        done = false;
    }
    if (!done) {
        unlink(replacement->temporary);
    }
    return done;
}
