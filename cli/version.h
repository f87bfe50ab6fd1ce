/* Which prun this is. */
#ifndef CLI_VERSION_H
#define CLI_VERSION_H

#include <stddef.h>

extern const char version_number[];

/* The linker's digest of the running executable. Returns its length: 0 if there is none. */
size_t version_build_id(const unsigned char **bytes);

#endif
