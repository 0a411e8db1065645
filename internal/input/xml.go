package input

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// A budget keeps a decoder from gathering one value without bound.
type budget struct {
	r     io.Reader
	spent int // since the decoder last returned
}

func (b *budget) Read(p []byte) (int, error) {
	if b.spent > maxLine {
		return 0, errLongLine
	}
	n, err := b.r.Read(p[:min(len(p), chunkSize)])
	b.spent += n
	return n, err
}

// An xmlReader walks a document by recursive descent. encoding/xml neither
// fetches nor expands entities beyond XML's own five.
type xmlReader struct {
	decoder *xml.Decoder
	budget  *budget
	depth   int
}

type element struct{ xml.StartElement }

func (e element) attr(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}

// walkXML calls visit for the children of the root element, which must have the given name.
func walkXML(t *text, root string, visit func(*xmlReader, element) error) error {
	x := &xmlReader{budget: &budget{r: t.from(0)}}
	x.decoder = xml.NewDecoder(x.budget)
	x.decoder.CharsetReader = func(name string, in io.Reader) (io.Reader, error) {
		// A declaration of UTF-16 that could be read without decoding is wrong.
		if t.decoded || strings.HasPrefix(strings.ToLower(name), "utf") {
			return in, nil
		}
		enc, err := lookUpEncoding(name)
		if err != nil {
			return nil, err
		}
		return enc.NewDecoder().Reader(in), nil
	}
	found := false
	err := x.children(func(e element) error {
		if e.Name.Local != root {
			return fmt.Errorf("expected <%s>, and found %s; leave out --format to have it recognized", root, quote(e.Name.Local))
		}
		found = true
		return x.children(func(e element) error { return visit(x, e) })
	})
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return at(syntax.Line, "", explainXML(syntax.Msg))
	}
	if err == nil && !found {
		return fmt.Errorf("there is no <%s> element; leave out --format to have it recognized", root)
	}
	return at(x.line(), "", err)
}

func explainXML(fault string) error {
	remedy := "mend it, or export the file again"
	switch {
	case strings.Contains(fault, "UTF-8"):
		remedy = "name the encoding with --encoding, such as windows-1252"
	case strings.Contains(fault, "entity"):
		remedy = "entities are not expanded, so write the text itself, and & as &amp;"
	case strings.Contains(fault, "EOF"):
		remedy = "the file may be cut short"
	}
	return fmt.Errorf("bad XML, %s; %s", quote(fault), remedy)
}

func (x *xmlReader) line() int {
	line, _ := x.decoder.InputPos()
	return line
}

// walk reads to the end of the current element. It calls visit for each child,
// skips the child if visit does not read it, and gathers text if that is not nil.
func (x *xmlReader) walk(visit func(element) error, text *strings.Builder) error {
	for depth := x.depth; ; {
		x.budget.spent = 0
		token, err := x.decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil // the decoder reports open elements as a syntax error
		} else if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if x.depth++; x.depth > maxDepth {
				return errDeep
			}
			if x.depth == depth+1 && visit != nil {
				if err := visit(element{token}); err != nil {
					return err
				}
			}
		case xml.EndElement:
			if x.depth--; x.depth < depth {
				return nil
			}
		case xml.CharData:
			if text != nil && x.depth == depth {
				if text.Write(token); text.Len() > maxLine {
					return errLongLine
				}
			}
		}
	}
}

func (x *xmlReader) children(visit func(element) error) error { return x.walk(visit, nil) }

func (x *xmlReader) text() (string, error) {
	var text strings.Builder
	err := x.walk(nil, &text)
	return strings.TrimSpace(text.String()), err
}
