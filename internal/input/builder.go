package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/model"
)

var errNoEdges = errors.New("no edges")

// The two ends of a row, which in a two-sided network are its sides.
const (
	left  = 0
	right = 1
)

// A direction is what the input says of one row.
type direction uint8

const (
	unstated direction = iota
	oneWay
	mutual
)

func parseDirection(word []byte) direction {
	switch {
	case bytes.EqualFold(word, []byte("directed")):
		return oneWay
	case bytes.EqualFold(word, []byte("undirected")), bytes.EqualFold(word, []byte("mutual")):
		return mutual
	}
	return unstated
}

// A block is a run of rows. Blocks are never regrown or joined, so rows take no
// more memory than they fill.
type block struct {
	ends       []key       // source, then target, of each row
	weights    []float64   // nil unless the model has weights
	directions []direction // as far as the last row that states one
	zeros      []int32     // the rows whose weight is 0
	negatives  int
}

func (k *block) rows() int { return len(k.ends) / 2 }

func (k *block) add(src, dst key, weight float64, d direction) {
	if weight <= 0 || d != unstated {
		k.mark(weight, d)
	}
	k.ends = append(k.ends, src, dst)
	if k.weights != nil {
		k.weights = append(k.weights, weight)
	}
}

func (k *block) mark(weight float64, d direction) {
	if weight == 0 {
		k.zeros = append(k.zeros, int32(k.rows()))
	} else if weight < 0 {
		k.negatives++
	}
	if d != unstated {
		k.directions = append(append(k.directions, make([]direction, k.rows()-len(k.directions))...), d)
	}
}

// A builder takes the nodes and rows of any format, and cleans them. The kind
// need not be known until the end.
type builder struct {
	*reading
	labels   interner
	blocks   []block
	declared [2][]key   // nodes that exist whether or not a row names them
	sideless []key      // such nodes, where the input knows no sides
	numbered [2]int     // the nodes 1 … n of each side exist too
	stated   model.Kind // by the input as a whole
	// symmetric says that a mutual row stands for both directions even if the
	// user overrides the kind, as in one triangle of a matrix.
	symmetric bool
	// fromMatrix says that the kind was inferred from cells, so that neither
	// another kind nor a pair given both ways is news.
	fromMatrix bool
	weighted   bool // the input has weights
}

func (r *reading) newBuilder() *builder { return &builder{reading: r} }

// expectWeights records whether the input has weights, and refuses a model that
// needs them in vain. Readers call it as soon as they know.
func (b *builder) expectWeights(present bool) error {
	b.weighted = present
	switch {
	case !present && b.Weight != "" && !b.derivesWeights():
		return fmt.Errorf("--weight %s is not in the input", quote(b.Weight))
	case b.Model.Weighted() && (!present && b.Weight == "" || b.Weight == weightNone):
		return errNoWeights
	}
	return nil
}

func (b *builder) key(label []byte) (key, error) {
	label = bytes.TrimSpace(label)
	if k, ok := numberKey(label); ok {
		return k, nil
	}
	return b.labels.intern(label, hashLabel(label))
}

func (b *builder) declare(side int, k key) { b.declared[side] = append(b.declared[side], k) }

// newBlock is safe for concurrent use.
func (b *builder) newBlock(rows int) block {
	k := block{ends: make([]key, 0, 2*rows)}
	if b.keepsWeights() {
		k.weights = make([]float64, 0, rows)
	}
	return k
}

func (b *builder) keepsWeights() bool { return b.Model.Weighted() && b.Weight != weightNeighbors }

func (b *builder) addBlock(k *block, labels []pendingLabel) error {
	if k.rows() > 0 {
		b.blocks = append(b.blocks, *k)
	}
	return b.labels.resolve(labels, k.ends)
}

// add adds a row. One without a weight has weight 1.
func (b *builder) add(src, dst key, weight float64, d direction) {
	n := len(b.blocks)
	if n == 0 || len(b.blocks[n-1].ends) == cap(b.blocks[n-1].ends) {
		b.blocks = append(b.blocks, b.newBlock(64<<min(n, 10)))
		n++
	}
	if b.derivesWeights() && (weight != 0 || b.Weight == weightNone) {
		weight = 1
	}
	b.blocks[n-1].add(src, dst, weight, d)
}

func (b *builder) rows() int {
	n := 0
	for i := range b.blocks {
		n += b.blocks[i].rows()
	}
	return n
}

// finish applies the cleaning rules.
func (b *builder) finish() (*Data, error) {
	kind := b.settleKind()
	if err := model.Check(kind, b.Model); err != nil {
		return nil, err
	}
	if b.Weight == weightNeighbors && kind.TwoSided() {
		return nil, fmt.Errorf("--weight common-neighbors has no meaning for the %s kind, whose edges' ends share no neighbor", kind)
	}
	if b.rows() == 0 {
		return nil, errNoEdges
	}
	if err := b.placeSideless(kind.TwoSided()); err != nil {
		return nil, err
	}
	n := &network.Network{Kind: kind}
	if err := b.number(n); err != nil {
		return nil, err
	}
	b.noteWeights()
	if err := b.merge(n, b.sortRows(n)); err != nil {
		return nil, err
	}
	if b.Weight == weightNeighbors && b.Model.Weighted() {
		weighByNeighbors(n, b.Model.IntegerWeights())
	}
	return &Data{Network: n}, nil
}

// settleKind returns the kind to build, and repeats the rows that stand for two.
func (b *builder) settleKind() model.Kind {
	var rows [mutual + 1]int
	for _, k := range b.blocks {
		for _, d := range k.directions {
			rows[d]++
		}
	}
	switch {
	case b.stated.TwoSided():
	case rows[oneWay] > 0:
		b.stated = model.Directed
	case rows[mutual] > 0:
		b.stated = model.Undirected
	}
	kind := cmp.Or(b.Kind, b.stated, model.Undirected)
	switch {
	case b.stated.TwoSided() && !kind.TwoSided():
		b.notef("read a %s input as %s, so a label that both sides have is one node", b.stated, kind)
	case b.stated != "" && kind != b.stated && !b.fromMatrix:
		b.notef("read an input that declares itself %s as %s", b.stated, kind)
	}
	if mixed := rows[oneWay] > 0 && rows[mutual] > 0; mixed && kind == model.Directed {
		b.notef("the input mixes directed and undirected edges; took %s as going both ways", count(rows[mutual], "undirected edge"))
	} else if !b.symmetric || kind == model.Undirected {
		return kind
	}
	for _, k := range b.blocks { // as they are now, without the rows added below
		zeros := k.zeros
		for i, d := range k.directions {
			weight := 1.0
			if len(zeros) > 0 && int(zeros[0]) == i {
				weight, zeros = 0, zeros[1:]
			} else if k.weights != nil {
				weight = k.weights[i]
			}
			if src, dst := k.ends[2*i], k.ends[2*i+1]; d == mutual && src != dst {
				b.add(dst, src, weight, unstated)
			}
		}
	}
	return kind
}

func (b *builder) noteWeights() {
	negatives := 0
	for _, k := range b.blocks {
		negatives += k.negatives
	}
	if b.Model.Weighted() || b.Weight == weightNone {
		return
	}
	if b.weighted || b.Weight != "" {
		b.notef("the %s model ignores the weights; --model enhanced or continuous keeps them", b.Model)
	}
	if negatives > 0 {
		b.notef("took %s with a negative weight as edges like any other", count(negatives, "row"))
	}
}
