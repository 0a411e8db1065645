package cluster

import (
	"bufio"
	"fmt"
	"net"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
)

// The library does not reconnect after an error that it does not know, so
// whatever waits for the connection must be told.
func TestLostAfterAnUnknownError(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	fail := make(chan struct{})
	go func() {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		defer conn.Close()
		fmt.Fprint(conn, "INFO {}\r\n")
		for lines := bufio.NewScanner(conn); lines.Scan(); {
			if lines.Text() == "PING" {
				fmt.Fprint(conn, "PONG\r\n")
				<-fail
				fmt.Fprint(conn, "-ERR 'Something New'\r\n")
			}
		}
	}()

	b, err := Connect(t.Context(), Access{URL: listener.Addr().String()}, "test", func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	if err := b.Lost(); err != nil {
		t.Fatal(err)
	}
	closed := b.conn.StatusChanged(nats.CLOSED)
	close(fail)
	<-closed
	if err := b.Lost(); err == nil || !strings.Contains(err.Error(), "Something New") {
		t.Errorf("got %v", err)
	}
}
