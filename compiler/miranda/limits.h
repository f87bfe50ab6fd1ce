/* What the front end refuses as too large. docs/language.md lists the same figures. */
#ifndef COMPILER_MIRANDA_LIMITS_H
#define COMPILER_MIRANDA_LIMITS_H

enum {
    LIMIT_FIELDS = 1000,         /* of a constructor or a tuple */
    LIMIT_CONSTRUCTORS = 8000,   /* of a type */
    LIMIT_PARAMETERS = 100,      /* of an equation, and arguments of a call */
    LIMIT_TYPE_PARAMETERS = 50,  /* of a type name */
    LIMIT_NESTING = 5000,        /* brackets and `where`s inside each other */
    LIMIT_CHAIN = 50000,         /* operators inside each other, guards, qualifiers */
    LIMIT_FILES = 2000,          /* read for %include and %insert */
    LIMIT_INSERT_DEPTH = 32,     /* %insert inside %insert */
    LIMIT_COPIED_TOKENS = 500000 /* in writing `a,b <- xs` out as `a <- xs; b <- xs` */
};

#endif
