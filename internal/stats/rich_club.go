package stats

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/canonet/canonet/pkg/model"
)

// clubPerMille holds the clubs' sizes, in thousandths so that rounding up is exact.
var clubPerMille = [...]int{1, 2, 5, 10, 20, 50, 100}

// A Club is the nodes of highest target degree, whose density is a statistic.
type Club struct {
	Name    string
	Percent float64 // of all nodes
}

// Clubs lists the rich clubs, smallest first.
func Clubs() []Club {
	var clubs []Club
	for _, perMille := range clubPerMille {
		percent := float64(perMille) / 10
		clubs = append(clubs, Club{fmt.Sprint("rich_club_", percent), percent})
	}
	return clubs
}

func init() {
	f := family{name: "rich_club", order: 100, kinds: oneSided, needsDegrees: true, prepare: richClubs}
	for _, c := range Clubs() {
		about := fmt.Sprintf("density among the %v%% of nodes of highest degree", c.Percent)
		f.members = append(f.members, Statistic{Name: c.Name, About: about})
	}
	register(f)
}

// richClubs fixes the members once, so that they are the same in every
// replicate. A club of one node has no density.
func richClubs(s shape) measure {
	const outside = len(clubPerMille)
	smallest := slices.Repeat([]uint8{uint8(outside)}, s.left) // the first club that a node is in
	var possible [outside]float64
	richest := byTargetDegree(s)
	for c, perMille := range slices.Backward(clubPerMille[:]) {
		size := (s.left*perMille + 999) / 1000
		for _, i := range richest[:size] {
			smallest[i] = uint8(c)
		}
		possible[c] = float64(choose2(size))
		if s.kind == model.Directed {
			possible[c] *= 2
		}
	}
	return func(r *replicate, values []float64) {
		var first [outside + 1]int // edges, by the first club that holds both ends
		for k, i := range r.edges.Src {
			first[max(int(smallest[i]), int(smallest[r.edges.Dst[k]]))]++
		}
		within := 0
		for c := range values {
			within += first[c]
			values[c] = ratio(float64(within), possible[c])
		}
	}
}

// byTargetDegree sorts the nodes by falling degree, in plus out, and then by id.
func byTargetDegree(s shape) []int32 {
	src, dst := byEnd(s, s.target)
	nodes := make([]int32, s.left)
	for i := range nodes {
		nodes[i] = int32(i)
	}
	slices.SortFunc(nodes, func(i, j int32) int {
		return cmp.Or(cmp.Compare(src[j]+dst[j], src[i]+dst[i]), cmp.Compare(i, j))
	})
	return nodes
}
