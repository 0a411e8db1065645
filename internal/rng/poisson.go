package rng

import (
	"math"

	"github.com/canonet/canonet/internal/portable"
)

// PositivePoisson returns a Poisson variate with the given rate, on the
// condition that it is not 0. The rate must be positive and below 2^62.
func (s *Stream) PositivePoisson(rate float64) int64 {
	if rate < 10 {
		return s.invertPoisson(rate)
	}
	// Transformed rejection with squeeze: algorithm PTRS of Hörmann (1993).
	b := portable.MulAdd(2.53, math.Sqrt(rate), 0.931)
	a := portable.MulAdd(0.02483, b, -0.059)
	squeeze := 0.9277 - 3.6224/(b-2)
	whole := math.Floor(rate) // kept apart, so that a large rate rounds no offset away
	for {
		u, v := s.Uniform()-0.5, s.Uniform()
		us := 0.5 - math.Abs(u)
		offset := math.Floor(portable.MulAdd((a+a)/us+b, u, rate-whole+0.43))
		k := whole + offset
		if k < 1 || us < 0.013 && v > us {
			continue
		}
		if us >= 0.07 && v <= squeeze ||
			portable.Log(v*(1.1239+1.1328/(b-3.4))/(a/(us*us)+b)) < logPoisson(k, rate) {
			return int64(whole) + int64(offset)
		}
	}
}

// invertPoisson walks the terms rate^k/k!, whose sum over k ≥ 1 is e^rate − 1.
func (s *Stream) invertPoisson(rate float64) int64 {
	for {
		u := float64(s.Uniform() * portable.Expm1(rate))
		for k, term := int64(1), rate; term > 0; k++ {
			if u < term {
				return k
			}
			u -= term
			term = term * rate / float64(k+1)
		}
		// Rounding left u above the sum of the terms: draw again.
	}
}

// logPoisson returns log(rate^k e^−rate / k!) for k ≥ 1. From 16 on it uses
// Stirling's series, arranged so that no large terms cancel (Loader, 2000).
func logPoisson(k, rate float64) float64 {
	if k < 16 {
		factorial := 1.0
		for i := 2.0; i <= k; i++ {
			factorial *= i
		}
		return portable.MulAdd(k, portable.Log(rate), -rate) - portable.Log(factorial)
	}
	k2 := k * k
	stirling := (1.0/12 - (1.0/360-(1.0/1260-(1.0/1680-1.0/1188/k2)/k2)/k2)/k2) / k
	deviance := portable.MulAdd(k, portable.Log1p((k-rate)/rate), rate-k)
	return -portable.MulAdd(0.5, portable.Log(2*math.Pi*k), stirling+deviance)
}
