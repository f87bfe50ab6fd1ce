/* A first-in, first-out queue of links that live inside their items: liburcu's wfcqueue. Any
 * thread adds without waiting. The user lets one thread take at a time. */
#ifndef SCHEDULER_QUEUE_H
#define SCHEDULER_QUEUE_H

#include <urcu/wfcqueue.h>

typedef struct cds_wfcq_node QueueLink;

typedef struct Queue {
    struct __cds_wfcq_head head;
    struct cds_wfcq_tail tail;
} Queue;

void queue_init(Queue *queue);

/* The link must not be in a queue. */
void queue_add(Queue *queue, QueueLink *link);

/* NULL if the queue is empty, or if the thread that is adding the next link has not finished. It
 * never sleeps, as liburcu's blocking dequeue may for 10 ms. */
QueueLink *queue_take(Queue *queue);

#endif
