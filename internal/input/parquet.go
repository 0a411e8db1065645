package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/canonet/canonet/pkg/model"
)

// A sizedFile can be read at any offset.
type sizedFile interface {
	io.ReaderAt
	Size() int64
}

// randomAccess returns src as a sizedFile, or nil if it is a mere stream.
func randomAccess(src io.Reader) sizedFile {
	switch src := src.(type) {
	case sizedFile:
		return src
	case *os.File:
		if info, err := src.Stat(); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(src, 0, info.Size())
		}
	}
	return nil
}

// isParquet looks past the magic, as PAR1 is also a gene that may start an edge list.
func isParquet(head []byte) bool {
	return len(head) > 4 && (string(head[:4]) == "PAR1" || string(head[:4]) == "PARE") &&
		bytes.ContainsFunc(head[4:], func(c rune) bool { return c < '\t' || c == 0x15 })
}

// readParquetStream reads file, or if that is nil all of in: Parquet's index is at its end.
func (r *reading) readParquetStream(in io.Reader, file sizedFile) (*Data, error) {
	if file == nil {
		data, err := io.ReadAll(in)
		if err != nil {
			return nil, err
		}
		file = bytes.NewReader(data)
	}
	p := &parquetReader{reading: r}
	if err := p.readFile(file); err != nil {
		return nil, err
	}
	return p.finish()
}

// A parquetReader reads one table from any number of files. It sees their values
// as text, so that they follow the rules of a CSV file with a header.
type parquetReader struct {
	*reading
	names   []string
	columns []int // those to read
	nodes   *nodeTable
	builder *builder
	edges   *edgeParser
}

func (p *parquetReader) readFile(file sizedFile) (err error) {
	t, err := p.openParquet(file)
	if err != nil {
		return err
	}
	if t.file.NumRows() == 0 {
		return nil // Spark writes empty parts
	}
	if p.names == nil {
		p.names = t.names
		if err := p.start(t); err != nil {
			return err
		}
	} else if !slices.Equal(p.names, t.names) {
		return fmt.Errorf("has the columns %s, and an earlier part has %s", list(t.names), list(p.names))
	}
	return inRows(t.scan(p.columns, p.addRows))
}

// inRows rewords an error's line as a row.
func inRows(err error) error {
	if e, ok := errors.AsType[*Error](err); ok && e.Line > 0 {
		return &Error{Text: e.Text, Problem: fmt.Sprintf("row %d: %s", e.Line, e.Problem)}
	}
	return err
}

// start settles what the table holds.
func (p *parquetReader) start(t *parquetTable) (err error) {
	if _, _, ok := namedEnds(p.names); p.Format == "auto" || p.Format == "parquet" {
		if p.Format = "parquet"; !ok && p.Columns == "" {
			p.Format = cmp.Or(nodeTableFormat(p.names), "parquet")
		}
	}
	switch p.Format {
	case "degrees", "params":
		return p.startNodes(t)
	case "edges", "parquet":
		return p.startEdges(t)
	}
	return fmt.Errorf("this is a Parquet file, not %s; leave out --format", p.Format)
}

func (p *parquetReader) startNodes(t *parquetTable) (err error) {
	// An earlier run's files say what their columns cannot.
	kind, _ := t.file.Lookup("canonet.kind")
	if model.Kind(kind) == model.Hypergraph {
		p.Kind = cmp.Or(p.Kind, model.Hypergraph)
	}
	if name, ours := t.file.Lookup("canonet.model"); ours && p.Format == "params" {
		if p.modelGiven && p.Model != model.Model(name) {
			return fmt.Errorf("these are parameters of the %s model, not %s; leave out --model", quote(name), p.Model)
		}
		p.Model, p.modelGiven = model.Model(name), true
		p.notef("params.parquet has no labels, so the nodes keep the earlier run's ids, which its nodes.parquet names")
	}
	if p.nodes, err = p.newNodeTable(p.names); err != nil {
		return err
	}
	p.columns = []int{p.nodes.label, p.nodes.side}
	for _, c := range p.nodes.columns {
		p.columns = append(p.columns, c.column)
	}
	return nil
}

func (p *parquetReader) startEdges(t *parquetTable) error {
	rows, err := t.sample()
	if err != nil {
		return err
	}
	l, err := p.edgeLayout(&sample{sep: ',', rows: rows}, heading{header: row{fields: p.names}, body: rows})
	if err != nil {
		return fmt.Errorf("%w (the columns are %s)", inRows(err), list(p.names))
	}
	p.builder, p.edges = p.newBuilder(), &edgeParser{layout: l}
	p.columns = []int{l.src, l.dst, l.weight, l.direction}
	l.header, l.most = nil, anyWidth // no row here repeats a header
	return p.builder.expectWeights(l.weight >= 0)
}

// addRows takes a batch of rows, of which the first has the given number.
func (p *parquetReader) addRows(first int, rows [][][]byte) error {
	var add func(*scanner) error
	if p.nodes != nil {
		add = p.nodes.addRow
	} else {
		p.edges.block, p.edges.labels = p.builder.newBlock(len(rows)), p.edges.labels[:0]
		add = p.edges.parseRecord
	}
	var s scanner
	for i, fields := range rows {
		s.line, s.fields = first+i, fields
		if err := add(&s); err != nil {
			return at(s.line, "", err)
		}
	}
	if p.nodes != nil {
		return nil
	}
	return p.builder.addBlock(&p.edges.block, p.edges.labels)
}

func (p *parquetReader) finish() (*Data, error) {
	switch {
	case p.nodes != nil:
		return p.nodes.finish()
	case p.builder != nil:
		return p.builder.finish()
	}
	return nil, fmt.Errorf("%w: the table has no rows", errNoEdges)
}
