package input

import (
	"slices"
	"strings"
)

// A quantity is a number that a table gives for each node.
type quantity int

const (
	degree quantity = iota
	strength
	alpha
	theta
	beta
	rate
	quantities
)

func (q quantity) String() string {
	return [...]string{"degree", "strength", "alpha", "theta", "beta", "rate"}[q]
}

var labelNames = []string{"label", "node", "name", "vertex", "id", "nodeid", "nodename"}

// parseQuantity recognizes a column's name. Its end is left for out, right for
// in, and -1 for neither.
func parseQuantity(name string) (q quantity, end int, ok bool) {
	name = strings.NewReplacer("α", "alpha", "β", "beta", "θ", "theta", "weighted", "w", "degrees", "degree", "strengths", "strength").Replace(fold(name))
	for q := range quantities {
		for end, word := range []string{"", "out", "in"} {
			if name == word+q.String() || name == q.String()+word || q == strength && name == "w"+word+"degree" { // Gephi's Weighted In-Degree
				return q, end - 1, true
			}
		}
	}
	return 0, 0, false
}

// nodeTableFormat returns the format that a header can only be of, or "".
func nodeTableFormat(names []string) string {
	var (
		has            [quantities]bool
		labels, others int
	)
	for _, name := range names[:min(len(names), maxAttributes)] {
		if q, _, ok := parseQuantity(name); ok {
			has[q] = true
		} else if f := fold(name); slices.Contains(labelNames, f) {
			labels++
		} else if f != "" && f != "side" && f != "role" {
			others++
		}
	}
	switch {
	case others > 0 && labels == 0:
	case has[alpha] || has[theta] || has[beta] && others == 0:
		return "params"
	case has[degree] || has[strength] && others == 0:
		return "degrees"
	}
	return ""
}
