package input

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// chunkSize is small enough for a chunk and its rows to stay in a core's cache.
const chunkSize = 256 << 10

// spaces, as a separator, stands for any run of spaces and tabs.
const spaces = ' '

var errOpenQuote = errors.New(`a quote is never closed; inside a quoted field, write a quote as ""`)

func isComment(line []byte) bool { return line[0] == '#' || line[0] == '%' }

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// A scanner splits text that is in memory into records of trimmed fields. It is
// not encoding/csv, which cannot split at runs of spaces, hides comments, and
// allocates for each record.
type scanner struct {
	sep   byte
	data  []byte // what is left
	lines int    // that came before data

	// The current record, valid until the next. Its fields outlive it.
	line    int
	raw     []byte
	fields  [][]byte
	comment bool // if so, fields is empty
	err     error
}

// scan advances to the next record or comment, past blank rows. When it returns
// false, err tells a fault from the end.
func (s *scanner) scan() bool {
	for len(s.data) > 0 {
		if s.data[0] == byteOrderMark[0] { // files were concatenated
			s.data = bytes.TrimPrefix(s.data, []byte(byteOrderMark))
		}
		end := lineEnd(s.data, 0)
		s.line, s.raw, s.fields = s.lines+1, s.data[:end], s.fields[:0]
		first := 0
		for first < end && s.raw[first] == ' ' {
			first++
		}
		s.comment = first < end && isComment(s.raw[first:])
		if !s.comment && !s.splitPlain() {
			if end = s.splitQuoted(); end < 0 {
				s.err = at(s.line, s.raw, errOpenQuote)
				return false
			}
			s.raw = s.data[:end]
			s.lines += bytes.Count(s.raw, []byte("\n"))
		}
		s.lines++
		s.data = s.data[min(end+1, len(s.data)):]
		if s.comment || filled(s.fields) > 0 && string(s.raw) != "\x1a" { // DOS's end of file
			return true
		}
	}
	return false
}

func lineEnd(data []byte, from int) int {
	if i := bytes.IndexByte(data[from:], '\n'); i >= 0 {
		return from + i
	}
	return len(data)
}

// filled returns the number of fields, less the empty ones at the end.
func filled[T string | []byte](fields []T) int {
	n := len(fields)
	for n > 0 && len(fields[n-1]) == 0 {
		n--
	}
	return n
}

func (s *scanner) isSep(c byte) bool { return c == s.sep || c == '\t' && s.sep == spaces }

// splitPlain splits the current line, unless it has a quote or a brace.
func (s *scanner) splitPlain() bool {
	start := 0
	for i, c := range s.raw {
		if c > '"' && c != s.sep && c != '{' {
			continue
		}
		if c == '"' || c == '{' {
			return false
		}
		if s.isSep(c) {
			s.addPlain(s.raw[start:i])
			start = i + 1
		}
	}
	s.addPlain(s.raw[start:])
	return true
}

func (s *scanner) addPlain(field []byte) {
	if n := len(field); n > 0 && (field[0]-'!' > '~'-'!' || field[n-1]-'!' > '~'-'!') {
		field = bytes.TrimSpace(field)
	}
	if len(field) > 0 || s.sep != spaces {
		s.fields = append(s.fields, field)
	}
}

// splitQuoted splits a record that may span lines, and returns its end, or -1
// if a quote stays open.
func (s *scanner) splitQuoted() int {
	s.fields = s.fields[:0]
	data := s.data
	for i := 0; ; i++ {
		i = s.skipPadding(i)
		start := i
		if i < len(data) && data[i] == '"' {
			closing := closingQuote(data, i)
			if closing < 0 {
				return -1
			}
			field := data[i+1 : closing]
			if i = s.skipPadding(closing + 1); i == len(data) || data[i] == '\n' || s.isSep(data[i]) {
				if bytes.IndexByte(field, '"') >= 0 {
					field = bytes.ReplaceAll(field, []byte(`""`), []byte(`"`))
				}
				s.fields = append(s.fields, bytes.TrimSpace(field))
				start = -1
			} else if bytes.IndexByte(field, '\n') >= 0 {
				return -1
			} // Otherwise the quotes are part of the text: "Weird Al" Yankovic.
		} else if len(s.fields) == 2 && i < len(data) && data[i] == '{' {
			// NetworkX ends a row with its attributes, as a Python dictionary.
			if end := lineEnd(data, i); isDictionary(bytes.TrimSpace(data[i:end])) {
				i = end
			}
		}
		if start >= 0 {
			for i < len(data) && data[i] != '\n' && !s.isSep(data[i]) {
				i++
			}
			s.addPlain(data[start:i])
		}
		if i == len(data) || data[i] == '\n' {
			return i
		}
	}
}

func isDictionary[T string | []byte](field T) bool {
	n := len(field)
	return n >= 2 && field[0] == '{' && field[n-1] == '}' && (n == 2 || field[1] == '\'')
}

// skipPadding skips the blanks at i that are not separators.
func (s *scanner) skipPadding(i int) int {
	for i < len(s.data) && isBlank(s.data[i]) && !s.isSep(s.data[i]) {
		i++
	}
	return i
}

func closingQuote(data []byte, open int) int {
	for i := open + 1; ; i += 2 {
		n := bytes.IndexByte(data[i:], '"')
		if n < 0 {
			return -1
		}
		if i += n; i+1 == len(data) || data[i+1] != '"' {
			return i
		}
	}
}

// A chunker cuts a stream between records, so that the pieces can be scanned
// independently.
type chunker struct {
	r     io.Reader
	sep   byte
	lines int    // that came before carry
	carry []byte // read, and not yet handed out
	eof   bool
}

// next returns a scanner of the next chunk, which it keeps in *buf, or io.EOF.
func (c *chunker) next(buf *[]byte) (*scanner, error) {
	data := bytes.NewBuffer((*buf)[:0])
	data.Write(c.carry)
	end := 0
	for end == 0 && !c.eof {
		if data.Len() > maxLine {
			return nil, at(c.lines+1, data.Bytes(), errLongLine)
		}
		more := min(max(chunkSize, data.Len()), maxLine+1-data.Len())
		if _, err := io.CopyN(data, c.r, int64(more)); errors.Is(err, io.EOF) {
			c.eof = true
		} else if err != nil {
			return nil, err
		}
		end = c.lastRecordEnd(data.Bytes())
	}
	*buf = data.Bytes()
	if c.eof {
		end = len(*buf)
	}
	if end == 0 {
		return nil, io.EOF
	}
	s := &scanner{sep: c.sep, data: (*buf)[:end], lines: c.lines}
	c.carry = append(c.carry[:0], (*buf)[end:]...)
	c.lines += bytes.Count(s.data, []byte("\n"))
	return s, nil
}

func (c *chunker) lastRecordEnd(data []byte) int {
	data = data[:bytes.LastIndexByte(data, '\n')+1]
	if bytes.IndexByte(data, '"') < 0 {
		return len(data)
	}
	s := scanner{sep: c.sep, data: data}
	for s.scan() {
		continue
	}
	return len(data) - len(s.data)
}

// each calls visit for every record and comment, and gives its errors a place.
func (c *chunker) each(visit func(*scanner) error) error {
	var buf []byte
	for {
		s, err := c.next(&buf)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		for s.scan() {
			if err := visit(s); err != nil {
				return at(s.line, s.raw, err)
			}
		}
		if s.err != nil {
			return s.err
		}
	}
}

// hiddenRow returns the fields of the current comment, read as a row, unless
// its mark stands apart as that of a real comment does.
func (s *scanner) hiddenRow() [][]byte {
	raw := bytes.TrimSpace(s.raw)
	if len(raw) < 2 || isBlank(raw[1]) || isComment(raw[1:]) {
		return nil
	}
	row := scanner{sep: s.sep, data: slices.Concat([]byte("_"), raw[1:])}
	row.scan()
	return row.fields
}
