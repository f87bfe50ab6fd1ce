#include "cli/output_file.h"

#include "cli/message.h"

#include <errno.h>
#include <fcntl.h>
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

static bool is_same_file(const struct stat *status, const char *path) {
    struct stat other;
    return path != NULL && stat(path, &other) == 0 && other.st_dev == status->st_dev &&
           other.st_ino == status->st_ino;
}

bool output_file_check(const char *option, const char *path, const char *script) {
    struct stat status;
    int error = 0;
    if (stat(path, &status) != 0) {
        error = why_uncreatable(path);
    } else if (S_ISDIR(status.st_mode)) {
        error = EISDIR;
    } else if (S_ISREG(status.st_mode) && is_same_file(&status, script)) {
        message_error("%s would overwrite the script %s", option, script);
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
