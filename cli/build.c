#include "cli/build.h"

#include "cli/bundle.h"
#include "cli/compile.h"
#include "cli/message.h"
#include "cli/output_file.h"

#include <sys/stat.h>

/* The executable takes the place of whatever had its name, so that must be of no great worth. */
static bool check_target(const char *path, const LoadLog *sources) {
    struct stat status;
    if (script_has_extension(path)) {
        message_error("+build takes the name of an executable, but %s is that of a script", path);
        return false;
    }
    if (!output_file_check("+build", path, sources)) {
        return false;
    }
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        message_error("+build cannot write %s: it is not a regular file", path);
        return false;
    }
    return true;
}

int build_executable(Arena *arena, const Script *script, const Options *options, int argc,
                     char *const *argv) {
    Bundle bundle = {.argc = argc, .argv = argv, .script = script->path};
    Compiled compiled = compile_script(arena, script, options, &bundle.sources);
    if (compiled.failed) {
        return STATUS_FAILURE;
    }
    if (!check_target(options->executable, &bundle.sources)) {
        return STATUS_USAGE;
    }
    bool ready = options->engine == ENGINE_INTERP ||
                 native_build(arena, compiled.image, compiled.identity, &bundle.code);
    return ready && bundle_write(arena, &bundle, options->executable) ? STATUS_SUCCESS
                                                                      : STATUS_FAILURE;
}
