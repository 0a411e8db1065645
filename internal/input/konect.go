package input

import (
	"errors"
	"strconv"
	"strings"

	"github.com/canonet/canonet/pkg/model"
)

var konectKinds = map[string]model.Kind{"sym": model.Undirected, "asym": model.Directed, "bip": model.Bipartite}

// readKONECT reads an edge list under KONECT's two comments: the kind and the
// sort of weights, then optionally the numbers of rows and of each side's nodes.
func (r *reading) readKONECT(s *sample) (*Data, error) {
	b := r.newBuilder()
	var top row
	if len(s.comments) > 0 {
		top = s.comments[0]
	}
	if b.stated = konectKinds[strings.ToLower(top.field(0))]; b.stated == "" {
		return nil, at(1, top.raw, errors.New("a KONECT file starts with % sym, % asym or % bip; use --format edges"))
	}
	switch sort := strings.ToLower(top.field(1)); {
	case sort == "dynamic":
		return nil, at(top.line, top.raw, errors.New("the rows add and remove edges over time; keep the edges of one moment"))
	case sort == "positive" && width(s.rows) == 2 && r.Weight == "" && r.Model.Weighted():
		r.Weight = weightRows // an edge's multiplicity is its weight
	}
	l, err := r.edgeLayout(s, heading{body: s.rows})
	if err != nil {
		return nil, err
	}
	if strings.EqualFold(top.field(1), "unweighted") && r.Weight == "" {
		l.weight = -1 // a column of ones that keeps the place before a time
	}
	l.least, l.most = max(l.src, l.dst)+1, max(l.most, 4)
	if err := r.scanEdges(b, l, s.records(0)); err != nil {
		return nil, err
	}
	if len(s.comments) > 1 && len(s.comments[1].fields) == 3 && s.allNumbers(s.comments[1:2], 0) {
		if err := b.declareKONECT(s.comments[1].fields); err != nil {
			return nil, at(s.comments[1].line, s.comments[1].raw, err)
		}
	}
	return b.finish()
}

func (b *builder) declareKONECT(sizes []string) (err error) {
	if sizes[0] != strconv.Itoa(b.rows()) {
		b.notef("the second line declares %s rows, and the file has %d; is it whole?", sizes[0], b.rows())
	}
	var nodes [2]int
	for side := range nodes {
		if nodes[side], err = declaredSize([]byte(sizes[1+side])); err != nil {
			return err
		}
	}
	for _, k := range b.blocks {
		for i, end := range k.ends {
			if end == 0 || int(end) > nodes[i%2] {
				b.notef("ignored the declared numbers of nodes, as %s lies outside them", quote(b.label(end)))
				return nil
			}
		}
	}
	b.numbered = nodes
	return nil
}
