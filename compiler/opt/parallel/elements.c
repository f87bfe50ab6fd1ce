#include "compiler/opt/parallel/elements.h"

#include "compiler/core/walk.h"
#include "compiler/opt/fusion/shapes.h"
#include "compiler/opt/graph.h"

enum {
    MAX_CALLS = 2, /* through which an element is followed */
    MAX_SIZE = 200,
};

typedef struct Survey {
    const Program *program;
    const NeedsAnalysis *analysis;
    bool has_costly_field;
    bool has_message;
    bool has_other; /* than a message */
} Survey;

static void survey_element(Survey *survey, Expr *element, uint32_t calls) {
    CORE_EACH_TAIL (tail, element) {
        survey_element(survey, *tail, calls);
    }
    if (core_tail(element, 0) != NULL || element->kind == CORE_JUMP || core_is_failure(element)) {
        return;
    }
    const Global *callee = core_callee(element);
    if (callee != NULL && calls > 0 && callee->facts.size <= MAX_SIZE) {
        survey_element(survey, callee->body->lambda.body, calls - 1);
        return;
    }
    bool is_message = survey->analysis != NULL && needs_is_written(survey->analysis, element);
    survey->has_message |= is_message;
    survey->has_other |= !is_message;
    if (element->kind == CORE_CONSTRUCT &&
        element->call.constructor->type->constructors.count == 1) {
        VECTOR_EACH (field, element->call.operands) {
            survey->has_costly_field |= graph_is_costly(*field);
        }
    }
}

static void survey_list(Survey *survey, Expr *list) {
    const Program *program = survey->program;
    for (; core_constructs(list, program->cons); list = list->call.operands.items[1]) {
        survey_element(survey, list->call.operands.items[0], MAX_CALLS);
    }
    CORE_EACH_TAIL (tail, list) {
        survey_list(survey, *tail);
    }
    if (shape_is_comprehension(program, list)) {
        survey_list(survey, shape_generator(list)->lambda.body);
    } else if (core_tail(list, 0) == NULL && list->kind != CORE_JUMP) {
        survey->has_other |= !core_constructs(list, program->nil) && !core_is_failure(list);
    }
}

int elements_depth(const Program *program, const NeedsAnalysis *analysis, Expr *list) {
    Survey survey = {.program = program, .analysis = analysis};
    survey_list(&survey, list);
    if (survey.has_message && !survey.has_other) {
        return ELEMENTS_LAST_TEXT;
    }
    return survey.has_costly_field ? ELEMENTS_FIELDS : 0;
}
