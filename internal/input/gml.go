package input

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
)

// A gmlReader reads Himsolt's Graph Modelling Language: keys, each with a number,
// a string or a bracketed list of more keys.
type gmlReader struct {
	*document
	in    *bufio.Reader
	line  int
	depth int
	usual direction
	buf   []byte
}

func (r *reading) readGML(t *text) (*Data, error) {
	g := &gmlReader{document: r.newDocument(), in: bufio.NewReader(t.from(0)), line: 1}
	err := g.list(nil, func(name string) error {
		if name != "graph" {
			return g.skip(name)
		}
		if err := g.startGraph(); err != nil {
			return err
		}
		return g.list(g.graphValue, g.graphList)
	})
	if err != nil {
		return nil, at(g.line, "", err)
	}
	if g.graphs == 0 {
		return nil, errors.New("this is not GML, which has graph [ … ]; leave out --format to have it recognized")
	}
	return g.build(g.usual)
}

func (g *gmlReader) graphValue(name, value string) error {
	if strings.EqualFold(name, "directed") {
		directed, ok := parseTruth(value)
		if !ok {
			return fmt.Errorf("directed is %s; it must be 0 or 1", quote(value))
		}
		g.usual = directed
	}
	return nil
}

func parseTruth(directed string) (direction, bool) {
	switch strings.ToLower(directed) {
	case "1", "true":
		return oneWay, true
	case "0", "false":
		return mutual, true
	}
	return unstated, false
}

func (g *gmlReader) graphList(name string) error {
	if name != "node" && name != "edge" {
		return g.skip(name)
	}
	line := g.line
	var others [][2]string
	own := map[string]string{}
	if err := g.list(func(key, value string) error {
		switch lower := strings.ToLower(key); lower {
		case "id", "label", "name", "source", "target", "directed":
			if _, twice := own[lower]; twice && (lower == "source" || lower == "target") && name == "edge" {
				return fmt.Errorf("an edge has two keys %s", lower)
			} else if !twice {
				own[lower] = value
			}
		default:
			others = append(others, [2]string{key, value})
		}
		return nil
	}, g.skip); err != nil {
		return err
	}
	if name == "node" {
		return at(line, "", g.node(own, others))
	}
	direction, _ := parseTruth(own["directed"]) // Gephi marks the edges of a mixed graph
	err := g.addLink(own["source"], own["target"], line, direction)
	for i := 0; err == nil && i < len(others); i++ {
		err = g.describeLink(len(g.links)-1, others[i][0], others[i][1])
	}
	return at(line, "", err)
}

func (g *gmlReader) node(own map[string]string, others [][2]string) error {
	node, err := g.addNode(own["id"])
	if err != nil {
		return err
	}
	for _, pair := range others {
		g.describeNode(node, pair[0], pair[1])
	}
	if own["label"] == "" {
		return g.setName(node, own["name"]) // as igraph writes it
	}
	return g.setName(node, own["label"])
}

func (g *gmlReader) skip(string) error { return g.list(nil, g.skip) }

// list reads keys up to the end of the current list. It gives value, unless that
// is nil, the plain ones, and calls sublist to read each list.
func (g *gmlReader) list(value func(key, value string) error, sublist func(key string) error) error {
	for {
		key, quoted, err := g.token()
		switch {
		case errors.Is(err, io.EOF) && g.depth == 0:
			return nil
		case err != nil:
			return unexpectedEnd(err)
		case key == "]" && !quoted && g.depth > 0:
			return nil
		case quoted || strings.IndexByte("[]0123456789+-.", key[0]) >= 0:
			return fmt.Errorf("expected a key, and found %s; quote a value that has spaces, and write &quot; for a quote inside it", quote(key))
		}
		v, quoted, err := g.token()
		switch {
		case err != nil:
			return unexpectedEnd(err)
		case v == "]" && !quoted:
			return fmt.Errorf("the key %s has no value; quote a value that has spaces", quote(key))
		case v == "[" && !quoted:
			if g.depth++; g.depth > maxDepth {
				return errDeep
			}
			err = sublist(strings.ToLower(key))
			g.depth--
		case value != nil:
			err = value(key, unescape(v))
		}
		if err != nil {
			return err
		}
	}
}

func unexpectedEnd(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file ends with a bracket or a quote left open; it may be cut short")
	}
	return err
}

// token returns a bracket, a word, or the inside of a string.
func (g *gmlReader) token() (token string, quoted bool, err error) {
	c, err := g.skipSpace()
	if err != nil || c == '[' || c == ']' {
		return string(rune(c)), false, err
	}
	if g.buf, quoted = g.buf[:0], c == '"'; !quoted {
		g.buf = append(g.buf, c)
	}
	for len(g.buf) <= maxLine {
		c, err := g.in.ReadByte()
		switch {
		case errors.Is(err, io.EOF) && !quoted:
			return string(g.buf), false, nil
		case errors.Is(err, io.EOF):
			return "", false, io.ErrUnexpectedEOF
		case err != nil:
			return "", false, err
		case quoted && c == '"':
			return string(g.buf), true, nil
		case !quoted && (c <= ' ' || c == '[' || c == ']' || c == '"'):
			return string(g.buf), false, g.in.UnreadByte()
		case c == '\n':
			g.line++
		}
		g.buf = append(g.buf, c)
	}
	return "", false, errLongLine
}

// skipSpace returns the next byte that is neither space nor in a comment.
func (g *gmlReader) skipSpace() (byte, error) {
	for comment := false; ; {
		c, err := g.in.ReadByte()
		switch {
		case err != nil:
			return 0, err
		case c == '\n':
			g.line++
			comment = false
		case c == '#':
			comment = true
		case c > ' ' && !comment:
			return c, nil
		}
	}
}
