package input

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A member is a node of a format that lists its nodes, with ids and names.
type member struct {
	id, name key
	side     int8
}

// noName is the name of a member that has none.
const noName = ^key(0)

func (b *builder) label(k key) string {
	if k < textKey {
		return strconv.Itoa(int(k))
	}
	return b.labels.at(int(k &^ textKey))
}

// enroll declares members, and returns their labels: the names if those are all
// distinct, otherwise the ids. It ignores their sides unless sided is set.
func (b *builder) enroll(members []member, sided bool) []key {
	apart := sided && (b.Kind == "" || b.Kind.TwoSided())
	var names [2][]key
	unnamed := 0
	for _, m := range members {
		if m.name == noName {
			unnamed++
		} else if apart {
			names[m.side] = append(names[m.side], m.name)
		} else {
			names[left] = append(names[left], m.name)
		}
	}
	useNames := unnamed == 0
	if !useNames && unnamed < len(members) {
		b.notef("took the nodes' ids as labels, since the name of %s is missing", count(unnamed, "node"))
	}
	for _, side := range names {
		slices.Sort(side)
		for i := 1; i < len(side) && useNames; i++ {
			if useNames = side[i] != side[i-1]; !useNames {
				b.notef("took the nodes' ids as labels, since two are named %s", quote(b.label(side[i])))
			}
		}
	}
	labels := make([]key, len(members))
	for i, m := range members {
		if labels[i] = m.id; useNames {
			labels[i] = m.name
		}
		if sided {
			b.declare(int(m.side), labels[i])
		}
	}
	if !sided {
		b.sideless = labels
	}
	return labels
}

// placeSideless declares the nodes that the input gave no side. If there must be
// two, sources are on the left and targets on the right.
func (b *builder) placeSideless(twoSided bool) error {
	if !twoSided || len(b.sideless) == 0 {
		b.declared[left] = append(b.declared[left], b.sideless...)
		return nil
	}
	sides := make(map[key]int, len(b.sideless))
	for _, k := range b.blocks {
		for i, end := range k.ends {
			if side, ok := sides[end]; ok && side != i%2 {
				return fmt.Errorf("the node %s is both a source and a target, so its side is unknown; "+
					"give the nodes an attribute bipartite of 0 or 1, or list each edge from left to right", quote(b.label(end)))
			}
			sides[end] = i % 2
		}
	}
	for _, k := range b.sideless {
		b.declare(sides[k], k)
	}
	if n := len(b.sideless) - len(sides); n > 0 {
		b.notef("put %s with no edge and no side on the left", count(n, "node"))
	}
	return nil
}

var entity = regexp.MustCompile(`&#?\w+;`)

// unescape replaces the HTML entities that GML and Pajek use beyond ASCII. An
// ampersand that starts no whole entity is text.
func unescape(s string) string {
	if !strings.Contains(s, "&") {
		return s
	}
	return entity.ReplaceAllStringFunc(s, func(e string) string {
		if plain := html.UnescapeString(e); plain == ";" || !strings.HasSuffix(plain, ";") {
			return plain
		}
		return e
	})
}
