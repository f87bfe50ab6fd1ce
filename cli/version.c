#include "cli/version.h"

#include <link.h>
#include <string.h>

const char version_number[] = PRUN_VERSION;

typedef struct BuildId {
    const unsigned char *bytes;
    size_t length;
} BuildId;

static size_t padded(size_t bytes, size_t alignment) {
    return (bytes + alignment - 1) & ~(alignment - 1);
}

static void search_notes(const unsigned char *notes, const ElfW(Phdr) * segment, BuildId *id) {
    size_t alignment = segment->p_align == 8 ? 8 : 4;
    for (size_t at = 0; at + sizeof(ElfW(Nhdr)) <= segment->p_memsz;) {
        ElfW(Nhdr) note;
        memcpy(&note, notes + at, sizeof note);
        size_t description = padded(at + sizeof note + note.n_namesz, alignment);
        if (note.n_type == NT_GNU_BUILD_ID && note.n_namesz == sizeof ELF_NOTE_GNU &&
            memcmp(notes + at + sizeof note, ELF_NOTE_GNU, sizeof ELF_NOTE_GNU) == 0) {
            *id = (BuildId){notes + description, note.n_descsz};
        }
        at = padded(description + note.n_descsz, alignment);
    }
}

/* The executable is visited first, and a result other than 0 ends the walk. */
static int search_executable(struct dl_phdr_info *object, size_t size, void *id) {
    (void)size;
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        if (segment->p_type == PT_NOTE) {
            search_notes((const unsigned char *)(object->dlpi_addr + segment->p_vaddr), segment,
                         id);
        }
    }
    return 1;
}

size_t version_build_id(const unsigned char **bytes) {
    BuildId id = {0};
    dl_iterate_phdr(search_executable, &id);
    *bytes = id.bytes;
    return id.length;
}
