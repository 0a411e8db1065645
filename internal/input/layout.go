package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A layout says what the columns of an edge list hold.
type layout struct {
	header      []string // nil if there is none
	src, dst    int
	weight      int    // or -1
	weightKey   string // if the weight's column holds dictionaries
	direction   int    // Gephi's Type column, or -1
	least, most int    // fields in a row
	weigher     weigher
}

const anyWidth = 1 << 30

// edgeLayout settles the columns of an edge list, and says what it assumed.
func (r *reading) edgeLayout(s *sample, h heading) (*layout, error) {
	if len(h.body) == 0 {
		return nil, errNoEdges
	}
	names := h.header.fields[:filled(h.header.fields)]
	if n := len(names); n > 0 && s.rectangular(h.body) && len(h.header.fields) < len(h.body[0].fields) && width(h.body) == n+1 {
		// R writes no name above its row names.
		if !countsRows(h.body) {
			return nil, at(h.body[0].line, h.body[0].raw, fmt.Errorf("the rows have %d fields and the header %d; name every column", n+1, n))
		}
		names = slices.Concat([]string{""}, names)
	}
	l := &layout{header: names, least: len(names), most: max(len(names), len(h.header.fields))}
	if len(names) == 0 {
		first := h.body[0].fields
		l.header, l.least = nil, max(2, min(len(first), width(h.body)))
		l.most, names = max(2, len(first)), make([]string, l.least)
	}
	var (
		sure bool
		err  error
	)
	if l.src, l.dst, sure, err = r.chooseEnds(names); err != nil {
		return nil, err
	}
	if !sure {
		if err := r.checkFirstTwo(s, h, names); err != nil {
			return nil, err
		}
	}
	l.direction = slices.IndexFunc(names, func(name string) bool { return fold(name) == "type" })
	if l.direction >= 0 && !slices.ContainsFunc(h.body, func(r row) bool { return parseDirection([]byte(r.field(l.direction))) != unstated }) {
		l.direction = -1 // some other sort of type
	}
	if err := r.placeWeight(l, h.body, names); err != nil {
		return nil, err
	}
	l.weigher = r.weigher(s.numbers(l.weight))

	// Where a row's length cannot shift its columns, it may end early.
	if l.header != nil && s.sep != spaces || l.header == nil && r.Columns != "" {
		l.least = max(l.src, l.dst) + 1
	}
	if l.header == nil && r.Columns != "" {
		l.most = anyWidth
	}
	r.noteTitles(h.titles)
	switch {
	case h.guessed:
		r.notef("took line %d as a header: %s", h.header.line, quote(h.header.raw))
	case l.header == nil && standsApart(h.body, l.src, l.dst):
		r.notef("took line %d as an edge: %s; if it is a header, give its names to --columns", h.body[0].line, quote(h.body[0].raw))
	}
	r.noteIgnored(names, l.src, l.dst, l.weight, l.direction)
	return l, nil
}

// countsRows reports whether the first column numbers the rows, as pandas and R do.
func countsRows(rows []row) bool {
	previous := int32(-1)
	for _, r := range rows {
		n, ok := plainInt(r.field(0))
		if !ok || n <= previous {
			return false
		}
		previous = n
	}
	return true
}

// checkFirstTwo refuses to take the first two columns for the ends where others
// are as likely.
func (r *reading) checkFirstTwo(s *sample, h heading, names []string) error {
	first, n := h.body[0], len(names)
	plausible := n <= 4
	for column := 2; column < min(n, 4); column++ {
		// Text further right is a remark, if it varies less than the second column.
		if !numeric(h.body, column) && !isDictionary(first.field(column)) && !slices.Contains(weightNames, fold(names[column])) {
			plausible = plausible && n == 3 && (distinct(h.body, 2) < distinct(h.body, 1) || mostlyNumbers(h.body, 2))
		}
	}
	if n > 2 && h.header.fields != nil && slices.Contains(notWeights, fold(names[0])) && fold(names[0]) != "start" {
		plausible = false // an index or a time comes first
	}
	switch {
	case n < 2:
		return at(h.header.line, h.header.raw, errors.New("an edge list needs two columns, and this has one"))
	case plausible:
		return nil
	case h.header.fields != nil:
		return at(h.header.line, h.header.raw, errors.New("no columns are named source and target; "+
			"choose the edges' ends with --columns A,B, or use --format matrix"))
	case !s.rectangular(h.body):
		return at(first.line, first.raw, errors.New("the rows differ in length; "+raggedRemedy(s.sep)))
	}
	return at(first.line, first.raw, fmt.Errorf("%d columns with no header do not say which are the edges' ends; "+
		"choose them with --columns, such as --columns 1,2, or use --format matrix or --format hyperedges", n))
}

func raggedRemedy(sep byte) string {
	inner := "the separator"
	if sep == spaces {
		inner = "spaces"
	}
	return "mend the row, quote labels that hold " + inner + ", choose with --columns, or use --format hyperedges if each line is a hyperedge"
}

// mostlyNumbers reports whether a column is one of numbers, perhaps with faults.
func mostlyNumbers(rows []row, column int) bool {
	return 2*countRows(rows, func(r row) bool { return isText(r.field(column)) }) <= len(rows)
}

func (r *reading) placeWeight(l *layout, body []row, names []string) (err error) {
	l.weight = -1
	switch {
	case r.derivesWeights():
	case len(names) == 3 && l.header == nil && isDictionary(body[0].field(2)):
		name := cmp.Or(r.Weight, "weight")
		if slices.ContainsFunc(body, func(r row) bool { _, ok := dictionaryValue(r.field(2), name); return ok }) {
			l.weight, l.weightKey = 2, name
		}
	case l.header == nil && r.Weight == "":
		if len(names) > 2 && max(l.src, l.dst) == 1 && (r.Columns == "" || len(names) == 3) && mostlyNumbers(body, 2) {
			l.weight = 2
		}
	default:
		candidates := make([]candidate, len(names))
		for i, name := range names {
			candidates[i] = candidate{name, numeric(body, i), i == l.src || i == l.dst || i == l.direction}
		}
		l.weight, err = r.chooseWeight(candidates)
	}
	return err
}

// noteIgnored lists the columns that are not among used.
func (r *reading) noteIgnored(names []string, used ...int) {
	var ignored []string
	for i, name := range names {
		switch {
		case slices.Contains(used, i):
		case len(ignored) == 12:
			ignored = append(ignored, "…")
		case len(ignored) > 12:
		case name == "":
			ignored = append(ignored, fmt.Sprint(i+1))
		default:
			ignored = append(ignored, quote(name))
		}
	}
	if len(ignored) > 0 {
		r.notef("took the edges' ends from columns %d and %d, and ignored %s: %s",
			used[0]+1, used[1]+1, count(len(names)-countUsed(used), "column"), strings.Join(ignored, ", "))
	}
}

func countUsed(columns []int) int {
	return len(slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return c < 0 }))
}
