package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/canonet/canonet/pkg/model"
)

// readAhead makes a read of an object store worth its request.
const readAhead = 4 << 20

func (r *reading) read(src io.Reader) (*Data, error) {
	file := randomAccess(src)
	size := 64 << 10
	if file != nil {
		size = int(min(max(file.Size(), 4096), readAhead))
	}
	in := bufio.NewReaderSize(r.watch(src), size)
	for range 2 { // a download may have been compressed again on its way
		inner, err := decompress(in)
		if err != nil {
			return nil, err
		} else if inner != nil {
			in, file = inner, nil
		}
	}
	head := peek(in)
	if isParquet(head) {
		return r.readParquetStream(in, file)
	}
	if err := refuseForeign(head); err != nil {
		return nil, err
	}
	t, err := r.decode(in)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(t.head)) == 0 && t.rest == nil {
		return nil, fmt.Errorf("%w: the input is empty", errNoEdges)
	}
	return r.readText(t)
}

func (r *reading) readText(t *text) (*Data, error) {
	var (
		s   *sample
		err error
	)
	if r.Format == "auto" {
		if r.Format, err = markedFormat(t.head); err != nil {
			return nil, err
		}
	}
	switch r.Format {
	case "", "edges", "matrix", "degrees", "params":
		s = sampleTable(t, r.Format == "" && r.Kind == model.Hypergraph && r.Columns == "")
	case "hyperedges":
		s = sampleTable(t, true)
	case "konect":
		s = sampleWith(t, spaces)
	}
	if s != nil && len(s.rows) == 0 {
		return nil, s.noRows()
	}
	if r.Format == "" {
		if r.Format, err = r.tableFormat(s); err != nil {
			return nil, err
		}
	}
	if r.Columns != "" && r.Format != "edges" && r.Format != "konect" {
		return nil, fmt.Errorf("--columns is for edge lists, and the format is %s", r.Format)
	}
	switch r.Format {
	case "edges":
		return r.readEdges(s)
	case "konect":
		return r.readKONECT(s)
	case "matrix":
		return r.readMatrix(s)
	case "hyperedges":
		return r.readHyperedges(s)
	case "degrees", "params":
		return r.readNodeTable(s)
	case "mtx":
		return r.readMatrixMarket(t)
	case "pajek":
		return r.readPajek(t)
	case "gml":
		return r.readGML(t)
	case "graphml":
		return r.readGraphML(t)
	case "gexf":
		return r.readGEXF(t)
	case "hif":
		return r.readHIF(t)
	}
	return nil, errors.New("this is not a Parquet file; leave out --format to have it recognized")
}

const (
	anyComments = `^\s*(?:[#%].*\n\s*)*`
	xmlProlog   = `^\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)\s*)*`
)

// signatures lists the text formats that mark themselves. Those with a problem
// are not read, and would otherwise pass for tables.
var signatures = []struct {
	pattern         *regexp.Regexp
	format, problem string
}{
	{pattern: regexp.MustCompile(`^\s*%%? ?(?i:MatrixMarket)\b`), format: "mtx"},
	{pattern: regexp.MustCompile(`^\s*%[ \t]*(?i:sym|asym|bip)(?:[ \t]+\w+)?[ \t]*\n`), format: "konect"},
	{pattern: regexp.MustCompile(anyComments + `(?i:\*\s*vertices\s+\d|\*network\b)`), format: "pajek"},
	{pattern: regexp.MustCompile(`^\s*(?:#.*\n\s*|\w+\s+(?:"[^"]*"|[\d.]+)\s+)*(?i:graph)\s*\[`), format: "gml"},
	{pattern: regexp.MustCompile(`(?s)` + xmlProlog + `<(?:\w+:)?graphml[\s>]`), format: "graphml"},
	{pattern: regexp.MustCompile(`(?s)` + xmlProlog + `<(?:\w+:)?gexf[\s>]`), format: "gexf"},
	{pattern: regexp.MustCompile(`^\s*\{\s*"[^"]*"\s*:`), format: "hif"},
	{pattern: regexp.MustCompile(`^\s*(?i:<!DOCTYPE html|<html[\s>])`), problem: "a web page; download the raw file"},
	{pattern: regexp.MustCompile(`^\s*<\?xml\s`), problem: "XML, but neither GraphML nor GEXF; save it as one of them, or as CSV"},
	{pattern: regexp.MustCompile(`^\s*\[\s*[\[{]`), problem: "a JSON array, and the only JSON that is read is HIF; save the edges as CSV"},
	{pattern: regexp.MustCompile(`^\s*(?://.*\n\s*)*(?:strict\s+)?(?:di)?graph(?:\s+\w+|\s+"[^"]*")?\s*\{`), problem: "a Graphviz file; convert it with gv2gml"},
	{pattern: regexp.MustCompile(`^\s*(?i:dl[\s,]+n[rc]?\s*=)`), problem: "a UCINET DL file; export it as Pajek"},
	{pattern: regexp.MustCompile(`^\s*nodedef>`), problem: "a GDF file; export it as GEXF"},
	{pattern: regexp.MustCompile(`^\s*(?:c(?: .*)?\n\s*)*p +[a-z]+ +\d+ +\d+\s*\n`), problem: "a DIMACS file; keep only its edge lines, and use --columns 2,3"},
}

// markedFormat returns the format that head announces, or "" for a table.
func markedFormat(head []byte) (string, error) {
	for _, s := range signatures {
		if s.pattern.Match(head[:min(len(head), chunkSize)]) {
			if s.problem != "" {
				return "", errors.New("this is " + s.problem)
			}
			return s.format, nil
		}
	}
	return "", nil
}

// tableFormat tells the formats that are plain tables apart.
func (r *reading) tableFormat(s *sample) (string, error) {
	h := r.edgeHeading(s)
	if r.Columns != "" || h.header.fields != nil && !h.guessed {
		return "edges", nil
	}
	var format string
	if _, ok := s.findHeader(func(names []string) bool { format = nodeTableFormat(names); return format != "" }); ok {
		return format, nil
	}
	if is, err := s.isMatrix(); is || err != nil {
		return "matrix", err
	}
	if r.Kind != model.Hypergraph || h.guessed && width(h.body) == 2 {
		return "edges", nil
	}
	if slices.ContainsFunc(s.rows, func(r row) bool { return filled(r.fields) != 2 }) {
		return "hyperedges", nil
	}
	return "", at(s.rows[0].line, s.rows[0].raw, errors.New("each row could be a hyperedge of two nodes (--format hyperedges), "+
		"or a node and its hyperedge (--format edges); choose one"))
}
