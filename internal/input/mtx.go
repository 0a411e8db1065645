package input

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/canonet/canonet/pkg/model"
)

// A marketReader reads NIST's Matrix Market exchange format.
type marketReader struct {
	*builder
	weigher        weigher
	dense, pattern bool
	sized          bool
	size           [2]int
	entries, want  uint64
	row, column    key // of a dense matrix's next entry
}

func (r *reading) readMatrixMarket(t *text) (*Data, error) {
	m := &marketReader{builder: r.newBuilder(), weigher: r.weigher(numberStyle{}), row: 1, column: 1}
	banner := bytes.TrimSpace(t.head)
	banner = banner[:lineEnd(banner, 0)]
	if err := m.readBanner(string(banner)); err != nil {
		return nil, at(1, banner, err)
	}
	if err := (&chunker{r: t.from(0), sep: spaces}).each(func(s *scanner) error {
		switch {
		case s.comment:
			return nil
		case !m.sized:
			return m.readSize(s.fields)
		}
		return m.readEntry(s.fields)
	}); err != nil {
		return nil, err
	}
	if m.entries < m.want {
		return nil, fmt.Errorf("declares %d entries and has %d; the file may be cut short", m.want, m.entries)
	}
	m.numbered = m.size
	return m.finish()
}

func (m *marketReader) readBanner(banner string) error {
	words := strings.Fields(strings.ToLower(strings.TrimLeft(banner, "%")))
	if len(words) < 5 || words[0] != "matrixmarket" || words[1] != "matrix" || words[2] != "coordinate" && words[2] != "array" {
		return errors.New("Matrix Market starts like %%MatrixMarket matrix coordinate pattern symmetric; mend the line, or use another --format") //nolint:staticcheck // a proper name
	}
	m.dense, m.pattern, m.symmetric = words[2] == "array", words[3] == "pattern", words[4] == "symmetric"
	switch {
	case !slices.Contains([]string{"pattern", "integer", "unsigned-integer", "real", "double"}, words[3]) || m.dense && m.pattern:
		return fmt.Errorf("entries of type %s are not weights; save the matrix as real, integer or pattern", quote(words[3]))
	case !m.symmetric && words[4] != "general":
		return fmt.Errorf("a %s matrix is not a network; save it as general or symmetric", quote(words[4]))
	case m.Weight != "" && m.Weight != "3" && !m.derivesWeights():
		return errors.New("a matrix's weights are its entries; leave out --weight")
	}
	return m.expectWeights(!m.pattern)
}

func (m *marketReader) readSize(fields [][]byte) (err error) {
	m.sized = true
	if m.dense && len(fields) != 2 || !m.dense && len(fields) != 3 {
		return errors.New("expected the size line: rows, columns and, in coordinate format, entries")
	}
	for axis := range m.size {
		if m.size[axis], err = declaredSize(fields[axis]); err != nil {
			return err
		}
	}
	rows, columns := m.size[left], m.size[right]
	switch {
	case rows != columns && m.symmetric:
		return errors.New("a symmetric matrix must be square")
	case rows != columns && m.Kind != "" && !m.Kind.TwoSided():
		return errNotSquare(rows, columns, m.Kind)
	case rows != columns:
		m.stated = model.Bipartite
	case m.symmetric:
		m.stated = model.Undirected
	default:
		m.stated = model.Directed
	}
	switch {
	case !m.dense:
		if m.want, err = strconv.ParseUint(string(fields[2]), 10, 64); err != nil {
			return fmt.Errorf("%s is not a number of entries", quote(fields[2]))
		}
	case m.symmetric:
		m.want = uint64(rows) * uint64(rows+1) / 2
	default:
		m.want = uint64(rows) * uint64(columns)
	}
	return nil
}

func (m *marketReader) readEntry(fields [][]byte) (err error) {
	if m.entries++; m.entries > m.want {
		return fmt.Errorf("more than the %d entries that the size line declares", m.want)
	}
	row, column, weight := m.row, m.column, 1.0
	switch {
	case m.dense && len(fields) == 1:
		if m.row++; int(m.row) > m.size[left] { // column by column, from the diagonal if symmetric
			if m.row, m.column = 1, m.column+1; m.symmetric {
				m.row = m.column
			}
		}
	case !m.dense && (m.pattern && len(fields) == 2 || !m.pattern && len(fields) == 3):
		if row, err = position(fields[0], m.size[left]); err != nil {
			return err
		}
		if column, err = position(fields[1], m.size[right]); err != nil {
			return err
		}
	default:
		return fmt.Errorf("an entry of %s does not agree with the first line; mend one of them", count(len(fields), "field"))
	}
	if !m.pattern {
		if weight, err = m.weigher.weigh(fields[len(fields)-1]); err != nil || m.dense && weight == 0 {
			return err
		}
	}
	if m.symmetric {
		m.add(row, column, weight, mutual)
	} else {
		m.add(row, column, weight, unstated)
	}
	return nil
}
