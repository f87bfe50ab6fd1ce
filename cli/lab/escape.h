/* Writing any text inside JSON or HTML, so that it stays text. Ill-formed UTF-8 becomes U+FFFD. */
#ifndef CLI_LAB_ESCAPE_H
#define CLI_LAB_ESCAPE_H

#include <stdio.h>

/* With the quotes. */
void escape_json(FILE *out, const char *text);

/* Fit for an element's content or a quoted attribute. */
void escape_html(FILE *out, const char *text);
void escape_html_part(FILE *out, const char *text, size_t length);

#endif
