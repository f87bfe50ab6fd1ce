/* Scripts: the declarations at top level, and the directives. */
#include "compiler/miranda/literal.h"
#include "compiler/miranda/parser.h"

#include <string.h>

static bool starts_file_name(const Parser *p) {
    return parser_peek(p) == TOKEN_LIBRARY ||
           (parser_peek(p) == TOKEN_LITERAL && p->next->literal->kind == LITERAL_STRING);
}

static FileName parse_file_name(Parser *p) {
    FileName file = {NULL, parser_peek(p) == TOKEN_LIBRARY, p->next->span};
    if (starts_file_name(p)) {
        file.path = file.library ? p->next->name->text : literal_text(p->arena, p->next->literal);
    }
    if (file.path == NULL) {
        parser_expected(p, "the name of a script, as \"name\" or <name>");
        return file;
    }
    parser_take(p);
    size_t length = strlen(file.path);
    if (length < 2 || strcmp(file.path + length - 2, ".m") != 0) {
        file.path = arena_format(p->arena, "%s.m", file.path);
    }
    return file;
}

static Name parse_any_name(Parser *p) {
    bool capital = parser_peek(p) == TOKEN_CONSTRUCTOR;
    return parser_name(p, capital ? TOKEN_CONSTRUCTOR : TOKEN_NAME, "a name");
}

/* Skips semicolons, and says whether more precedes the closing brace. */
static bool more_in_braces(Parser *p) {
    while (parser_accept(p, TOKEN_SEMICOLON)) {
    }
    return parser_peek(p) != TOKEN_CLOSE_BRACE && parser_peek(p) != TOKEN_END;
}

/* bindings := { {name = right side | form == type} } */
static void parse_bindings(Parser *p, Include *include) {
    const Token *margin = p->margin;
    const Token *open = parser_take(p);
    p->margin = NULL;
    while (more_in_braces(p)) {
        const Token *divider = parse_find_divider(p);
        if (divider->kind == TOKEN_SAME_AS) {
            VECTOR_PUSH(p->arena, &include->types, parse_type_definition(p));
        } else {
            const Token *start = p->next;
            parse_equation(p, divider, &include->values, true);
            if (include->values.items[include->values.count - 1]->pattern != NULL) {
                parser_fail(p, start->span, "expected one of the script's free names");
            }
        }
    }
    parser_close_bracket(p, open);
    p->margin = margin;
}

/* include := file [bindings] {new/old | -old} */
static Include *parse_include(Parser *p) {
    Include *include = ARENA_NEW(p->arena, Include);
    const Token *outer = parser_open_margin(p);
    include->file = parse_file_name(p);
    if (!p->failed && p->next->kind == TOKEN_OPEN_BRACE) {
        parse_bindings(p, include);
    }
    for (TokenKind kind; (kind = parser_peek(p)) == TOKEN_MINUS || kind == TOKEN_NAME ||
                         kind == TOKEN_CONSTRUCTOR;) {
        Alias alias = {0};
        if (!parser_accept(p, TOKEN_MINUS)) {
            alias.new = parse_any_name(p);
            parser_expect(p, TOKEN_DIVIDE);
        }
        alias.old = parse_any_name(p);
        VECTOR_PUSH(p->arena, &include->aliases, alias);
    }
    parser_close_margin(p, outer, "the %include");
    return include;
}

/* export := {name | -name | file | +} */
static Export *parse_export(Parser *p, Span span) {
    Export *export = ARENA_NEW(p->arena, Export);
    export->span = span;
    const Token *outer = parser_open_margin(p);
    TokenKind kind;
    do {
        if (parser_accept(p, TOKEN_PLUS)) {
            export->everything = true;
        } else if (starts_file_name(p)) {
            VECTOR_PUSH(p->arena, &export->files, parse_file_name(p));
        } else if (parser_accept(p, TOKEN_MINUS)) {
            VECTOR_PUSH(p->arena, &export->withheld, parser_name(p, TOKEN_NAME, "a name"));
        } else {
            VECTOR_PUSH(p->arena, &export->names,
                        parser_name(p, TOKEN_NAME, "the name of a value or a type"));
        }
        kind = parser_peek(p);
    } while (kind != TOKEN_OFFSIDE && kind != TOKEN_END && kind != TOKEN_SEMICOLON);
    parser_close_margin(p, outer, "the %export");
    return export;
}

/* free := { {specification} } */
static Interface *parse_free(Parser *p, Span span) {
    Interface *free = ARENA_NEW(p->arena, Interface);
    free->span = span;
    const Token *open = p->next;
    parser_expect(p, TOKEN_OPEN_BRACE);
    while (more_in_braces(p)) {
        parse_specification(p, &free->signatures, &free->types);
    }
    parser_close_bracket(p, open);
    return free;
}

/* abstype := form {, form} with specification {specification} */
static Interface *parse_abstype(Parser *p, Span span) {
    Interface *abstype = ARENA_NEW(p->arena, Interface);
    abstype->span = span;
    do {
        VECTOR_PUSH(p->arena, &abstype->types, parse_type_form(p));
    } while (parser_accept(p, TOKEN_COMMA));
    parser_expect(p, TOKEN_WITH);
    const Token *outer = parser_open_margin(p);
    do {
        p->declaration = p->next;
        parse_specification(p, &abstype->signatures, NULL);
    } while (parser_peek(p) == TOKEN_NAME);
    parser_close_margin(p, outer, "the signature");
    return abstype;
}

static bool parse_directive(Parser *p, Script *script) {
    Span span = p->next->span;
    TokenKind kind = parser_peek(p);
    if ((kind == TOKEN_EXPORT && script->export) || (kind == TOKEN_FREE && script->free)) {
        parser_fail(
            p, span,
            arena_format(p->arena, "a script has at most one %s", token_info[kind].spelling));
    } else if (parser_accept(p, TOKEN_INCLUDE)) {
        VECTOR_PUSH(p->arena, &script->includes, parse_include(p));
    } else if (parser_accept(p, TOKEN_EXPORT)) {
        script->export = parse_export(p, span);
    } else if (parser_accept(p, TOKEN_FREE)) {
        script->free = parse_free(p, span);
    } else if (parser_accept(p, TOKEN_ABSTYPE)) {
        VECTOR_PUSH(p->arena, &script->abstypes, parse_abstype(p, span));
    } else {
        return false;
    }
    return true;
}

static void parse_declaration(Parser *p, Script *script) {
    if (parse_directive(p, script)) {
        return;
    }
    const Token *divider = parse_find_divider(p);
    if (divider->kind == TOKEN_HAS_TYPE) {
        parse_specification(p, &script->signatures, &script->types);
    } else if (divider->kind == TOKEN_EQUAL) {
        parse_equation(p, divider, &script->block.definitions, true);
    } else {
        VECTOR_PUSH(p->arena, &script->types, parse_type_definition(p));
    }
}

/* Moves on to a line that is indented no further than `column` and may start a declaration. */
static void recover(Parser *p, const Token *start, uint32_t column) {
    const Token *token = p->next > start ? p->next : start + 1;
    for (; token->kind != TOKEN_END; token++) {
        bool continues = token_info[token->kind].power > 0 || token->kind == TOKEN_WHERE ||
                         token->kind == TOKEN_WITH || token->kind == TOKEN_CLOSE_BRACE ||
                         token->kind == TOKEN_CLOSE_LIST || token->kind == TOKEN_CLOSE;
        bool is_comment = token->kind == TOKEN_DIFFERENCE;
        if (token->starts_line && token->column <= column && (!continues || is_comment)) {
            break;
        }
    }
    p->next = token;
    p->margin = p->divider = p->crossed = NULL;
    p->copied_tokens = 0;
    p->failed = false;
}

/* Older scripts define a function named `if`. In those it is reserved only where a guard starts. */
static void release_if(Tokens tokens) {
    bool defined = false;
    for (int pass = 0; pass < 2; pass++) {
        int brackets = 0;
        for (Token *token = tokens.items; token->kind != TOKEN_END; token++) {
            brackets += token->kind == TOKEN_OPEN || token->kind == TOKEN_OPEN_LIST;
            brackets -= token->kind == TOKEN_CLOSE || token->kind == TOKEN_CLOSE_LIST;
            bool after_comma = token > tokens.items && token[-1].kind == TOKEN_COMMA;
            if (token->kind == TOKEN_IF && (brackets > 0 || !after_comma)) {
                defined |= token->column <= tokens.items[0].column;
                token->kind = defined ? TOKEN_NAME : TOKEN_IF;
            }
        }
    }
}

Script *parse_script(Diagnostics *diagnostics, Tokens tokens) {
    release_if(tokens);
    Parser p = parser_start(diagnostics, tokens);
    Script *script = ARENA_NEW(p.arena, Script);
    const Token *previous = NULL;
    uint32_t column = 1;
    while (p.next->kind != TOKEN_END && diagnostics->error_count <= DIAGNOSTICS_LIMIT) {
        if (parser_accept(&p, TOKEN_SEMICOLON)) {
            continue;
        }
        const Token *start = p.next;
        parse_begin_declaration(&p, previous);
        bool suspect = p.suspect != NULL;
        parse_declaration(&p, script);
        if (!p.failed || !suspect) {
            previous = start;
            column = start->column;
        }
        if (p.failed) {
            recover(&p, start, column);
        }
    }
    return script;
}
