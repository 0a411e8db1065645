package input

import (
	"bufio"
	"io"
)

func (r *reading) read(src io.Reader) (*Data, error) {
	in := bufio.NewReader(r.watch(src))
	if inner, err := decompress(in); err != nil {
		return nil, err
	} else if inner != nil {
		in = inner
	}
	if err := refuseForeign(peek(in)); err != nil {
		return nil, err
	}
	t, err := r.decode(in)
	if err != nil {
		return nil, err
	}
	r.Format = "edges"
	return r.readEdges(sampleTable(t, false))
}
