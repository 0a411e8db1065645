package input

import (
	"errors"
	"slices"
	"strings"
)

// A matrixShape says where a matrix has names, and where cells.
type matrixShape struct {
	heading
	columnNames []string // nil if there are none
	first       int      // the field of a row's first cell: 1 after a name, else 0
	columns     int
}

func (s *sample) matrixShape() matrixShape {
	top := s.titleCount()
	m := matrixShape{heading: heading{titles: s.rows[:top], body: s.rows[top:]}}
	head, rest := m.body[0], m.body[1:]
	corner, names := head.fields[0], head.fields[1:filled(head.fields)]
	textNames := slices.ContainsFunc(names, isText)
	textRows := slices.ContainsFunc(rest, func(r row) bool { return isText(r.fields[0]) })
	switch {
	case len(rest) == 0:
	case len(head.fields)+1 == len(rest[0].fields) && filled(head.fields) < width(rest) && (textRows || textNames || countsRows(rest)):
		m.columnNames, m.first = head.fields[:filled(head.fields)], 1 // as R writes it, with no corner
	case textNames && corner != "" && !textRows && !namesRows(corner, rest):
		m.columnNames = head.fields[:filled(head.fields)]
	case textNames, corner == "" && !blankDiagonal(m.body) && allDistinct(names) && distinct(rest, 0) == len(rest),
		isText(corner) && (!textRows || countsUp(names)):
		m.columnNames, m.first = names, 1
	}
	if m.columnNames != nil {
		m.header, m.body, m.columns = head, rest, len(m.columnNames)
		return m
	}
	if isText(corner) || textRows {
		m.first = 1
	}
	m.columns = len(head.fields) - m.first
	if !slices.ContainsFunc(m.body, hasGap) {
		m.columns = width(m.body) - m.first // rows may end in separators
	}
	return m
}

func hasGap(r row) bool { return slices.Contains(r.fields[:filled(r.fields)], "") }

// namesRows reports whether a first column of numbers holds names, not cells.
func namesRows(corner string, rows []row) bool {
	return countsRows(rows) && len(rows) > 2 || slices.Contains(nouns, fold(corner)) && distinct(rows, 0) == len(rows)
}

func blankDiagonal(rows []row) bool {
	for i, r := range rows {
		if i >= len(r.fields) || r.fields[i] != "" {
			return false
		}
	}
	return true
}

func allDistinct(names []string) bool {
	return !slices.Contains(names, "") && len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names)
}

// countsUp reports whether names are consecutive numbers, such as 1, 2, 3 or years.
func countsUp(names []string) bool {
	for i := range names {
		first, _ := plainInt(names[0])
		if n, ok := plainInt(names[i]); !ok || int(n) != int(first)+i {
			return false
		}
	}
	return len(names) > 2
}

// isMatrix reports whether the table can only be a matrix, and returns an error
// if it can as well be an edge list.
func (s *sample) isMatrix() (bool, error) {
	m := s.matrixShape()
	if m.columns < 2 || len(m.body) < 2 || !s.allNumbers(m.body, m.first) || !s.rectangular(m.body) && m.columnNames == nil {
		return false, nil
	}
	var cells, zeros, ones, leadingZeros, diagonal, sameNames int
	for i, r := range m.body {
		for j := range m.columns {
			cells++
			switch x, _ := decimal(strings.Replace(r.field(m.first+j), ",", ".", 1)); {
			case x == 1:
				ones++
			case x == 0 || x != x:
				zeros++
				if j < 2-m.first {
					leadingZeros++
				}
				if i == j {
					diagonal++
				}
			}
		}
		if m.first == 1 && i < m.columns && slices.Contains(m.columnNames, r.fields[0]) {
			sameNames++
		}
	}
	var (
		square = len(m.body) == m.columns || !s.whole && len(m.body) < m.columns
		binary = zeros+ones == cells && zeros > 0
		fields = m.first + m.columns
		named  = m.first == 1 && m.columnNames != nil
		// An edge list's first column repeats, and its first two are seldom 0.
		unique = m.first == 0 || distinct(m.body, 0) == len(m.body)
		sparse = 5*zeros >= cells && leadingZeros > 1
	)
	switch {
	case named && square && sameNames == len(m.body), named && m.header.fields[0] == "" && unique && !countsRows(m.body):
		return true, nil
	case !unique, fields < 3:
		return false, nil
	case square && diagonal == len(m.body), binary && (fields > 4 || m.first == 1), sparse && fields > 4, named && fields > 3 && isText(m.body[0].fields[0]):
		return true, nil
	case binary && len(m.body) > 2, sparse && fields == 4 && 3*zeros >= cells:
		return false, at(m.body[0].line, m.body[0].raw, errors.New("this could be a matrix or an edge list; use --format matrix or --format edges"))
	}
	return false, nil
}
