package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"sync"
	"sync/atomic"
)

// readEdges reads an edge list in any dialect.
func (r *reading) readEdges(s *sample) (*Data, error) {
	h := r.edgeHeading(s)
	l, err := r.edgeLayout(s, h)
	if err != nil {
		return nil, err
	}
	b := r.newBuilder()
	if err := r.scanEdges(b, l, s.records(h.start())); err != nil {
		return nil, err
	}
	return b.finish()
}

// scanEdges parses chunks in parallel. They take turns, in the file's order, to
// hand their rows to the builder, so the first fault is the one reported.
func (r *reading) scanEdges(b *builder, l *layout, chunks *chunker) error {
	if err := b.expectWeights(l.weight >= 0); err != nil {
		return err
	}
	var (
		cutting         sync.Mutex
		last            = make(chan struct{}) // closed when the latest chunk has had its turn
		failed          atomic.Bool
		failure         error
		hidden, headers tally
	)
	close(last)
	inParallel(r.Threads, func(int) {
		var buf []byte
		p := edgeParser{layout: l}
		for !failed.Load() {
			cutting.Lock()
			s, err := chunks.next(&buf)
			turn, done := last, make(chan struct{})
			last = done
			cutting.Unlock()
			if err == nil {
				err = p.parse(s, b)
			}
			<-turn
			if failure == nil {
				if err == nil {
					err = b.addBlock(&p.block, p.labels)
					hidden.add(p.hidden)
					headers.add(p.headers)
				}
				failure = err
				failed.Store(err != nil)
			}
			close(done)
		}
	})
	if !errors.Is(failure, io.EOF) {
		return failure
	}
	r.noteHidden(hidden)
	if headers.n > 0 {
		r.notef("skipped %v, which repeats the header", headers)
	}
	return nil
}

func (r *reading) noteHidden(hidden tally) {
	if hidden.n > 0 {
		r.notef("%v was taken as a comment but looks like data; quote a label that starts with # or %%", hidden)
	}
}

// inParallel runs work(0) … work(n-1) at once, and waits for them.
func inParallel(n int, work func(int)) {
	var wg sync.WaitGroup
	for i := range n {
		wg.Go(func() { work(i) })
	}
	wg.Wait()
}

// An edgeParser turns one chunk at a time into a block.
type edgeParser struct {
	*layout
	block           block
	labels          []pendingLabel // the ends that are not numbers
	hidden, headers tally
}

func (p *edgeParser) parse(s *scanner, b *builder) error {
	p.block = b.newBlock(bytes.Count(s.data, []byte("\n")) + 1)
	p.labels, p.hidden, p.headers = p.labels[:0], tally{}, tally{}
	plain := p.src == 0 && p.dst == 1 && p.direction < 0 && p.weightKey == "" &&
		(p.weight < 0 && p.least <= 2 || p.weight == 2 && p.least <= 3)
	for {
		if plain {
			p.parseIntegers(s)
		}
		if !s.scan() {
			return s.err
		}
		if err := p.parseRecord(s); err != nil {
			return at(s.line, s.raw, err)
		}
	}
}

// parseIntegers takes rows for as long as they are plain integers with single
// separators, which is all of most large files.
func (p *edgeParser) parseIntegers(s *scanner) {
	data, i := s.data, 0
	for {
		src, j := leadingInt(data, i)
		if j < 0 || !s.isSep(data[j]) {
			break
		}
		dst, j := leadingInt(data, j+1)
		weight := key(1)
		if j >= 0 && p.weight == 2 {
			if !s.isSep(data[j]) {
				break
			}
			weight, j = leadingInt(data, j+1)
		}
		if j < 0 || data[j] != '\n' {
			break
		}
		p.block.add(src, dst, float64(weight), unstated)
		i = j + 1
		s.lines++
	}
	s.data = data[i:]
}

// leadingInt parses the plain integer at data[i], and returns the index of the
// byte that follows it, or -1 if there is no such integer or byte.
func leadingInt(data []byte, i int) (key, int) {
	var n uint64
	for j := i; j < len(data); j++ {
		digit := data[j] - '0'
		if digit > 9 {
			if j == i || j-i > 10 || n > math.MaxInt32 || data[i] == '0' && j-i > 1 {
				break
			}
			return key(n), j
		}
		n = 10*n + uint64(digit)
	}
	return 0, -1
}

func (p *edgeParser) parseRecord(s *scanner) error {
	if s.comment {
		if n := len(s.hiddenRow()); n >= p.least && n <= p.most {
			p.hidden.add(tally{1, s.line})
		}
		return nil
	}
	fields := s.fields
	if n := filled(fields); len(fields) < p.least || n > p.most {
		if n == 1 {
			return errors.New("an edge needs two ends, and this row has one field; " + raggedRemedy(s.sep))
		}
		return fmt.Errorf("this row has %d fields, unlike those above it; %s", n, raggedRemedy(s.sep))
	}
	src, dst := fields[p.src], fields[p.dst]
	if p.header != nil && string(src) == p.header[p.src] && string(dst) == p.header[p.dst] {
		p.headers.add(tally{1, s.line})
		return nil
	}
	weight, direction := 1.0, unstated
	if p.weight >= 0 {
		field := optional(fields, p.weight)
		if p.weightKey != "" {
			value, _ := dictionaryValue(string(field), p.weightKey)
			field = []byte(value)
		}
		var err error
		if weight, err = p.weigher.weigh(field); err != nil {
			return err
		}
	}
	if field := optional(fields, p.direction); len(field) > 0 {
		if direction = parseDirection(field); direction == unstated {
			return fmt.Errorf("the type %s is neither Directed nor Undirected", quote(field))
		}
	}
	if len(src) == 0 || len(dst) == 0 {
		return errEmptyLabel
	}
	p.block.add(p.end(src, 0, s.line), p.end(dst, 1, s.line), weight, direction)
	return nil
}

func optional(fields [][]byte, column int) []byte {
	if column < 0 || column >= len(fields) {
		return nil
	}
	return fields[column]
}

// end returns the key of an end of the next row, or leaves it to the builder.
func (p *edgeParser) end(label []byte, side, line int) key {
	k, ok := numberKey(label)
	if !ok {
		p.labels = append(p.labels, pendingLabel{label, hashLabel(label), int32(len(p.block.ends) + side), line})
	}
	return k
}
