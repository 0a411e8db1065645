// Package portable has elementary functions that give the same bits on every
// CPU and in every build.
//
// Those of package math do not: some are assembly that depends on the CPU's
// features, and the compiler fuses x*y+z into one rounding on arm64 and with
// GOAMD64=v3. The language forbids fusing across an explicit conversion, so
// here, and in all code that feeds parameters, partitions or edges, a product
// that may meet a sum is written float64(x*y). The four operations and
// math.Sqrt are correctly rounded everywhere, and need no help.
//
// Results are within 2 units in the last place of the true value.
package portable

import "math"

// ln 2 in two parts. The first has 21 trailing zero bits, so that its product
// with an exponent is exact.
const (
	ln2Hi = 0x1.62e42feep-1
	ln2Lo = math.Ln2 - ln2Hi
)

// MulAdd returns x*y+z with both operations rounded.
func MulAdd(x, y, z float64) float64 { return float64(x*y) + z }

// Exp returns e^x.
func Exp(x float64) float64 {
	if !(math.Abs(x) < 700) {
		return expExtreme(x)
	}
	k, m := reduce(x)
	return float64((1 + m) * pow2(k))
}

// expExtreme is Exp where 2^k may not be a normal number.
func expExtreme(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case x > 710:
		return math.Inf(1)
	case x < -746:
		return 0
	}
	k, m := reduce(x)
	return float64((1 + m) * pow2(k/2) * pow2(k-k/2))
}

// Expm1 returns e^x − 1, accurately also where x is near 0.
func Expm1(x float64) float64 {
	switch a := math.Abs(x); {
	case a < math.Ln2/2:
		return expm1Series(x)
	case a < 36:
		k, m := reduce(x)
		return MulAdd(pow2(k), m, pow2(k)-1)
	default:
		return Exp(x) - 1
	}
}

// reduce returns k and m such that e^x = 2^k (1+m).
func reduce(x float64) (k int, m float64) {
	const round = 0x1.8p52 // adding it leaves no bits for a fraction
	n := MulAdd(x, math.Log2E, round) - round
	return int(n), expm1Series(MulAdd(n, -ln2Lo, MulAdd(n, -ln2Hi, x)))
}

// expm1Series is Taylor's series for |x| ≤ ln(2)/2, summed in pairs of terms
// to keep the chain of dependent operations short.
func expm1Series(x float64) float64 {
	x2 := float64(x * x)
	x4 := float64(x2 * x2)
	a := MulAdd(x2, MulAdd(x, 1.0/120, 1.0/24), MulAdd(x, 1.0/6, 1.0/2))
	b := MulAdd(x2, MulAdd(x, 1.0/362880, 1.0/40320), MulAdd(x, 1.0/5040, 1.0/720))
	c := MulAdd(x2, MulAdd(x, 1.0/6227020800, 1.0/479001600), MulAdd(x, 1.0/39916800, 1.0/3628800))
	return MulAdd(x2, MulAdd(x4, MulAdd(x4, c, b), a), x)
}

func pow2(k int) float64 { return math.Float64frombits(uint64(k+1023) << 52) }

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	switch {
	case x == 0:
		return math.Inf(-1)
	case x < 0:
		return math.NaN()
	case !(x <= math.MaxFloat64):
		return x
	}
	m, k := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, k = m+m, k-1
	}
	n := float64(k)
	return MulAdd(n, ln2Hi, MulAdd(n, ln2Lo, log1pSeries(m-1)))
}

// Log1p returns log(1+x), accurately also where x is near 0.
func Log1p(x float64) float64 {
	if math.Sqrt2/2-1 < x && x < math.Sqrt2-1 {
		return log1pSeries(x)
	}
	u := 1 + x
	if !(0 < u && u < 0x1p53) {
		return Log(u)
	}
	return Log(u) + (x-(u-1))/u // the second term restores what rounding u lost
}

// log1pSeries is log(1+x) = 2 atanh(s), s = x/(2+x), for 1+x within a factor
// of √2 from 1. It uses 2s = x − sx, so that the leading term is exact.
func log1pSeries(x float64) float64 {
	s := x / (2 + x)
	z := float64(s * s)
	z2 := float64(z * z)
	z4 := float64(z2 * z2)
	a := MulAdd(z2, MulAdd(z, 2.0/9, 2.0/7), MulAdd(z, 2.0/5, 2.0/3))
	b := MulAdd(z2, MulAdd(z, 2.0/17, 2.0/15), MulAdd(z, 2.0/13, 2.0/11))
	c := MulAdd(z, 2.0/21, 2.0/19)
	return MulAdd(s, MulAdd(z, MulAdd(z4, MulAdd(z4, c, b), a), -x), x)
}
