package input

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/canonet/canonet/pkg/model"
)

// A pajekReader reads Batagelj and Mrvar's .net format.
type pajekReader struct {
	*builder
	weigher   weigher
	section   string
	size      int // vertices; -1 before they are declared
	firstMode int // vertices on the left of a two-mode network, else 0
	names     map[key]key
	cells     int // read of the current matrix
	relations map[string]bool
}

func (r *reading) readPajek(t *text) (*Data, error) {
	p := &pajekReader{builder: r.newBuilder(), weigher: r.weigher(numberStyle{}), size: -1, names: map[key]key{}, relations: map[string]bool{}}
	if r.Weight != "" && r.Weight != "3" && !r.derivesWeights() {
		return nil, errors.New("a Pajek line's weight is its third field; leave out --weight")
	}
	if err := (&chunker{r: t.from(0), sep: spaces}).each(p.readLine); err != nil {
		return nil, err
	}
	if err := p.endSection(); err != nil {
		return nil, err
	}
	if len(p.relations) > 1 {
		r.notef("merged %d relations into one network", len(p.relations))
	}
	if err := p.nameVertices(); err != nil {
		return nil, err
	}
	if p.rows() > 0 {
		if err := p.expectWeights(p.weighted); err != nil {
			return nil, err
		}
	}
	return p.finish()
}

func (p *pajekReader) readLine(s *scanner) error {
	switch {
	case s.comment:
		return nil
	case bytes.HasPrefix(s.fields[0], []byte("*")):
		if err := p.endSection(); err != nil {
			return err
		}
		return p.startSection(strings.Fields(strings.ToLower(string(bytes.TrimSpace(s.raw)[1:]))))
	}
	switch p.section {
	case "", "network":
		return errors.New("a Pajek file starts with *Vertices; use --format edges for an edge list")
	case "vertices":
		return p.readVertex(s.fields)
	case "edges", "arcs":
		if len(s.fields) < 2 {
			return errors.New("a line needs two vertices")
		}
		if weight := optional(s.fields, 2); len(weight) > 0 && !isText(string(weight)) { // text starts a drawing option
			return p.link(s.fields[0], s.fields[1], weight)
		}
		return p.link(s.fields[0], s.fields[1], nil)
	case "edgeslist", "arcslist":
		for _, neighbor := range s.fields[1:] {
			if err := p.link(s.fields[0], neighbor, nil); err != nil {
				return err
			}
		}
	case "matrix":
		return p.readCells(s.fields)
	}
	return nil
}

func (p *pajekReader) startSection(words []string) (err error) {
	if len(words) == 0 {
		return errors.New("a section has no name")
	}
	switch name := words[0]; name {
	case "vertices":
		if p.section == "other" {
			return nil // a partition or a vector repeats the count
		}
		fallthrough
	case "network":
		if p.size >= 0 {
			return errors.New("a second network starts here; keep one in a file")
		}
		if name == "vertices" {
			err = p.readSize(words[1:])
		}
	case "edges", "arcs", "edgeslist", "arcslist", "matrix":
		if p.size < 0 {
			return errors.New("*Vertices must come first")
		}
		if len(words) > 1 && words[1][0] == ':' {
			p.relations[words[1]] = true
		}
	case "partition", "vector", "permutation", "cluster", "hierarchy", "description":
		p.notef("ignored the section *%s", name)
		words[0] = "other"
	default:
		return fmt.Errorf("unknown section %s; those with lines are *Edges, *Arcs, *Edgeslist, *Arcslist and *Matrix", quote(name))
	}
	p.section, p.cells = words[0], 0
	return err
}

func (p *pajekReader) readSize(words []string) (err error) {
	if len(words) == 0 {
		return errors.New("*Vertices needs their number")
	}
	if p.size, err = declaredSize([]byte(words[0])); err != nil || len(words) == 1 {
		return err
	}
	first, err := position([]byte(words[1]), p.size-1)
	p.firstMode, p.stated = int(first), model.Bipartite
	return err
}

func (p *pajekReader) readVertex(fields [][]byte) error {
	v, err := position(fields[0], p.size)
	if err != nil || len(optional(fields, 1)) == 0 {
		return err
	}
	if _, twice := p.names[v]; twice {
		return fmt.Errorf("vertex %d is listed twice; is *Edges or *Arcs missing above?", v)
	}
	p.names[v], err = p.key([]byte(unescape(string(fields[1]))))
	return err
}

func (p *pajekReader) link(from, to, weight []byte) error {
	src, err := position(from, p.size)
	if err != nil {
		return err
	}
	dst, err := position(to, p.size)
	if err != nil {
		return err
	}
	w := 1.0
	if weight != nil {
		p.weighted = true
		if w, err = p.weigher.weigh(weight); err != nil {
			return err
		}
	}
	if p.firstMode > 0 {
		if src, dst = min(src, dst), max(src, dst); p.side(src) == p.side(dst) {
			return errors.New("the line joins two vertices of the same mode")
		}
	}
	if strings.HasPrefix(p.section, "arcs") {
		p.add(src, dst, w, oneWay)
	} else {
		p.add(src, dst, w, mutual)
	}
	return nil
}

func (p *pajekReader) side(v key) int {
	if p.firstMode > 0 && int(v) > p.firstMode {
		return right
	}
	return left
}

func (p *pajekReader) matrixSize() (rows, columns int) {
	if p.firstMode > 0 {
		return p.firstMode, p.size - p.firstMode
	}
	return p.size, p.size
}

// readCells takes a matrix's cells as they come, as its rows may be wrapped.
func (p *pajekReader) readCells(fields [][]byte) error {
	rows, columns := p.matrixSize()
	p.weighted = true
	for _, field := range fields {
		if p.cells == rows*columns {
			return fmt.Errorf("more cells than a matrix of %d by %d has", rows, columns)
		}
		w, err := p.weigher.parse(field)
		if err == nil {
			err = p.weigher.check(w)
		}
		if err != nil {
			return err
		}
		if w != 0 {
			p.add(key(p.cells/columns+1), key(p.firstMode+p.cells%columns+1), w, oneWay)
		}
		p.cells++
	}
	return nil
}

func (p *pajekReader) endSection() error {
	if rows, columns := p.matrixSize(); p.section == "matrix" && p.cells < rows*columns {
		return fmt.Errorf("the matrix has %d of its %d by %d cells; the file may be cut short", p.cells, rows, columns)
	}
	return nil
}

// nameVertices declares the vertices, under their names if those are distinct.
func (p *pajekReader) nameVertices() error {
	if err := checkDeclared(p.size, p.rows()+len(p.names)); err != nil {
		return err
	}
	nodes := make([]member, max(p.size, 0))
	for i := range nodes {
		v := key(i + 1)
		name, ok := p.names[v]
		if !ok {
			name = v
		}
		nodes[i] = member{id: v, name: name, side: int8(p.side(v))}
	}
	labels := p.enroll(nodes, p.firstMode > 0)
	for _, k := range p.blocks {
		for i, v := range k.ends {
			k.ends[i] = labels[v-1]
		}
	}
	return nil
}
