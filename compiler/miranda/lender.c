#include "compiler/miranda/lender.h"

#include "compiler/miranda/module.h"
#include "compiler/miranda/translator.h"

struct Lender {
    Compilation compilation;
    Translator translator;
};

Lender *lender_open(Arena *arena) {
    Lender *lender = ARENA_NEW(arena, Lender);
    compilation_start(&lender->compilation, arena);
    module_load_prelude(&lender->compilation, "world.m");
    module_load_prelude(&lender->compilation, "ahead.m");
    lender->translator.c = &lender->compilation;
    return lender;
}

Program *lender_program(const Lender *lender) {
    return lender->compilation.program;
}

Global *lender_global(Lender *lender, const char *name) {
    return translate_global(&lender->translator, compilation_library(&lender->compilation, name));
}

void lender_close(Lender *lender) {
    Global **roles = lender_program(lender)->roles;
    for (int role = 0; role < ROLE_COUNT; role++) {
        if (roles[role] == NULL) {
            roles[role] = lender_global(lender, core_role_name((Role)role));
        }
    }
    translate_pending(&lender->translator);
}
