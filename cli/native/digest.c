#include "cli/native/digest.h"

#include <string.h>
#include <xxhash.h>

void digest_add(Digest *digest, const void *data, size_t bytes) {
    XXH128_hash_t item = XXH3_128bits(data, bytes);
    uint64_t chain[] = {digest->low, digest->high, item.low64, item.high64};
    XXH128_hash_t next = XXH3_128bits(chain, sizeof chain);
    *digest = (Digest){next.low64, next.high64};
}

void digest_add_number(Digest *digest, uint64_t number) {
    digest_add(digest, &number, sizeof number);
}

void digest_add_string(Digest *digest, const char *text) {
    digest_add(digest, text, text == NULL ? 0 : strlen(text) + 1);
}
