package input

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/canonet/canonet/pkg/model"
)

// expectHypergraph prepares b for rows that are a node and its hyperedge.
func (b *builder) expectHypergraph() error {
	b.stated = model.Hypergraph
	switch {
	case b.Kind == "":
		return model.Check(model.Hypergraph, b.Model)
	case !b.Kind.TwoSided():
		return fmt.Errorf("the %s format holds a hypergraph, which cannot be %s; use --kind hypergraph or bipartite", b.Format, b.Kind)
	}
	return nil
}

// readHyperedges reads the nodes of one hyperedge from each line.
func (r *reading) readHyperedges(s *sample) (*Data, error) {
	b := r.newBuilder()
	if err := b.expectHypergraph(); err != nil {
		return nil, err
	}
	if err := b.expectWeights(false); err != nil {
		return nil, err
	}
	var h heading
	if first := s.rows[0]; len(s.rows) > 2 && isText(first.fields[0]) && !slices.ContainsFunc(first.fields[len(first.fields)-1:], isNumber) &&
		s.allNumbers(s.rows[1:], 0) {
		h.titles = s.rows[:1]
		r.noteTitles(h.titles)
	}
	var (
		hidden    tally
		hyperedge key
	)
	if err := s.records(h.start()).each(func(sc *scanner) error {
		if sc.comment {
			if sc.hiddenRow() != nil {
				hidden.add(tally{1, sc.line})
			}
			return nil
		}
		if hyperedge++; hyperedge > maxNodes {
			return errManyNodes
		}
		b.declare(right, hyperedge)
		for _, label := range unbracket(sc) {
			if len(label) > 0 {
				node, err := b.key(label)
				if err != nil {
					return err
				}
				b.add(node, hyperedge, 1, unstated)
			}
		}
		return nil
	}); err != nil {
		return nil, err
	}
	r.noteHidden(hidden)
	return b.finish()
}

// unbracket returns a record's fields without the brackets of a printed set or list.
func unbracket(s *scanner) [][]byte {
	raw, fields := bytes.TrimSpace(s.raw), s.fields[:filled(s.fields)]
	for _, pair := range []string{"{}", "[]", "()"} {
		if raw[0] == pair[0] && bytes.IndexByte(raw, pair[1]) == len(raw)-1 {
			fields[0] = bytes.TrimPrefix(fields[0], []byte(pair[:1]))
			fields[len(fields)-1] = bytes.TrimSuffix(fields[len(fields)-1], []byte(pair[1:]))
		}
	}
	return fields
}
