package input

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
)

// An Error is a fault in the input, or in the options that describe it.
type Error struct {
	Name    string // of the input
	Line    int    // from 1; 0 if the fault is in no one line
	Text    string // the offending text, shortened and quoted
	Problem string // what is wrong, and the remedy
}

func (e *Error) Error() string {
	var s strings.Builder
	if e.Name != "" {
		s.WriteString(e.Name + ": ")
	}
	if e.Line > 0 {
		fmt.Fprintf(&s, "line %d: ", e.Line)
	}
	if e.Text != "" {
		s.WriteString(e.Text + ": ")
	}
	return s.String() + e.Problem
}

func asError(err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	return &Error{Problem: err.Error()}
}

// at gives err a place, unless it has one.
func at[T string | []byte](line int, text T, err error) error {
	if err == nil {
		return nil
	}
	e := asError(err)
	if e.Line == 0 {
		e.Line = line
		if len(text) > 0 {
			e.Text = quote(text)
		}
	}
	return e
}

// quote makes users' text short, and safe to print on a terminal.
func quote[T string | []byte](text T) string {
	n := 72
	if len(text) <= n {
		return strconv.Quote(string(text))
	}
	for n > 64 && !utf8.RuneStart(text[n]) {
		n--
	}
	return strconv.Quote(string(text[:n])) + "…"
}

// list quotes the first few names.
func list(names []string) string {
	const most = 12
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

func grouped(n int) string { return humanize.Comma(int64(n)) }

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return grouped(n) + " " + noun + "s"
}

func amount(x float64) string {
	if x == math.Trunc(x) && x < maxWeight {
		return humanize.Comma(int64(x))
	}
	return strconv.FormatFloat(x, 'g', 12, 64)
}

// A tally counts the lines that share a quirk, and remembers the first.
type tally struct{ n, line int }

func (t *tally) add(u tally) {
	if t.n == 0 {
		t.line = u.line
	}
	t.n += u.n
}

func (t tally) String() string {
	if t.n == 1 {
		return fmt.Sprintf("line %d", t.line)
	}
	return fmt.Sprintf("line %d (and %s more)", t.line, grouped(t.n-1))
}
