package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/canonet/canonet/pkg/model"
)

// A graphMLReader reads GraphML. Nested graphs are flattened.
type graphMLReader struct {
	*document
	keys     map[string]string // the names of attributes, by id
	defaults [][2]string       // the nodes' attributes that have one
}

func (r *reading) readGraphML(t *text) (*Data, error) {
	g := &graphMLReader{document: r.newDocument(), keys: map[string]string{}}
	if err := walkXML(t, "graphml", func(x *xmlReader, e element) error {
		switch e.Name.Local {
		case "key":
			return g.readKey(x, e)
		case "graph":
			if err := g.startGraph(); err != nil {
				return err
			}
			return g.readGraph(x, e)
		}
		return nil
	}); err != nil {
		return nil, err
	}
	// Ids are GraphML's labels, unless the writer made them up: n0, n1 and so on.
	if slices.ContainsFunc(g.members, func(m member) bool {
		number, ok := strings.CutPrefix(g.label(m.id), "n")
		_, plain := plainInt(number)
		return !ok || !plain
	}) {
		for i := range g.members {
			g.members[i].name = noName
		}
	}
	return g.build(unstated)
}

func (g *graphMLReader) readKey(x *xmlReader, e element) error {
	name, of := cmp.Or(e.attr("attr.name"), e.attr("id")), cmp.Or(e.attr("for"), "all")
	g.keys[e.attr("id")] = name
	return x.children(func(e element) error {
		if e.Name.Local != "default" {
			return nil
		}
		value, err := x.text()
		if err == nil && (of == "node" || of == "all") && isSideAttribute(name) {
			g.defaults = append(g.defaults[:min(len(g.defaults), 2)], [2]string{name, value})
		}
		if err != nil || of != "edge" && of != "all" {
			return err
		}
		a, err := g.attribute(name)
		if err == nil {
			a.fallback = value
		}
		return err
	})
}

// content reads an element's children, and gives its data to describe.
func (g *graphMLReader) content(x *xmlReader, describe func(name, value string) error, other func(element) error) error {
	return x.children(func(e element) error {
		switch e.Name.Local {
		case "data":
			value, err := x.text()
			if err != nil {
				return err
			}
			return describe(cmp.Or(g.keys[e.attr("key")], e.attr("key")), value)
		case "graph":
			return g.readGraph(x, e)
		case "hyperedge":
			return errors.New("hyperedges are not read from GraphML; save them as HIF, or one to a line")
		}
		if other == nil {
			return nil
		}
		return other(e)
	})
}

func (g *graphMLReader) readGraph(x *xmlReader, graph element) error {
	usual, err := statedDirection(graph.attr("edgedefault"))
	if err != nil {
		return err
	}
	return g.content(x, func(name, value string) error {
		if name == "kind" && model.Kind(value).TwoSided() { // as exports have it
			g.stated = model.Kind(value)
		}
		return nil
	}, func(e element) error {
		switch e.Name.Local {
		case "node":
			return g.readNode(x, e)
		case "edge":
			direction, ok := parseTruth(e.attr("directed"))
			if !ok && e.attr("directed") != "" {
				return fmt.Errorf("directed is %s; it must be true or false", quote(e.attr("directed")))
			}
			if err := g.addLink(e.attr("source"), e.attr("target"), x.line(), cmp.Or(direction, usual)); err != nil {
				return err
			}
			edge := len(g.links) - 1
			return g.content(x, func(name, value string) error { return g.describeLink(edge, name, value) }, nil)
		}
		return nil
	})
}

func statedDirection(word string) (direction, error) {
	d := parseDirection([]byte(strings.TrimSpace(word)))
	if d == unstated && word != "" {
		return d, fmt.Errorf("the edges' type %s is neither directed nor undirected", quote(word))
	}
	return d, nil
}

func (g *graphMLReader) readNode(x *xmlReader, e element) error {
	node, err := g.addNode(e.attr("id"))
	if err != nil {
		return err
	}
	err = g.content(x, func(name, value string) error {
		g.describeNode(node, name, value)
		if strings.EqualFold(name, "name") || strings.EqualFold(name, "label") && g.members[node].name == noName {
			return g.setName(node, value)
		}
		return nil
	}, nil)
	for _, pair := range g.defaults {
		g.describeNode(node, pair[0], pair[1])
	}
	return err
}
