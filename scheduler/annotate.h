/* Tells ThreadSanitizer of the orderings that liburcu provides, since it cannot see into the
 * library. In other builds these do nothing. */
#ifndef SCHEDULER_ANNOTATE_H
#define SCHEDULER_ANNOTATE_H

#if defined(__SANITIZE_THREAD__)
#define ANNOTATE_ORDERINGS
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define ANNOTATE_ORDERINGS
#endif
#endif

#ifdef ANNOTATE_ORDERINGS
#include <sanitizer/tsan_interface.h>
#define ANNOTATE_RELEASE(address) __tsan_release(address)
#define ANNOTATE_ACQUIRE(address) __tsan_acquire(address)
#else
#define ANNOTATE_RELEASE(address) ((void)(address))
#define ANNOTATE_ACQUIRE(address) ((void)(address))
#endif

#endif
