package input

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// endNames pairs the usual names of an edge's two ends, the surest first.
var endNames = [][2]string{
	{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"}, {"src", "target"},
	{"source", "destination"}, {"source", "dest"}, {"origin", "destination"}, {"origin", "dest"},
	{"sender", "receiver"}, {"sender", "recipient"}, {"ego", "alter"}, {"citing", "cited"}, {"exporter", "importer"},
	{"startid", "endid"}, {"node", "hyperedge"}, {"node", "edge"},
}

// endSuffixes may follow either name of a pair: FromNodeId, source_name.
var endSuffixes = []string{"", "id", "node", "nodeid", "name", "label", "vertex"}

// nouns head columns of labels often enough to be taken for a header, where
// they are not labels further down.
var nouns = strings.Fields(`node vertex id name label person people friend user item movie product actor author paper
	plant pollinator animal host parasite predator prey species site gene protein drug disease country city airport company
	member group event parent child head tail left right start end follower followee character interactor source target from to`)

// namedEnds returns the columns that names give to an edge's source and target.
func namedEnds(names []string) (src, dst int, ok bool) {
	folded := make([]string, min(len(names), maxAttributes))
	for i := range folded {
		folded[i] = fold(names[i])
	}
	for _, suffix := range endSuffixes {
		for _, pair := range endNames {
			src, dst = slices.Index(folded, pair[0]+suffix), slices.Index(folded, pair[1]+suffix)
			if src >= 0 && dst >= 0 {
				return src, dst, true
			}
		}
	}
	return 0, 1, false
}

// stem returns a name without what numbers it: node_1, ProteinB, user_id.
func stem(name string) string {
	s := strings.TrimRight(fold(name), "0123456789")
	for _, suffix := range []string{"", "id", "name", "a", "b", "s"} {
		if bare := strings.TrimSuffix(s, suffix); slices.Contains(nouns, bare) {
			return bare
		}
	}
	return s
}

// A heading is the top of a table: its titles, its header and its first rows.
type heading struct {
	titles  []row
	header  row // with no fields if there is none
	guessed bool
	body    []row
}

// start returns the offset at which the table's body begins.
func (h heading) start() int {
	if len(h.titles) > 0 {
		return max(h.header.end, h.titles[len(h.titles)-1].end)
	}
	return h.header.end
}

// findHeader returns the heading whose header is the first row that match
// accepts, or else the comment just above the table.
func (s *sample) findHeader(match func(names []string) bool) (heading, bool) {
	for i, r := range s.rows[:min(len(s.rows), titleRows+1)] {
		if match(r.fields) {
			return heading{titles: s.rows[:i], header: r, body: s.rows[i+1:]}, true
		}
		// Below a row that looks like data, matching words are data too.
		if i+1 < len(s.rows) && filled(r.fields) > 1 && filled(r.fields) == filled(s.rows[i+1].fields) &&
			!s.textAboveNumbers(i+1) && (fold(s.rows[i+1].field(0)) != "source" || fold(s.rows[i+1].field(1)) != "target") {
			break
		}
	}
	if n := len(s.comments); n > 0 {
		c := s.comments[n-1]
		if filled(c.fields) == width(s.rows) && match(c.fields) {
			return heading{header: c, body: s.rows}, true
		}
	}
	return heading{}, false
}

// edgeHeading finds the heading of an edge list.
func (r *reading) edgeHeading(s *sample) heading {
	var asked []string
	for name := range strings.SplitSeq(r.Columns, ",") {
		if _, err := strconv.Atoi(strings.TrimSpace(name)); err != nil && name != "" {
			asked = append(asked, strings.TrimSpace(name))
		}
	}
	if h, ok := s.findHeader(func(names []string) bool {
		_, _, usual := namedEnds(names)
		return usual || len(asked) > 0 && !slices.ContainsFunc(asked, func(a string) bool { return indexName(names, a) < 0 })
	}); ok {
		return h
	}
	top := s.titleCount()
	switch {
	case s.textAboveNumbers(top) || s.nounsAboveLabels(top),
		s.rows[top].fields[0] == "" && len(s.rows[top].fields) > 2 && countsRows(s.rows[top+1:]): // pandas numbers unnamed columns
		return heading{titles: s.rows[:top], header: s.rows[top], guessed: true, body: s.rows[top+1:]}
	case s.allNumbers(s.rows[top:], 0):
		return heading{titles: s.rows[:top], body: s.rows[top:]}
	}
	return heading{body: s.rows} // what looked like a title may be a damaged row
}

// titleCount returns the number of rows of text at the top that do not have the
// shape of the table below them.
func (s *sample) titleCount() int {
	usual := s.usualWidth()
	for i, r := range s.rows[:min(len(s.rows)-1, titleRows)] {
		fits := len(r.fields) == usual || len(r.fields) == usual-1 && usual > 3
		if !isText(r.fields[0]) || fits && filled(r.fields) > 1 {
			return i
		}
	}
	return min(len(s.rows)-1, titleRows)
}

// textAboveNumbers reports whether row i is all text, above a column of numbers.
func (s *sample) textAboveNumbers(i int) bool {
	fields := s.rows[i].fields
	if slices.ContainsFunc(fields, func(f string) bool { return f != "" && !isText(f) }) {
		return false
	}
	for column, f := range fields {
		if f != "" && numeric(s.rows[i+1:], column) {
			return true
		}
	}
	return false
}

// nounsAboveLabels reports whether row i is like "user,friend" or
// "protein1,protein2", above labels of another sort.
func (s *sample) nounsAboveLabels(i int) bool {
	a, b := stem(s.rows[i].field(0)), stem(s.rows[i].field(1))
	if i+1 == len(s.rows) || !slices.Contains(nouns, a) || !slices.Contains(nouns, b) {
		return false
	}
	return !slices.ContainsFunc(s.rows[i+1:], func(r row) bool {
		return slices.ContainsFunc([]string{stem(r.field(0)), stem(r.field(1))}, func(s string) bool {
			return strings.HasPrefix(s, a) && len(s) <= len(a)+1 || strings.HasPrefix(s, b) && len(s) <= len(b)+1
		})
	})
}

// standsApart reports whether the labels of the first row never come again,
// though other labels do: the mark of a header with unusual names.
func standsApart(rows []row, src, dst int) bool {
	seen := map[string]int{}
	for _, r := range rows {
		seen[r.field(src)]++
		seen[r.field(dst)]++
	}
	a, b := rows[0].field(src), rows[0].field(dst)
	return len(rows) > 3 && len(seen) <= len(rows)+2 && isText(a) && isText(b) && seen[a] == 1 && seen[b] == 1
}

// chooseEnds returns the columns of source and target, and whether anything
// but their position says so.
func (r *reading) chooseEnds(names []string) (src, dst int, sure bool, err error) {
	if r.Columns == "" {
		if src, dst, sure = namedEnds(names); sure {
			err = errors.Join(onlyOne(names, src), onlyOne(names, dst))
		}
		return src, dst, sure, err
	}
	a, b, _ := strings.Cut(r.Columns, ",")
	if src, err = findColumn("--columns", a, names); err != nil {
		return 0, 0, false, err
	}
	if dst, err = findColumn("--columns", b, names); err == nil && src == dst {
		err = errors.New("--columns names one column twice")
	}
	return src, dst, true, err
}
