#include "scheduler/queue.h"

#include "scheduler/annotate.h"

void queue_init(Queue *queue) {
    __cds_wfcq_init(&queue->head, &queue->tail);
}

void queue_add(Queue *queue, QueueLink *link) {
    cds_wfcq_node_init(link);
    ANNOTATE_RELEASE(link);
    cds_wfcq_enqueue(__cds_wfcq_head_cast(&queue->head), &queue->tail, link);
}

QueueLink *queue_take(Queue *queue) {
    QueueLink *link =
        __cds_wfcq_dequeue_nonblocking(__cds_wfcq_head_cast(&queue->head), &queue->tail);
    if (link == NULL || link == CDS_WFCQ_WOULDBLOCK) {
        return NULL;
    }
    ANNOTATE_ACQUIRE(link);
    return link;
}
