package input

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

const (
	sampleRows = 1000
	titleRows  = 10 // that may stand above a header
)

// A row is a record of a sample.
type row struct {
	fields      []string
	raw         string
	line        int
	offset, end int // in the text's head
}

func (r row) field(column int) string {
	if column < len(r.fields) {
		return r.fields[column]
	}
	return ""
}

// A sample is the first rows of a table, by which its dialect and its layout
// are judged. Whatever is judged here is checked again on every row.
type sample struct {
	text     *text
	sep      byte
	rows     []row
	comments []row // those above the first row, without their marks
	whole    bool  // rows is all of the table
}

// Excel names the separator on a first line of its own.
var sepLine = regexp.MustCompile(`^"?(?i:sep)=([\t -~])"?[,;\t ]*\n`)

// sampleTable finds the separator of a table, and its first rows. The rows of
// a ragged table may have one field.
func sampleTable(t *text, ragged bool) *sample {
	if m := sepLine.FindSubmatch(t.head[:min(len(t.head), 256)]); m != nil {
		t.head = t.head[len(m[0])-1:] // as a blank line, it still counts
		return sampleWith(t, m[1][0])
	}
	spaced := sampleWith(t, spaces)
	best, bestScore := spaced, 0
	for _, sep := range []byte("\t;,|") {
		if bytes.IndexByte(t.head, sep) < 0 {
			continue
		}
		s := sampleWith(t, sep)
		split := countRows(s.rows, func(r row) bool { return len(r.fields) > 1 })
		if split == 0 || 2*split < len(s.rows) && (!ragged || len(spaced.rows) > 0 && spaced.allNumbers(spaced.rows[1:], 0)) {
			continue
		}
		score := split
		if width := s.usualWidth(); !ragged {
			score += countRows(s.rows, func(r row) bool { return len(r.fields) == width })
		}
		if score > bestScore {
			best, bestScore = s, score
		}
	}
	if best.isReallySpaced(spaced) {
		return spaced
	}
	return best
}

// isReallySpaced reports whether s's separator is in most rows by accident: as
// tabs that align columns or mix with spaces, as decimal commas, or inside
// dictionaries.
func (s *sample) isReallySpaced(spaced *sample) bool {
	if len(spaced.rows) == 0 || len(s.rows) == 0 || !spaced.rectangular(spaced.rows) {
		return false
	}
	body := spaced.rows[min(1, len(spaced.rows)-1):]
	width := len(body[0].fields)
	switch s.sep {
	case '\t':
		if width > 1 && spaced.allNumbers(body, 0) {
			return true
		}
		// Spaces inside labels leave the rows' tabs even, and no field empty.
		return width > 1 && (!s.rectangular(s.rows) || countRows(s.rows, func(r row) bool { return r.field(1) == "" }) == len(s.rows))
	case ',':
		return isDictionary(body[0].field(2)) || width > 2 && spaced.allNumbers(body, 2) &&
			countRows(body, func(r row) bool { return strings.HasSuffix(r.field(0), ",") || strings.HasSuffix(r.field(1), ",") }) == 0
	}
	return false
}

func sampleWith(t *text, sep byte) *sample {
	data := t.head
	if t.rest != nil {
		data = data[:bytes.LastIndexByte(data, '\n')+1]
	}
	s := &sample{text: t, sep: sep}
	sc := scanner{sep: sep, data: data}
	for offset := 0; len(s.rows) < sampleRows && sc.scan(); offset = len(data) - len(sc.data) {
		r := row{raw: string(sc.raw), line: sc.line, offset: offset, end: len(data) - len(sc.data)}
		switch {
		case !sc.comment:
			r.fields = texts(sc.fields)
			s.rows = append(s.rows, r)
		case len(s.rows) == 0:
			words := scanner{sep: sep, data: bytes.TrimLeft(sc.raw, "#% ")}
			words.scan()
			r.fields = texts(words.fields)
			s.comments = append(s.comments, r)
		}
	}
	s.whole = t.rest == nil && len(sc.data) == 0
	return s
}

func texts(fields [][]byte) []string {
	out := make([]string, len(fields))
	for i, f := range fields {
		out[i] = string(f)
	}
	return out
}

// records returns the table's records from an offset in its head.
func (s *sample) records(offset int) *chunker {
	return &chunker{r: s.text.from(offset), sep: s.sep, lines: bytes.Count(s.text.head[:offset], []byte("\n"))}
}

// noRows explains why a sample is empty.
func (s *sample) noRows() error {
	err := s.records(0).each(func(sc *scanner) error {
		if sc.comment {
			return nil
		}
		return errLongLine
	})
	if err != nil {
		return err
	}
	return errNoEdges
}

func countRows(rows []row, match func(row) bool) int {
	n := 0
	for _, r := range rows {
		if match(r) {
			n++
		}
	}
	return n
}

// usualWidth returns the most frequent number of fields, and of equally
// frequent ones that which gets there last, as titles come first.
func (s *sample) usualWidth() int {
	seen := map[int]int{}
	best := 0
	for _, r := range s.rows {
		if seen[len(r.fields)]++; seen[len(r.fields)] >= seen[best] {
			best = len(r.fields)
		}
	}
	return best
}

func (s *sample) rectangular(rows []row) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return len(r.fields) != len(rows[0].fields) })
}

// allNumbers reports whether rows hold only numbers and gaps from a column on.
func (s *sample) allNumbers(rows []row, from int) bool {
	return !slices.ContainsFunc(rows, func(r row) bool {
		return slices.ContainsFunc(r.fields[min(from, len(r.fields)):], isText)
	})
}

// width returns the number of columns up to the last that holds anything.
func width(rows []row) int {
	n := 0
	for _, r := range rows {
		n = max(n, filled(r.fields))
	}
	return n
}

// numeric reports whether a column holds numbers, and otherwise only gaps.
func numeric(rows []row, column int) bool {
	return slices.ContainsFunc(rows, func(r row) bool { return isNumber(r.field(column)) }) &&
		!slices.ContainsFunc(rows, func(r row) bool { return isText(r.field(column)) })
}

func distinct(rows []row, column int) int {
	seen := map[string]bool{}
	for _, r := range rows {
		seen[r.field(column)] = true
	}
	return len(seen)
}

// numbers returns the way in which the given columns (or all) write numbers.
func (s *sample) numbers(columns ...int) numberStyle {
	style := numberStyle{semicolons: s.sep == ';'}
	for _, r := range s.rows {
		for column, f := range r.fields {
			if (columns == nil || slices.Contains(columns, column)) && strings.ContainsAny(f, ",.") && isNumber(f) {
				style.commas = style.commas || strings.Contains(f, ",") && !inThousands(f, ',')
				style.points = style.points || strings.Contains(f, ".") && !inThousands(f, '.')
			}
		}
	}
	return style
}

func (r *reading) noteTitles(titles []row) {
	for _, t := range titles {
		r.notef("skipped line %d as a title: %s", t.line, quote(t.raw))
	}
}
