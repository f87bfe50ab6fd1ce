/* The compiler recurses over expressions, so it runs on a stack of its own. */
#ifndef CLI_BIG_STACK_H
#define CLI_BIG_STACK_H

/* Calls `function` on a stack of OPT_STACK_BYTES, or on the largest that the system grants, and
 * gives the stack back afterwards. From any thread. */
void big_stack_call(void *(*function)(void *), void *argument);

#endif
