// Package cluster is what submit, the coordinator and the workers agree on: the
// streams, subjects and messages that deliver a job's tasks over NATS JetStream.
//
// The store is the truth about what is done, and every step of package job can
// be repeated. So delivery has only to be persistent, never exact:
//
//   - A key-value bucket has a [Record] for each job, which says what is wanted
//     and how far it has come.
//   - A work queue has a message for each job under way. The coordinator that
//     holds it runs the job, and if it falls silent JetStream gives it to another.
//   - A second work queue has a few of each job's tasks, which workers hold in
//     the same way. The coordinator adds one for each that is reported.
//
// Both queues keep one message for each subject, so queueing anything twice is
// harmless. Whatever goes missing is therefore simply queued again: a job that
// has a record and no message, and a task that is neither queued nor reported.
package cluster
