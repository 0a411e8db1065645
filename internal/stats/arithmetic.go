package stats

import "math"

// ratio returns a/b, which is undefined where there is nothing to count.
func ratio(a, b float64) float64 {
	if b == 0 {
		return math.NaN()
	}
	return a / b
}

// choose2 returns the number of pairs among n things.
func choose2[T int | int32 | int64](n T) int64 { return int64(n) * int64(n-1) / 2 }

// A wideSum adds up to 2^31 integers of 64 bits exactly, so in any order.
type wideSum struct{ high, low int64 }

func (s wideSum) plus(x int64) wideSum {
	return wideSum{s.high + x>>32, s.low + x&math.MaxUint32}
}

func (s wideSum) float() float64 {
	return float64(float64(s.high+s.low>>32)*0x1p32) + float64(s.low&math.MaxUint32)
}
