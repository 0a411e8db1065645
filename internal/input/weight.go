package input

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

var errNoWeights = errors.New("the model needs weights and the input has none; name them with --weight, " +
	"or use --weight rows to count repeated rows, or --weight common-neighbors")

// A weigher turns the text of a weight into a number, by the model's rules.
type weigher struct {
	numberStyle
	kept  bool // otherwise a weight only tells an edge from none
	whole bool
}

func (r *reading) weigher(style numberStyle) weigher {
	kept := r.Model.Weighted() && !r.derivesWeights()
	return weigher{style, kept, kept && r.Model.IntegerWeights() && !r.RoundWeights}
}

// derivesWeights reports whether the user set the input's own weights aside.
func (r *reading) derivesWeights() bool {
	return r.Weight == weightRows || r.Weight == weightNeighbors || r.Weight == weightNone
}

func (w weigher) weigh(field []byte) (float64, error) {
	x, err := w.parse(field)
	switch {
	case err != nil && !w.kept:
		return 1, nil
	case err != nil:
		return 0, fmt.Errorf("the weight %w; mend the row, or choose other weights with --weight", err)
	}
	return x, w.check(x)
}

func (w weigher) check(x float64) error {
	switch {
	case !w.kept:
		return nil
	case x < 0:
		return fmt.Errorf("the weight %v is negative; remove such rows, or use --model binary", x)
	case math.IsNaN(x) || math.IsInf(x, 0):
		return fmt.Errorf("the weight is %v; mend the row, or use --model binary", x)
	case w.whole && x != math.Trunc(x):
		return fmt.Errorf("the weight %v is not a whole number; use --round-weights, or --model continuous", x)
	case w.whole && x >= maxWeight:
		return errHeavy(x)
	}
	return nil
}

func errHeavy(x float64) error {
	return fmt.Errorf("the weight %v is past the limit of 2^53 for whole numbers; use a larger unit, or --model continuous", x)
}

// A candidate is a column or an attribute that might hold the weights.
type candidate struct {
	name    string
	numeric bool
	taken   bool // by an end of the edge, or its type
}

var (
	// weightNames are the usual names of weights, the surest first.
	weightNames = []string{"weight", "weights", "edgeweight", "value", "w", "wt"}
	// notWeights are numbers that edges often carry for other reasons.
	notWeights = []string{
		"", "id", "edgeid", "key", "index", "indexlevel0", "unnamed0", "networkxkey", "label", "type", "layer", "replicate",
		"t", "time", "timestamp", "ts", "date", "year", "start", "end",
	}
)

// chooseWeight returns the index of the weights among candidates, or -1.
func (r *reading) chooseWeight(candidates []candidate) (int, error) {
	if r.derivesWeights() {
		return -1, nil
	}
	var names, numeric []string
	for _, c := range candidates {
		names = append(names, c.name)
		if c.numeric && !c.taken && !slices.Contains(notWeights, fold(c.name)) {
			numeric = append(numeric, c.name)
		}
	}
	if r.Weight != "" {
		i, err := findColumn("--weight", r.Weight, names)
		if err == nil && candidates[i].taken {
			err = fmt.Errorf("--weight %s is an end of the edges", quote(r.Weight))
		}
		return i, err
	}
	for _, name := range weightNames {
		if i := slices.IndexFunc(candidates, func(c candidate) bool { return !c.taken && fold(c.name) == name }); i >= 0 {
			return i, onlyOne(names, i)
		}
	}
	switch {
	case len(numeric) == 0:
		return -1, nil
	case !r.Model.Weighted():
		r.notef("the %s model ignores possible weights in %s; --model enhanced keeps them", r.Model, list(numeric))
		return -1, nil
	case len(numeric) > 1:
		return -1, fmt.Errorf("the weights could be any of %s; choose with --weight", list(numeric))
	}
	r.notef("took the weights from %s; --weight chooses others", quote(numeric[0]))
	return slices.Index(names, numeric[0]), nil
}

// findColumn resolves the value of a flag to an index of names.
func findColumn(flag, want string, names []string) (int, error) {
	want = strings.TrimSpace(want)
	if n, err := strconv.Atoi(want); err == nil && n >= 1 && n <= len(names) {
		return n - 1, nil
	}
	if i := indexName(names, want); i >= 0 {
		return i, nil
	}
	if filled(names) == 0 {
		return 0, fmt.Errorf("%s %s is not in the input, which has %s", flag, quote(want), count(len(names), "unnamed column"))
	}
	return 0, fmt.Errorf("%s %s is not in the input, which has %s", flag, quote(want), list(names))
}

// indexName prefers an exact match to one in another case or spacing.
func indexName(names []string, want string) int {
	if want == "" {
		return -1
	}
	if i := slices.Index(names, want); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(name string) bool { return fold(name) == fold(want) })
}

// onlyOne refuses a column whose name another shares.
func onlyOne(names []string, i int) error {
	for j, name := range names {
		if j != i && fold(name) == fold(names[i]) {
			return fmt.Errorf("columns %d and %d are both named %s; rename one, or choose by position", min(i, j)+1, max(i, j)+1, quote(name))
		}
	}
	return nil
}

// fold drops the case, spacing and punctuation of a column's name.
func fold(name string) string {
	return strings.Map(func(c rune) rune {
		if strings.ContainsRune(" \u00a0_-.:'", c) {
			return -1
		}
		return c
	}, strings.ToLower(name))
}

// dictionaryValue returns the value of a key in a Python dictionary, as
// NetworkX writes it: {'weight': 3}, or {'weight': np.float64(0.5)}.
func dictionaryValue(dictionary, name string) (string, bool) {
	_, value, ok := strings.Cut(dictionary, "'"+name+"':")
	if end := strings.IndexAny(value, ",})"); end >= 0 {
		value = value[:end]
	}
	return strings.Trim(value[strings.IndexByte(value, '(')+1:], " '"), ok
}
