#include "prts/lab/label.h"

enum {
    FRAMES_NEAR_THE_TOP = 64
};

ImagePlace label_place(const Image *image, Label label) {
    if (label < CODE_FIRST_COMPILED) {
        return (ImagePlace){.function = label == LABEL_MAIN ? "main" : "(runtime)"};
    }
    bool is_site = label >= image->code_count;
    ImagePlace place =
        is_site ? image->sites[label - image->code_count] : image->codes[label].place;
    if (place.function == NULL) {
        place.function =
            is_site || image->codes[label].name == NULL ? "(runtime)" : image->codes[label].name;
    }
    return place;
}

bool label_is_in_script(const Image *image, Label label) {
    const ImagePlace *place = &image->codes[label].place;
    return place->file != NULL && !place->library;
}

static Label find_frame(const Image *image, const Stack *stack, bool in_script) {
    StackWalk walk = stack_walk(stack);
    for (int i = 0; i < FRAMES_NEAR_THE_TOP && walk.frame != NULL; i++) {
        Word id = walk.frame[0];
        if (id >= CODE_FIRST_COMPILED && (!in_script || label_is_in_script(image, id))) {
            return (Label)id;
        }
        stack_walk_next(&walk);
    }
    return LABEL_NONE;
}

Label label_of_top_frame(const Image *image, const Stack *stack) {
    return find_frame(image, stack, false);
}

Label label_of_script_frame(const Image *image, const Stack *stack) {
    return find_frame(image, stack, true);
}
