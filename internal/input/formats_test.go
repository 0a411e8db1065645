package input_test

import (
	"strings"
	"testing"
)

const banner = "%%MatrixMarket matrix "

var marketCases = []reading{
	{banner + "coordinate pattern symmetric / % c / 4 4 2 / 2 1 / 3 2", "", "undirected [1|2|3|4] 1-2 2-3"},
	{banner + "coordinate integer symmetric / 2 2 2 / 2 1 5 / 1 1 3", "enhanced directed", "directed [1|2] 1-2:5 2-1:5"},
	{banner + "coordinate integer symmetric / 2 2 2 / 2 1 5 / 1 1 3", "enhanced bipartite", "bipartite [1|2][1|2] 1-1:3 1-2:5 2-1:5"},
	{banner + "coordinate REAL General / 2 2 2 / 2 1 5e0 / 1 2 5", "enhanced", "directed [1|2] 1-2:5 2-1:5"},
	{banner + "coordinate real general / 2 2 2 / 2 1 5 / 1 2 5", "enhanced undirected", "undirected [1|2] 1-2:5"},
	{banner + "coordinate pattern general / 2 3 1 / 1 1", "", "bipartite [1|2][1|2|3] 1-1"},
	{banner + "array real general / 2 3 / 1 / 2 / 0 / 0 / 3 / 0", "enhanced", "bipartite [1|2][1|2|3] 1-1:1 1-3:3 2-1:2"},
	{banner + "array integer symmetric / 3 3 / 0 / 2 / 3 / 0 / 4 / 0", "enhanced", "undirected [1|2|3] 1-2:2 1-3:3 2-3:4"},
	{banner + "coordinate pattern general / 2 2 2 / 1 2", "", "error ! cut short"},
	{banner + "coordinate pattern general / 2 2 1 / 1 2 / 2 1", "", "error ! line 4"},
	{banner + "coordinate pattern general / 2 2 1 / 0 1", "", "error ! line 3 ! from 1"},
	{"%%MatrixMarket\u00a0matrix coordinate pattern general / 2 2 1 / 1 2", "", "directed [1|2] 1-2"},
	{banner + "coordinate complex general / 2 2 1 / 1 2 1 1", "", "error ! complex"},
	{banner + "coordinate pattern general / 1000000000000 1000000000000 1 / 1 2", "", "error ! line 2 ! limit"},
	{banner + "coordinate pattern general / 400000000 400000000 1 / 1 2", "", "error ! limit"},
}

var konectCases = []reading{
	{"% bip unweighted / % 2 2 3 / 1 1  / 2 1 ", "", "bipartite [1|2][1|2|3] 1-1 2-1"},
	{"% asym posweighted / 1 2 3 1999 / 2 1 4 2000", "enhanced", "directed [1|2] 1-2:3 2-1:4"},
	{"% asym unweighted / 1 2 / 2 1", "undirected", "undirected [1|2] 1-2"},
	{"% sym positive / 1 2 / 1 2 / 2 3", "enhanced", "undirected [1|2|3] 1-2:2 2-3:1"},
	{"% sym unweighted / % 3 2 2 / 1 2", "", "undirected [1|2] 1-2 ! declares 3 rows"},
	{"% sym unweighted / % 1 2 2 / 5 6", "", "undirected [5|6] 5-6 ! outside"},
	{"% sym dynamic / 1 2 +1 5", "", "error ! over time"},
	{"% sym unweighted / % 1 1000000000000 1000000000000 / 1 2", "", "error ! limit"},
	{"1 2", "format=konect", "error ! % sym"},
}

var pajekCases = []reading{
	{"% c / *vertices 3 / *arcs / 1 2 4 / 2 1", "enhanced", "directed [1|2|3] 1-2:4 2-1:1"},
	{"*Vertices 3 / *Arcslist / 1 2 3 / *Edges / 2 3", "", "directed [1|2|3] 1-2 1-3 2-3 3-2 ! mixes"},
	{`*Vertices 2 / 1 "x" / 2 "x" / *Edges / 1 2`, "", `undirected [1|2] 1-2 ! two are named "x"`},
	{`*Vertices 2 / 1 "2" / *Edges / 1 2`, "", "undirected [1|2] 1-2"},
	{`*Vertices 4 2 / 1 "a" / 2 "b" / 3 "a" / 4 "y" / *Edges / 3 1 / 2 3`, "", "bipartite [a|b][a|y] a-a b-a"},
	{"*Vertices 3 1 / *Matrix / 0 7", "enhanced", "bipartite [1][2|3] 1-3:7"},
	{"*Vertices 2 / *Matrix / 0 1 / 0 0 / *Partition p / *Vertices 2 / 1 / 1", "", "directed [1|2] 1-2 ! *partition"},
	{"*Vertices 3 / *Edges / 1 2", "bipartite", "bipartite [1|3][2] 1-2 ! on the left"},
	{"*Vertices 3 / *Edges / 1 2 / 2 3", "bipartite", "error ! both a source and a target"},
	{"*Vertices 3 1 / *Edges / 2 3", "", "error ! line 3 ! same mode"},
	{"*Vertices 2 / *Edges / 1 3", "", "error ! line 3"},
	{"*Vertices 2 / *Edges / 1 2", "enhanced", "error ! has none"},
	{"*Vertices 2 / *Matrix / 0 1", "", "error ! cut short"},
	{"*Vertices 2 / *Edges / 1 2 / *Vertices 2", "", "error ! second network"},
	{"*Vertices 1000000000000 / *Edges / 1 2", "", "error ! limit"},
	{"*Vertices 400000000 / *Edges / 1 2", "", "error ! limit"},
	{"1 2", "format=pajek", "error ! --format edges"},
}

const gmlNodes = `graph [ node [ id 1 label "a" bipartite 1 ] node [ id 2 label "R&D &amp; b" bipartite 0 ] `

var gmlCases = []reading{
	{gmlNodes + "edge [ source 1 target 2 ] directed 1 ]", "", "directed [R&D & b|a] a-R&D & b ! --kind bipartite"},
	{gmlNodes + "edge [ source 1 target 2 ] ]", "bipartite", "bipartite [R&D & b][a] R&D & b-a"},
	{gmlNodes + "edge [ source 1 target 2 id 5 calls 3 ] ]", "enhanced", `undirected [R&D & b|a] R&D & b-a:3 ! "calls"`},
	{`graph[node[id 1 label "x"]node[id 2 label "x"]node[id 3 label "y"]edge[source 1 target 2]]`, "", "undirected [1|2|3] 1-2 ! ids as labels"},
	{gmlNodes + "edge [ source 1 target 2 weight 1 ] / edge [ source 1 target 2 ] ]", "enhanced", "error ! line 2 ! empty"},
	{gmlNodes + " / edge [ source 1 target 9 ] ]", "", `error ! line 2 ! "9"`},
	{gmlNodes + "node [ id 1 ] ]", "", "error ! two nodes"},
	{gmlNodes + "edge [ source 1 target 2 ]", "", "error ! cut short"},
	{"graph [ " + strings.Repeat("a [ ", 300), "", "error ! deeper"},
	{gmlNodes + "edge [ source 1 target 2 ] ]", "columns=1,2", "error ! --columns"},
}

const graphMLNodes = `<node id="a"/><node id="b"/><node id="c"/>`

var graphMLCases = []reading{
	{`<graphml><graph edgedefault="directed"><edge source="b" target="a"/>` + graphMLNodes + `</graph></graphml>`, "", "directed [a|b|c] b-a"},
	{`<graphml><graph edgedefault="directed">` + graphMLNodes + `<edge source="b" target="a"/><edge source="b" target="c" directed="false"/></graph></graphml>`, "", "directed [a|b|c] b-a b-c c-b"},
	{`<graphml><key id="v" for="node" attr.name="name"/><graph><node id="n0"><data key="v">x</data></node><node id="n1"><data key="v">y</data></node><edge source="n0" target="n1"/></graph></graphml>`, "", "undirected [x|y] x-y"},
	{`<graphml><graph><node id="a"><data key="name">x</data><graph><node id="b"><data key="name">y</data></node></graph></node><edge source="a" target="b"/></graph></graphml>`, "", "undirected [a|b] a-b"},
	{"<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><node id='\xe9'/><node id='b'/><edge source='\xe9' target='b'/></graph></graphml>", "", "undirected [b|é] b-é"},
	{"<graphml><graph> / <node id='\xe9'/></graph></graphml>", "", "error ! line 2 ! --encoding"},
	{`<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><graphml><graph><node id="&b;"/></graph></graphml>`, "", "error ! entities are not expanded"},
	{`<!DOCTYPE graphml [<!ENTITY e SYSTEM "testdata/same/edges.csv">]><graphml><graph><node id="&e;"/></graph></graphml>`, "", "error ! entities are not expanded"},
	{`<graphml><graph>` + graphMLNodes + `<hyperedge/></graph></graphml>`, "", "error ! HIF"},
	{`<graphml><graph/><graph/></graphml>`, "", "error ! second graph"},
	{`<graphml><graph>` + graphMLNodes, "", "error ! cut short"},
	{`<graphml>` + strings.Repeat("<a>", 300), "", "error ! deeper"},
}

const gexfStart = `<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="0" title="duration"><default>4</default></attribute>` +
	`<attribute id="1" title="count"/></attributes><attributes class="node"><attribute id="0" title="age"/></attributes>` +
	`<nodes><node id="1" label="a"/><node id="2" label="b"/></nodes><edges>`

const gexfEdges = gexfStart + `<edge source="1" target="2"><attvalues><attvalue for="0" value="20"/><attvalue for="1" value="1"/></attvalues></edge>` +
	`<edge source="2" target="1"/></edges></graph></gexf>`

var gexfCases = []reading{
	{gexfEdges, "enhanced weight=duration", "directed [a|b] a-b:20 b-a:4"},
	{gexfEdges, "enhanced", `error ! "duration", "count"`},
	{gexfEdges, "format=graphml", "error ! expected <graphml>"},
	{gexfStart + `<edge source="2" target="1" type="undirected"/></edges></graph></gexf>`, "", "undirected [a|b] a-b"},
	{gexfStart + `<edge source="2" target="1"><attvalues><attvalue for="1" value="1" start="1"/><attvalue for="1" value="2" start="2"/></attvalues></edge></edges></graph></gexf>`, "enhanced", "error ! several values"},
}

var hifCases = []reading{
	{`{"incidences": [{"edge": 1, "node": "a"}, {"edge": "1", "node": "\u00e9"}], "nodes": [{"node": "z"}], "edges": [{"edge": 2}], "metadata": {"x": [1]}}`, "", "hypergraph [a|z|é][1|2] a-1 é-1"},
	{`{"incidences": [{"edge": 1, "node": 1, "weight": 2.5}]}`, "bipartite continuous", "bipartite [1][1] 1-1:2.5"},
	{`{"network-type": "directed", "incidences": [{"edge": 1, "node": 1, "direction": "head"}]}`, "", "error ! --kind hypergraph"},
	{`{"network-type": "directed", "incidences": [{"edge": 1, "node": 1, "direction": "head"}]}`, "hypergraph", "hypergraph [1][1] 1-1 ! directions"},
	{`{"incidences": [ / {"edge": 1, "node": 1}, / {"edge": 1}]}`, "", `error ! line 3 ! "node"`},
	{"{\"incidences\": [{\"edge\": 1, \"node\": \"\xe9\"}]}", "", "error ! --encoding"},
	{`{"incidences": [{"edge": 1, "node": 1}`, "", "error ! cut short"},
	{`{"directed": false, "links": []}`, "", "error ! HIF"},
	{`{"metadata": ` + strings.Repeat("[", 20000), "", "error ! depth"},
}

func TestMatrixMarket(t *testing.T) { check(t, marketCases) }
func TestKONECT(t *testing.T)       { check(t, konectCases) }
func TestPajek(t *testing.T)        { check(t, pajekCases) }
func TestGML(t *testing.T)          { check(t, gmlCases) }
func TestGraphML(t *testing.T)      { check(t, graphMLCases) }
func TestGEXF(t *testing.T)         { check(t, gexfCases) }
func TestHIF(t *testing.T)          { check(t, hifCases) }

func TestForeignFilesAreNamed(t *testing.T) {
	check(t, []reading{
		{"PK\x03\x04\x14\x00", "", "error ! workbook ! CSV"},
		{"\xd0\xcf\x11\xe0\xa1\xb1", "format=edges", "error ! Excel"},
		{"\xfd7zXZ\x00\x00", "", "error ! xz -dc"},
		{"\x01\x02\x00\x00\x07\x09", "", "error ! binary file"},
		{"a\x00 \x00b\x00", "", "error ! --encoding utf-16le"},
		{"a\x00 \x00b\x00", "encoding=UTF-16LE", "undirected [a|b] a-b"},
		{"a b / b Zo\xeb", "", "error ! line 2 ! --encoding"},
		{"a b / b Zo\xeb", "encoding=utf-8", "error ! line 2"},
		{"a b", "encoding=klingon", "error ! unknown encoding"},
		{"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x4b", "", "error ! cut short"},
		{"<!DOCTYPE html> / <html lang=en>", "", "error ! web page"},
		{"digraph G { / a -> b / }", "", "error ! Graphviz"},
		{"c comment / p edge 2 1 / e 1 2", "", "error ! DIMACS"},
		{"PAR1 F2R / F2R GNAQ", "", "undirected [F2R|GNAQ|PAR1] F2R-GNAQ F2R-PAR1"},
		{"a b", "format=parquet", "error ! not a Parquet file"},
		{"a " + strings.Repeat("b", 70000), "", "error ! 64 KiB"},
	})
}
