package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The bucket of records, the stream that holds it, and the start of its subjects.
const (
	bucket         = "canonet"
	recordsStream  = "KV_" + bucket
	recordsSubject = "$KV." + bucket + "."
)

// A Broker is a connection to NATS. It is safe for concurrent use.
type Broker struct {
	conn *nats.Conn
	js   jetstream.JetStream

	// Handles hold only names, so they outlive the broker's restarts and its state.
	records   lazy[jetstream.KeyValue]
	streams   lazy[jetstream.Stream]
	consumers lazy[jetstream.Consumer]
}

// lazy keeps values by name, once they could be had.
type lazy[T any] struct{ values sync.Map }

func (l *lazy[T]) get(ctx context.Context, name string, find func(context.Context, string) (T, error)) (T, error) {
	if value, ok := l.values.Load(name); ok {
		return value.(T), nil
	}
	value, err := find(ctx, name)
	if err == nil {
		l.values.Store(name, value)
	}
	return value, err
}

// Connected reports whether the connection is up.
func (b *Broker) Connected() bool { return b.conn.IsConnected() }

// Lost returns an error if the library has given the connection up for good, as
// it does on any error from the server that it does not know.
func (b *Broker) Lost() error {
	if b.conn.IsClosed() {
		return fmt.Errorf("NATS closed the connection: %w", cmp.Or(b.conn.LastError(), nats.ErrConnectionClosed))
	}
	return nil
}

// Close sends what is still buffered, if it can, and disconnects.
func (b *Broker) Close() {
	if b.Connected() {
		_ = b.conn.FlushTimeout(RequestTimeout)
	}
	b.conn.Close()
}

// streamConfigs describes the streams. Zero replicas is three on a NATS cluster, else one.
func (b *Broker) streamConfigs(replicas int) []jetstream.StreamConfig {
	if replicas == 0 {
		if replicas = 1; b.conn.ConnectedClusterName() != "" {
			replicas = 3
		}
	}
	// This is a key-value bucket's layout, but for AllowDirect: with that, a
	// replica that lags might answer with a job's earlier state.
	configs := []jetstream.StreamConfig{{
		Name: recordsStream, Subjects: []string{recordsSubject + ">"}, Replicas: replicas,
		MaxMsgsPerSubject: 1, Discard: jetstream.DiscardNew, AllowRollup: true, DenyDelete: true,
	}}
	for _, q := range []Queue{Jobs, Tasks} {
		configs = append(configs, jetstream.StreamConfig{
			Name: q.stream, Subjects: []string{q.subject + ".>"}, Replicas: replicas, Retention: jetstream.WorkQueuePolicy,
			// Unlike Nats-Msg-Id, this refuses a duplicate only while the first is still queued.
			MaxMsgsPerSubject: 1, Discard: jetstream.DiscardNew, DiscardNewPerSubject: true,
		})
	}
	return configs
}

// Setup creates or updates the streams and their consumers.
func (b *Broker) Setup(ctx context.Context, replicas int, lease time.Duration) error {
	for _, config := range b.streamConfigs(replicas) {
		if _, err := b.js.CreateOrUpdateStream(ctx, config); err != nil {
			return err
		}
	}
	for _, q := range []Queue{Jobs, Tasks} {
		// There is no MaxDeliver, which would hide a message and tell nobody:
		// whoever receives one counts its deliveries.
		_, err := b.js.CreateOrUpdateConsumer(ctx, q.stream, jetstream.ConsumerConfig{
			Durable: q.consumer, AckPolicy: jetstream.AckExplicitPolicy, AckWait: lease,
			MaxAckPending: -1, MaxWaiting: 1 << 16,
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// createStreams creates the streams that no coordinator has created yet.
func (b *Broker) createStreams(ctx context.Context) error {
	for _, config := range b.streamConfigs(0) {
		if _, err := b.js.CreateStream(ctx, config); err != nil && !errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
			return err
		}
	}
	return nil
}

// A Role is a kind of process that answers [Broker.Ask].
type Role string

// The roles.
const (
	Coordinator Role = "coordinator"
	Worker      Role = "worker"
)

func (r Role) subject() string { return "canonet.ask." + string(r) }

// ErrNobody means that no process of a role is connected.
var ErrNobody = nats.ErrNoResponders

// Ask asks any process of a role whether it may write to a location, and
// returns its objection, if it has one.
func (b *Broker) Ask(ctx context.Context, role Role, location string) (objection string, err error) {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	reply, err := b.conn.RequestWithContext(ctx, role.subject(), []byte(location))
	if err != nil {
		return "", err
	}
	return string(reply.Data), nil
}

// Answer answers [Broker.Ask] for a role, until the connection is closed.
func (b *Broker) Answer(role Role, store Store) error {
	_, err := b.conn.QueueSubscribe(role.subject(), string(role), func(m *nats.Msg) {
		var objection []byte
		if len(m.Data) > 0 {
			if _, err := store.Open(context.Background(), string(m.Data)); err != nil {
				objection = []byte(err.Error())
			}
		}
		_ = m.Respond(objection)
	})
	return err
}
