package stats

import (
	"cmp"
	"fmt"
	"math"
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
		about := fmt.Sprintf("density among the top %v%% of nodes by degree", c.Percent)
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
		var within [outside]int
		// Each club counts in one byte of a word, which holds 255 edges.
		for lo := 0; lo < r.edges.Len(); lo += math.MaxUint8 {
			hi := min(lo+math.MaxUint8, r.edges.Len())
			counts := countInClubs(smallest, r.edges.Src[lo:hi], r.edges.Dst[lo:hi])
			for c := range within {
				within[c] += int(uint8(counts >> (8 * c)))
			}
		}
		for c, n := range within {
			values[c] = ratio(float64(n), possible[c])
		}
	}
}

// countInClubs adds each edge to every club from the first that has both its ends.
func countInClubs(smallest []uint8, src, dst []int32) (counts uint64) {
	const everyByte = 0x0101010101010101
	for k, i := range src {
		counts += everyByte << (8 * smallest[i]) & (everyByte << (8 * smallest[dst[k]]))
	}
	return counts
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
