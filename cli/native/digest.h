/* 128-bit digests: the cache's keys, and its checksums. */
#ifndef CLI_NATIVE_DIGEST_H
#define CLI_NATIVE_DIGEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A zeroed digest is that of nothing. */
typedef struct Digest {
    uint64_t low;
    uint64_t high;
} Digest;

/* Each call adds one item, so "ab", "c" and "a", "bc" have different digests. */
void digest_add(Digest *digest, const void *data, size_t bytes);
void digest_add_number(Digest *digest, uint64_t number);

/* NULL differs from every string. */
void digest_add_string(Digest *digest, const char *text);

static inline bool digest_equal(Digest a, Digest b) {
    return a.low == b.low && a.high == b.high;
}

#endif
