/* Numbers as text: the primitives behind show, showhex, showoct, showfloat, showscaled and
 * numval. */
#include "prts/number/labour.h"
#include "prts/number/number.h"
#include "prts/primitive.h"
#include "prts/task.h"
#include "prts/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SHORT_NUMERAL = 32, /* holds any small integer in decimal, and any float as `show` gives it */
    MAX_PRECISION = 1000000,
};

static Value prepend(Machine *m, const char *text, Value rest) {
    return text_prepend(m, text, strlen(text), TEXT_BYTES, rest);
}

static Value show_small(Machine *m, int64_t integer, Value rest) {
    char digits[SHORT_NUMERAL];
    char *end = digits + sizeof digits;
    char *start = end;
    uint64_t magnitude = (uint64_t)(integer < 0 ? -integer : integer);
    do {
        *--start = (char)('0' + magnitude % 10);
        magnitude /= 10;
    } while (magnitude != 0);
    if (integer < 0) {
        *--start = '-';
    }
    return text_prepend(m, start, (size_t)(end - start), TEXT_BYTES, rest);
}

/* `prefix` stands between the sign and the digits. */
static Value show_integer(Machine *m, Value integer, int radix, const char *prefix, Value rest) {
    IntegerView view;
    integer_view(integer, &view);
    mpz_t storage;
    mpz_srcptr magnitude = mpz_roinit_n(storage, view.limbs, view.size);
    char *digits = malloc(mpz_sizeinbase(magnitude, radix) + 2);
    /* The digits take more room than the number, and are counted as scratch too. */
    if (digits == NULL || !labour_borrow(m, 2 * view.size)) {
        free(digits);
        return heap_exhausted(m);
    }
    mpz_get_str(digits, radix, magnitude);
    labour_repay(m, 2 * view.size);
    Value text = prepend(m, prefix, prepend(m, digits, rest));
    free(digits);
    return view.negative ? prepend(m, "-", text) : text;
}

static Value show_float(Machine *m, double real, Value rest) {
    char digits[SHORT_NUMERAL];
    (void)snprintf(digits, sizeof digits, "%.16g", real);
    bool looks_whole = strpbrk(digits, ".e") == NULL;
    return prepend(m, digits, looks_whole ? prepend(m, ".0", rest) : rest);
}

static Value show_decimal(Machine *m, Value number, Value rest) {
    if (value_is_immediate(number)) {
        return show_small(m, value_to_small(number), rest);
    }
    return number_is_float(number) ? show_float(m, number_unbox(number), rest)
                                   : show_integer(m, number, 10, "", rest);
}

Value primitive_show_number(Machine *m, const Value *operands) {
    Value number = operands[1];
    Value rest = operands[2];
    if (operands[0] == VALUE_TRUE && signbit(number_as_double(number))) {
        return prepend(m, "(", show_decimal(m, number, prepend(m, ")", rest)));
    }
    return show_decimal(m, number, rest);
}

Value primitive_show_hex(Machine *m, const Value *operands) {
    if (!number_is_float(operands[0])) {
        return show_integer(m, operands[0], 16, "0x", VALUE_NIL);
    }
    char digits[SHORT_NUMERAL];
    (void)snprintf(digits, sizeof digits, "%a", number_unbox(operands[0]));
    return prepend(m, digits, VALUE_NIL);
}

Value primitive_show_octal(Machine *m, const Value *operands) {
    if (number_is_float(operands[0])) {
        return task_fail(m, "showoct needs an integer, but got a fractional number");
    }
    return show_integer(m, operands[0], 8, "0o", VALUE_NIL);
}

/* The operands are the number of digits after the point, and the number. */
static Value show_rounded(Machine *m, const Value *operands, bool scaled) {
    int64_t precision = value_is_immediate(operands[0]) ? value_to_small(operands[0]) : -1;
    if (precision < 0 || precision > MAX_PRECISION) {
        return task_fail(m, "%s needs a number of digits that is an integer from 0 to %d",
                         scaled ? "showscaled" : "showfloat", MAX_PRECISION);
    }
    double real = 0;
    if (!number_to_double(m, operands[1], &real)) {
        return VALUE_NONE;
    }
    char *digits = NULL;
    if (asprintf(&digits, scaled ? "%.*e" : "%.*f", (int)precision, real) < 0) {
        return heap_exhausted(m);
    }
    Value text = prepend(m, digits, VALUE_NIL);
    free(digits);
    return text;
}

Value primitive_show_fixed(Machine *m, const Value *operands) {
    return show_rounded(m, operands, false);
}

Value primitive_show_scaled(Machine *m, const Value *operands) {
    return show_rounded(m, operands, true);
}

static int radix_of(const char *numeral) {
    int mark = numeral[0] == '0' ? tolower((unsigned char)numeral[1]) : 0;
    if (mark == 'x') {
        return 16;
    }
    return mark == 'o' ? 8 : 10;
}

static size_t count_digits(const char *digits, int radix) {
    if (radix == 16) {
        return strspn(digits, "0123456789abcdefABCDEF");
    }
    return strspn(digits, radix == 8 ? "01234567" : "0123456789");
}

static Value read_integer(Machine *m, const char *digits, int radix, bool negative) {
    enum {
        DIGITS_THAT_FIT = 15
    };
    if (strlen(digits) <= DIGITS_THAT_FIT) {
        return integer_from_magnitude(m, strtoull(digits, NULL, radix), negative);
    }
    mpz_t integer;
    mpz_init_set_str(integer, digits, radix);
    if (negative) {
        mpz_neg(integer, integer);
    }
    return integer_take_mpz(m, integer);
}

static Value read_number(Machine *m, const char *text, size_t length) {
    const char *end = text + length;
    const char *sign = text + strspn(text, " \t\n\r\f\v");
    const char *numeral = sign + (*sign == '-' || *sign == '+');
    int radix = radix_of(numeral);
    const char *digits = radix == 10 ? numeral : numeral + 2;
    if (digits < end && digits + count_digits(digits, radix) == end) {
        return read_integer(m, digits, radix, *sign == '-');
    }
    /* The first character rules out the names of infinity and NaN. */
    if (isdigit((unsigned char)*numeral) || *numeral == '.') {
        char *stop = NULL;
        double real = strtod(sign, &stop);
        if (stop == end) {
            return number_box(m, real);
        }
    }
    char quoted[TEXT_QUOTED_SIZE];
    return task_fail(m, "numval: %s is not a number", text_quote(text, length, quoted));
}

Value primitive_numval(Machine *m, const Value *operands) {
    size_t length = 0;
    char *text = text_encode_list(m, operands[0], &length);
    if (text == NULL) {
        return VALUE_NONE;
    }
    Value number = read_number(m, text, length);
    free(text);
    return number;
}
