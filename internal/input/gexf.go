package input

import "cmp"

// A gexfReader reads Gephi's GEXF, versions 1.0 to 1.3. Nested nodes are
// flattened, and time is ignored.
type gexfReader struct {
	*document
	titles map[[2]string]string // of attributes, by class and id
	usual  direction
}

func (r *reading) readGEXF(t *text) (*Data, error) {
	g := &gexfReader{document: r.newDocument(), titles: map[[2]string]string{}}
	if err := walkXML(t, "gexf", func(x *xmlReader, e element) (err error) {
		if e.Name.Local != "graph" {
			return nil
		}
		if err := g.startGraph(); err != nil {
			return err
		}
		if e.attr("mode") == "dynamic" {
			r.notef("the graph changes over time; took every edge that it ever has")
		}
		if g.usual, err = statedDirection(e.attr("defaultedgetype")); err != nil {
			return err
		}
		return x.children(func(e element) error { return g.readPart(x, e) })
	}); err != nil {
		return nil, err
	}
	if a := g.byName["weight"]; a != nil && a.fallback == "" {
		a.fallback = "1" // Gephi leaves it out
	}
	return g.build(g.usual)
}

func (g *gexfReader) readPart(x *xmlReader, e element) error {
	switch e.Name.Local {
	case "attributes":
		return x.children(func(a element) error { return g.readAttribute(x, e.attr("class"), a) })
	case "nodes", "edges":
		return x.children(func(e element) error { return g.readPart(x, e) })
	case "node":
		node, err := g.addNode(e.attr("id"))
		if err == nil {
			err = g.setName(node, e.attr("label"))
		}
		if err != nil {
			return err
		}
		return g.readValues(x, "node", func(name, value string) error {
			g.describeNode(node, name, value)
			return nil
		})
	case "edge":
		return g.readEdge(x, e)
	}
	return nil
}

func (g *gexfReader) readAttribute(x *xmlReader, class string, e element) error {
	title := cmp.Or(e.attr("title"), e.attr("id"))
	g.titles[[2]string{class, e.attr("id")}] = title
	return x.children(func(e element) error {
		if class != "edge" || e.Name.Local != "default" {
			return nil
		}
		a, err := g.attribute(title)
		if err == nil {
			a.fallback, err = x.text()
		}
		return err
	})
}

func (g *gexfReader) readEdge(x *xmlReader, e element) error {
	direction, err := statedDirection(e.attr("type"))
	if err == nil {
		err = g.addLink(e.attr("source"), e.attr("target"), x.line(), direction)
	}
	edge := len(g.links) - 1
	if weight := e.attr("weight"); err == nil && weight != "" {
		err = g.describeLink(edge, "weight", weight)
	}
	if err != nil {
		return err
	}
	return g.readValues(x, "edge", func(name, value string) error { return g.describeLink(edge, name, value) })
}

func (g *gexfReader) readValues(x *xmlReader, class string, describe func(name, value string) error) error {
	return x.children(func(e element) error {
		if e.Name.Local != "attvalues" {
			return g.readPart(x, e)
		}
		return x.children(func(v element) error {
			id := cmp.Or(v.attr("for"), v.attr("id"))
			return describe(cmp.Or(g.titles[[2]string{class, id}], id), v.attr("value"))
		})
	})
}
