package input

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"
)

// A hifReader reads the Hypergraph Interchange Format, one record at a time.
type hifReader struct {
	*builder
	decoder    *json.Decoder
	budget     *budget
	weigher    weigher
	breaks     []int64 // offsets of the line ends that the decoder has yet to pass
	passed     int
	incidences bool
}

type hifRecord struct {
	Node, Edge, Weight json.RawMessage
	Attrs              json.RawMessage
}

func (r *reading) readHIF(t *text) (*Data, error) {
	h := &hifReader{builder: r.newBuilder(), weigher: r.weigher(numberStyle{})}
	if err := h.expectHypergraph(); err != nil {
		return nil, err
	}
	in, offset := t.from(0), int64(0)
	h.budget = &budget{r: readerFunc(func(p []byte) (int, error) {
		n, err := in.Read(p)
		for i, c := range p[:n] {
			if c == '\n' {
				h.breaks = append(h.breaks, offset+int64(i))
			}
		}
		offset += int64(n)
		return n, err
	})}
	h.decoder = json.NewDecoder(h.budget)
	if err := h.readObject(); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			err = fmt.Errorf("bad JSON here or just below, %w; mend it, or export the file again", syntax)
		}
		return nil, at(h.line(), "", unexpectedEnd(err))
	}
	if !h.incidences {
		return nil, errors.New(`this is JSON with no "incidences", and the only JSON that is read is HIF; save the network as CSV or GraphML`)
	}
	if err := h.expectWeights(h.weighted); err != nil {
		return nil, err
	}
	return h.finish()
}

// line returns the decoder's line, and starts a new value's budget.
func (h *hifReader) line() int {
	h.budget.spent = 0
	for offset := h.decoder.InputOffset(); len(h.breaks) > 0 && h.breaks[0] < offset; h.breaks = h.breaks[1:] {
		h.passed++
	}
	return h.passed + 1
}

// within calls read for each item between a pair of brackets.
func (h *hifReader) within(open json.Delim, what string, read func() error) error {
	if token, err := h.decoder.Token(); err != nil {
		return err
	} else if token != open {
		return errors.New("expected " + what)
	}
	for h.decoder.More() {
		h.line()
		if err := read(); err != nil {
			return err
		}
	}
	_, err := h.decoder.Token()
	return err
}

func (h *hifReader) readObject() error {
	if err := h.within('{', "HIF's JSON object", h.readMember); err != nil {
		return err
	}
	if _, err := h.decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("more follows the JSON object, and the only JSON that is read is HIF; keep one hypergraph in a file")
	}
	return nil
}

func (h *hifReader) readMember() error {
	name, err := h.decoder.Token()
	if err != nil {
		return err
	}
	if name == "incidences" || name == "nodes" || name == "edges" {
		h.incidences = h.incidences || name == "incidences"
		return h.within('[', fmt.Sprint("a list of ", name), func() error {
			var record hifRecord
			err := h.decoder.Decode(&record)
			if _, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
				return fmt.Errorf("each of HIF's %s is an object", name)
			} else if err != nil {
				return err
			}
			return h.addRecord(name, record)
		})
	}
	var value json.RawMessage
	if err := h.decoder.Decode(&value); err != nil || name != "network-type" || string(value) != `"directed"` {
		return err
	}
	if h.Kind == "" {
		return errors.New("the hypergraph is directed, and no model keeps heads and tails apart; --kind hypergraph ignores them")
	}
	h.notef("ignored the directions of the incidences")
	return nil
}

func (h *hifReader) addRecord(list json.Token, record hifRecord) error {
	var ends [2]key
	for side, id := range []json.RawMessage{record.Node, record.Edge} {
		if list == "nodes" && side == right || list == "edges" && side == left {
			continue
		}
		label, ok := jsonLabel(id)
		if !ok {
			return fmt.Errorf("one of the %s has no %q that is a string or a number, and the only JSON that is read is HIF", list, [...]string{"node", "edge"}[side])
		}
		var err error
		if ends[side], err = h.key(label); err != nil {
			return at(h.line(), label, err)
		}
		if list != "incidences" {
			h.declare(side, ends[side])
			return nil
		}
	}
	value, weight := record.Weight, 1.0
	if name := cmp.Or(h.Weight, "weight"); !h.derivesWeights() && (value == nil || name != "weight") {
		var attrs map[string]json.RawMessage
		_ = json.Unmarshal(record.Attrs, &attrs) // anything but an object has no weight
		value = attrs[name]
	}
	if value != nil && string(value) != "null" && !h.derivesWeights() {
		var err error
		if weight, err = h.weigher.weigh(value); err != nil {
			return err
		}
		h.weighted = h.weighted || weight != 1 || h.Model.Weighted() || h.Weight != ""
	}
	h.add(ends[left], ends[right], weight, unstated)
	return nil
}

func jsonLabel(id json.RawMessage) ([]byte, bool) {
	if !utf8.Valid(id) { // decoding would hide that from the builder
		return id, true
	}
	var s string
	if len(id) > 0 && id[0] == '"' && json.Unmarshal(id, &s) == nil {
		return []byte(s), true
	}
	return id, isNumber(string(id))
}
