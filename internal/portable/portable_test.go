package portable

import (
	"math"
	"math/rand/v2"
	"testing"
)

var functions = []struct {
	name      string
	got, want func(float64) float64
}{
	{"Exp", Exp, math.Exp},
	{"Expm1", Expm1, math.Expm1},
	{"Log", Log, math.Log},
	{"Log1p", Log1p, math.Log1p},
}

// near allows for our 2 units in the last place and package math's 1.
func near(got, want float64) bool {
	ulp := math.Nextafter(math.Abs(want), math.Inf(1)) - math.Abs(want)
	return got == want || math.Abs(got-want) <= 3*ulp || math.IsNaN(got) && math.IsNaN(want)
}

func TestAgreesWithPackageMath(t *testing.T) {
	xs := []float64{0, 1, -1, 700, -700, 709, -708, -745, 711, -747, 1e-300, 1e300, math.MaxFloat64,
		math.Inf(1), math.Inf(-1), math.NaN()}
	r := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		x := math.Exp(r.Float64()*46.5 - 40)
		xs = append(xs, x, -x, 1+x, 4*r.Float64()-2)
	}
	for _, f := range functions {
		for _, x := range xs {
			if got, want := f.got(x), f.want(x); !near(got, want) {
				t.Fatalf("%s(%v) = %v, want %v", f.name, x, got, want)
			}
		}
	}
}

func TestLogOfSmallestNumber(t *testing.T) {
	if got, want := Log(math.SmallestNonzeroFloat64), -1074*math.Ln2; !near(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
