/* What prun itself says on stderr, and the statuses that it ends with. */
#ifndef CLI_MESSAGE_H
#define CLI_MESSAGE_H

enum {
    STATUS_SUCCESS = 0,
    STATUS_FAILURE = 1,
    STATUS_USAGE = 2,
};

/* From any thread. Each writes one whole line. */
void message_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
void message_warning(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
