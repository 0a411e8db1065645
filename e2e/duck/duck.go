// Package duck queries files with a real DuckDB. It needs cgo.
package duck

import (
	"database/sql"
	"fmt"
	"strings"
	"testing"

	_ "github.com/duckdb/duckdb-go/v2" // the driver
)

// A DB is a database in memory that lasts as long as its test.
type DB struct {
	*sql.DB
	t testing.TB
}

// Open returns an empty database, which never downloads an extension.
func Open(t testing.TB) DB {
	t.Helper()
	db, err := sql.Open("duckdb", "?threads=1&autoinstall_known_extensions=false")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	return DB{db, t}
}

// Text runs a query, made as by [fmt.Sprintf], and returns a line for each row,
// with spaces between its values.
func (db DB) Text(format string, args ...any) string {
	db.t.Helper()
	query := fmt.Sprintf(format, args...)
	text, err := db.text(query)
	if err != nil {
		db.t.Fatalf("%s: %v", query, err)
	}
	return text
}

func (db DB) text(query string) (string, error) {
	rows, err := db.Query(query)
	if err != nil {
		return "", err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	if err != nil {
		return "", err
	}
	values, targets := make([]any, len(columns)), make([]any, len(columns))
	for i := range values {
		targets[i] = &values[i]
	}
	var text strings.Builder
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return "", err
		}
		fmt.Fprintln(&text, values...)
	}
	return strings.TrimSuffix(text.String(), "\n"), rows.Err()
}
