#include "cli/bundle.h"

#include "cli/message.h"
#include "cli/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* bundle_write finds this in its copy of the executable by the name, and fills in the rest. */
typedef struct Marker {
    char name[32];
    uint64_t offset;
    uint64_t size; /* 0 in prun itself */
    Digest digest;
} Marker;

static const volatile Marker marker = {.name = "prun: the place of the bundle"};

bool bundle_is_present(void) {
    return marker.size != 0;
}

/* A private mapping, which lasts as long as the process. NULL sets errno. */
static char *map_executable(size_t *size) {
    int file = open("/proc/self/exe", O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        file = open((const char *)getauxval(AT_EXECFN), O_RDONLY | O_CLOEXEC);
    }
    if (file < 0) {
        return NULL;
    }
    *size = lseek(file, 0, SEEK_END);
    char *bytes = mmap(NULL, *size, PROT_READ | PROT_WRITE, MAP_PRIVATE, file, 0);
    close(file);
    return bytes == MAP_FAILED ? NULL : bytes;
}

/* The encoding. A blob is its size, its bytes and a NUL; a list is its length and its items. */

static void put_number(FILE *out, uint64_t number) {
    fwrite(&number, sizeof number, 1, out);
}

static uint64_t take_number(char **in) {
    uint64_t number = 0;
    memcpy(&number, *in, sizeof number);
    *in += sizeof number;
    return number;
}

static void put_blob(FILE *out, const void *bytes, size_t size) {
    put_number(out, size);
    fwrite(bytes, 1, size, out);
    fputc('\0', out);
}

static char *take_blob(char **in, size_t *size) {
    *size = take_number(in);
    char *bytes = *in;
    *in += *size + 1;
    return bytes;
}

static void put_string(FILE *out, const char *text) {
    put_blob(out, text, strlen(text));
}

static char *take_string(char **in) {
    size_t length = 0;
    return take_blob(in, &length);
}

static void encode(FILE *out, const Bundle *bundle) {
    put_number(out, bundle->argc);
    for (int i = 0; i < bundle->argc; i++) {
        put_string(out, bundle->argv[i]);
    }
    put_string(out, bundle->script != NULL ? bundle->script : "");
    put_number(out, bundle->sources.records.count);
    VECTOR_EACH (record, bundle->sources.records) {
        put_number(out, record->answer);
        put_blob(out, record->text, record->length);
    }
    put_number(out, bundle->code.program.low);
    put_number(out, bundle->code.program.high);
    put_number(out, bundle->code.libraries.count);
    VECTOR_EACH (library, bundle->code.libraries) {
        put_blob(out, library->bytes, library->size);
    }
}

static Bundle decode(Arena *arena, char *in) {
    Bundle bundle = {.argc = (int)take_number(&in), .sources.replaying = true};
    char **argv = ARENA_ARRAY(arena, char *, bundle.argc + 1);
    for (int i = 0; i < bundle.argc; i++) {
        argv[i] = take_string(&in);
    }
    bundle.argv = argv;
    const char *script = take_string(&in);
    bundle.script = *script != '\0' ? script : NULL;
    for (uint64_t left = take_number(&in); left > 0; left--) {
        LoadRecord record = {.answer = (LoadAnswer)take_number(&in)};
        record.text = take_blob(&in, &record.length);
        VECTOR_PUSH(arena, &bundle.sources.records, record);
    }
    bundle.code.program.low = take_number(&in);
    bundle.code.program.high = take_number(&in);
    for (uint64_t left = take_number(&in); left > 0; left--) {
        CacheEntry library = {0};
        library.bytes = take_blob(&in, &library.size);
        VECTOR_PUSH(arena, &bundle.code.libraries, library);
    }
    return bundle;
}

/* Reading */

bool bundle_read(Arena *arena, Bundle *bundle) {
    Marker place = marker;
    size_t size = 0;
    char *bytes = map_executable(&size);
    if (bytes == NULL) {
        message_error("this executable cannot read itself: %s", strerror(errno));
        return false;
    }
    Digest digest = {0};
    if (place.offset <= size && place.size <= size - place.offset) {
        digest_add(&digest, bytes + place.offset, place.size);
    }
    if (!digest_equal(digest, place.digest)) {
        message_error("this executable has been damaged or stripped; make it again with +build");
        return false;
    }
    *bundle = decode(arena, bytes + place.offset);
    return true;
}

/* Writing */

/* Each of these returns 0, or an errno value. */
static int write_executable(FILE *out, const char *contents, size_t contents_size) {
    Marker place = marker;
    size_t size = 0;
    char *bytes = map_executable(&size);
    if (bytes == NULL) {
        return errno;
    }
    char *found = memmem(bytes, size, &place, sizeof place);
    if (found != NULL) {
        place.offset = size;
        place.size = contents_size;
        digest_add(&place.digest, contents, contents_size);
        memcpy(found, &place, sizeof place);
        fwrite(bytes, 1, size, out);
        fwrite(contents, 1, contents_size, out);
    }
    munmap(bytes, size);
    return found != NULL ? 0 : ENOEXEC;
}

static int write_bundle(FILE *out, const Bundle *bundle) {
    char *contents = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&contents, &size);
    if (memory == NULL) {
        return errno;
    }
    encode(memory, bundle);
    bool failed = ferror(memory) != 0;
    int error = fclose(memory) != 0 || failed ? ENOMEM : write_executable(out, contents, size);
    free(contents);
    return error;
}

bool bundle_write(Arena *arena, const Bundle *bundle, const char *path) {
    Replacement replacement;
    return output_file_begin_executable(arena, path, &replacement) &&
           output_file_finish_executable(&replacement, write_bundle(replacement.file, bundle));
}
