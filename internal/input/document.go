package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/canonet/canonet/pkg/model"
)

// A document collects a graph whose nodes and edges have attributes (GML,
// GraphML, GEXF). They may come in any order, so nothing is settled until the end.
type document struct {
	*builder
	members    []member
	index      map[key]int32 // of a member, by id
	sides      int           // members that have one
	declaring  bool          // some side came from an attribute that means nothing else
	links      []link
	attributes []*attribute // of edges
	byName     map[string]*attribute
	graphs     int
}

type link struct {
	src, dst  key // ids
	line      int
	direction direction
}

type attribute struct {
	name     string
	values   []string // by link, as far as the last that has one
	fallback string
	clash    int // the line of an edge that has two values
}

func (r *reading) newDocument() *document {
	return &document{builder: r.newBuilder(), index: map[key]int32{}, byName: map[string]*attribute{}}
}

func (d *document) startGraph() error {
	if d.graphs++; d.graphs > 1 {
		return errors.New("a second graph starts here; keep one in a file")
	}
	return nil
}

// addNode adds a node, and returns its index in members.
func (d *document) addNode(id string) (int, error) {
	if strings.TrimSpace(id) == "" {
		return 0, errors.New("a node has no id")
	}
	k, err := d.key([]byte(id))
	if err != nil {
		return 0, err
	}
	if _, twice := d.index[k]; twice {
		return 0, fmt.Errorf("two nodes have the id %s", quote(id))
	}
	d.index[k] = int32(len(d.members))
	d.members = append(d.members, member{id: k, name: noName, side: -1})
	return len(d.members) - 1, nil
}

func (d *document) setName(node int, name string) (err error) {
	if strings.TrimSpace(name) != "" {
		d.members[node].name, err = d.key([]byte(name))
	}
	return err
}

// isSideAttribute recognizes where NetworkX (bipartite) and igraph (type) keep a node's side.
func isSideAttribute(name string) bool {
	return strings.EqualFold(name, "bipartite") || strings.EqualFold(name, "side") || strings.EqualFold(name, "type")
}

func (d *document) describeNode(node int, name, value string) {
	m := &d.members[node]
	if !isSideAttribute(name) || m.side >= 0 {
		return
	}
	if side, ok := parseSide(strings.TrimSpace(value)); ok {
		m.side = int8(side)
		d.sides++
		d.declaring = d.declaring || strings.EqualFold(name, "bipartite")
	}
}

func parseSide(word string) (int, bool) {
	switch strings.ToLower(word) {
	case "left", "row", "node", "0", "0.0", "false":
		return left, true
	case "right", "column", "hyperedge", "edge", "1", "1.0", "true":
		return right, true
	}
	return 0, false
}

func (d *document) addLink(source, target string, line int, direction direction) error {
	if source == "" || target == "" {
		return errors.New("an edge lacks its source or its target")
	}
	src, err := d.key([]byte(source))
	if err != nil {
		return err
	}
	dst, err := d.key([]byte(target))
	d.links = append(d.links, link{src, dst, line, direction})
	return err
}

func (d *document) attribute(name string) (*attribute, error) {
	a := d.byName[name]
	if a == nil {
		if len(d.attributes) == maxAttributes {
			return nil, fmt.Errorf("the edges have more than the limit of %d attributes", maxAttributes)
		}
		a = &attribute{name: name}
		d.attributes, d.byName[name] = append(d.attributes, a), a
	}
	return a, nil
}

// describeLink sets an attribute of the edge at an index in links.
func (d *document) describeLink(edge int, name, value string) error {
	a, err := d.attribute(name)
	if err != nil {
		return err
	}
	a.values = append(a.values, make([]string, max(0, edge+1-len(a.values)))...)
	if value = strings.TrimSpace(value); a.values[edge] == "" {
		a.values[edge] = value
	} else if a.values[edge] != value && a.clash == 0 {
		a.clash = d.links[edge].line
	}
	return nil
}

func (d *document) weights() (*attribute, error) {
	used := slices.DeleteFunc(d.attributes, func(a *attribute) bool { return a.values == nil && a.fallback == "" })
	candidates := make([]candidate, len(used))
	for i, a := range used {
		candidates[i] = candidate{name: a.name, numeric: !slices.ContainsFunc(a.values, isText) && slices.ContainsFunc(a.values, isNumber)}
	}
	i, err := d.chooseWeight(candidates)
	switch {
	case err != nil:
		return nil, err
	case i < 0:
		return &attribute{fallback: "1"}, d.expectWeights(false)
	case used[i].clash > 0 && d.Model.Weighted():
		return nil, at(used[i].clash, "", fmt.Errorf("the edge has several values of %s, perhaps over time; keep one", quote(used[i].name)))
	}
	return used[i], d.expectWeights(true)
}

// build hands the graph to the builder. Edges that state no direction have the given one.
func (d *document) build(usual direction) (*Data, error) {
	if len(d.links) == 0 {
		return nil, errNoEdges
	}
	weights, err := d.weights()
	if err != nil {
		return nil, err
	}
	sided := d.sides == len(d.members) && (d.Kind.TwoSided() || d.stated.TwoSided())
	if !sided && d.declaring && d.Kind == "" {
		d.notef("the nodes have an attribute bipartite; --kind %s keeps their sides apart", model.Bipartite)
	}
	labels, weigher := d.enroll(d.members, sided), d.weigher(numberStyle{})
	for k, l := range d.links {
		var ends [2]int32
		for i, id := range []key{l.src, l.dst} {
			var ok bool
			if ends[i], ok = d.index[id]; !ok {
				return nil, at(l.line, "", fmt.Errorf("the edge names %s, which is no node's id; add the node", quote(d.label(id))))
			}
		}
		if a, b := d.members[ends[0]], d.members[ends[1]]; sided && a.side == b.side {
			return nil, at(l.line, "", fmt.Errorf("the edge joins %s and %s, which are on the same side", quote(d.label(a.id)), quote(d.label(b.id))))
		} else if sided && a.side == right && (d.Kind == "" || d.Kind.TwoSided()) {
			ends[0], ends[1] = ends[1], ends[0]
		}
		value := weights.fallback
		if k < len(weights.values) && weights.values[k] != "" {
			value = weights.values[k]
		}
		w, err := weigher.weigh([]byte(value))
		if err != nil {
			return nil, at(l.line, weights.name, err)
		}
		if l.direction == unstated {
			l.direction = usual
		}
		d.add(labels[ends[0]], labels[ends[1]], w, l.direction)
	}
	return d.finish()
}
