package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/canonet/canonet/pkg/model"
)

// A matrix holds the cells that are not 0 until the last row settles its kind.
type matrix struct {
	matrixShape
	*builder
	weigher weigher
	cells   []cell // by row, then column
	names   [2][]key
	height  int
	blanks  tally
	gap     int // the first line that follows a blank one between rows
	last    int // line
}

type cell struct {
	row, column int32
	value       float64
}

// readMatrix reads an adjacency or biadjacency matrix.
func (r *reading) readMatrix(s *sample) (*Data, error) {
	m := &matrix{matrixShape: s.matrixShape(), builder: r.newBuilder(), weigher: r.weigher(s.numbers())}
	if r.Weight != "" && !r.derivesWeights() {
		return nil, errors.New("a matrix's weights are its cells; leave out --weight")
	}
	r.noteTitles(m.titles)
	for _, name := range m.columnNames {
		if err := m.addName(right, []byte(name)); err != nil {
			return nil, at(m.header.line, m.header.raw, err)
		}
	}
	var hidden tally
	if err := s.records(m.start()).each(func(sc *scanner) error {
		if !sc.comment {
			return m.addRow(sc)
		}
		if len(sc.hiddenRow()) == m.first+m.columns {
			hidden.add(tally{1, sc.line})
		}
		return nil
	}); err != nil {
		return nil, err
	}
	r.noteHidden(hidden)
	if m.blanks.n > 0 {
		if m.first == 0 && m.gap > 0 {
			return nil, at(m.gap-1, "", errors.New("a blank row among rows with blank cells may be a node or nothing; write 0 in the empty cells"))
		}
		r.notef("took %s as 0, the first in line %d", count(m.blanks.n, "empty cell"), m.blanks.line)
	}
	if err := m.settleNodes(); err != nil {
		return nil, err
	}
	for _, c := range m.cells {
		m.weighted = m.weighted || c.value != 1
		m.add(m.names[left][c.row], m.names[right][c.column], c.value, unstated)
	}
	m.cells, m.fromMatrix = nil, true
	return m.finish()
}

func (m *matrix) addName(axis int, name []byte) error {
	k, err := m.key(name)
	m.names[axis] = append(m.names[axis], k)
	return err
}

func (m *matrix) addRow(s *scanner) error {
	if want := m.first + m.columns; len(s.fields) < want || filled(s.fields) > want {
		return fmt.Errorf("this row has %s, and the matrix %s; mend the row, or quote a name that holds the separator",
			count(len(s.fields)-m.first, "cell"), count(m.columns, "column"))
	}
	if m.height >= maxNodes {
		return errManyNodes
	}
	if m.gap == 0 && m.last > 0 && s.line > m.last+1 {
		m.gap = s.line
	}
	m.last = s.line
	if m.first == 1 {
		if err := m.addName(left, s.fields[0]); err != nil {
			return err
		}
	}
	for j, field := range s.fields[m.first : m.first+m.columns] {
		if string(field) == "0" {
			continue
		}
		x, err := m.weigher.parse(field)
		switch {
		case err != nil && j == m.height && !isText(string(field)) && !isNumber(string(field)) && m.Kind != model.Bipartite:
			m.blanks.add(tally{1, s.line}) // a diagonal is often left as NA or -
		case len(field) == 0:
			m.blanks.add(tally{1, s.line})
		case err != nil:
			return fmt.Errorf("cell %d: %w; write 0 where there is no edge", j+1, err)
		case x != 0:
			if err := m.weigher.check(x); err != nil {
				return fmt.Errorf("cell %d: %w", j+1, err)
			}
			m.cells = append(m.cells, cell{int32(m.height), int32(j), x})
		}
	}
	m.height++
	return nil
}

// settleNodes decides whether rows and columns are the same nodes, and declares them.
func (m *matrix) settleNodes() error {
	square := m.height == m.columns
	oneMode := m.Kind == model.Undirected || m.Kind == model.Directed
	if square && oneMode && (m.names[left] == nil) != (m.names[right] == nil) {
		names := slices.Concat(m.names[left], m.names[right])
		m.names = [2][]key{names, names}
	}
	unnamed := m.names[left] == nil && m.names[right] == nil
	var places [2]map[key]int32
	for axis, size := range []int{m.height, m.columns} {
		for i := len(m.names[axis]); i < size; i++ {
			m.names[axis] = append(m.names[axis], key(i+1))
		}
		places[axis] = make(map[key]int32, size)
		for i, k := range m.names[axis] {
			if _, twice := places[axis][k]; twice {
				return fmt.Errorf("two %s are named %s; rename one", [...]string{"rows", "columns"}[axis], quote(m.label(k)))
			}
			places[axis][k] = int32(i)
		}
	}
	m.declared = [2][]key{slices.Clone(m.names[left]), slices.Clone(m.names[right])}
	sameNames := square && (unnamed || oneMode || m.first == 1 && m.columnNames != nil) &&
		!slices.ContainsFunc(m.names[left], func(k key) bool { _, ok := places[right][k]; return !ok })
	switch {
	case m.Kind.TwoSided():
		m.stated = m.Kind
	case sameNames:
		m.stated = m.adjacencyKind(places)
	case oneMode && square:
		return fmt.Errorf("the rows and the columns have different names, so the matrix cannot be %s; give both axes the same names", m.Kind)
	case oneMode:
		return errNotSquare(m.height, m.columns, m.Kind)
	default:
		m.stated = model.Bipartite
		if square {
			m.notef("took the square matrix as bipartite, as its axes do not have the same names; --kind says otherwise")
		}
	}
	return nil
}

func errNotSquare(rows, columns int, kind model.Kind) error {
	return fmt.Errorf("a matrix of %d rows and %d columns cannot be %s; use --kind bipartite, or mend it", rows, columns, kind)
}

func (m *matrix) adjacencyKind(places [2]map[key]int32) model.Kind {
	above, below, symmetric := 0, 0, true
	for _, c := range m.cells {
		mirror := cell{places[left][m.names[right][c.column]], places[right][m.names[left][c.row]], c.value}
		i, ok := slices.BinarySearchFunc(m.cells, mirror, func(a, b cell) int {
			return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.column, b.column))
		})
		symmetric = symmetric && ok && m.cells[i] == mirror
		if c.row < c.column {
			above++
		} else if c.row > c.column {
			below++
		}
	}
	if symmetric {
		return model.Undirected
	}
	if m.Kind == "" && min(above, below) == 0 {
		m.notef("only one triangle of the matrix is filled; if it stands for both, use --kind undirected")
	}
	return model.Directed
}
