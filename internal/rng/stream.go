// Package rng has the random streams that edges are drawn from. Every stream
// gives the same bits on every CPU, and a change to any of them is a new
// version of the sampler's stream.
package rng

import "math/bits"

// A Stream is a xoshiro256++ generator (Blackman and Vigna, 2021). Its state
// is four words, so a loop that copies it keeps it in registers.
type Stream struct{ a, b, c, d uint64 }

// New returns the stream of a seed and a key. Different arguments give
// different states, and every bit of them affects every word of the state.
func New(seed, key uint64) Stream {
	// Each step is invertible given the word before it, so (a, b) determines
	// (seed, key). The state is never all zero, since mix(0) is not.
	x := mix(seed)
	a := mix(key + x)
	b := mix(x + a)
	return Stream{a, b, mix(a ^ bits.RotateLeft64(b, 32)), mix(b - a)}
}

// mix is one step of SplitMix64 (Steele, Lea and Flood, 2014): a bijection.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// next returns 64 random bits and the stream that follows them.
func (s Stream) next() (uint64, Stream) {
	c, d := s.c^s.a, s.d^s.b
	return bits.RotateLeft64(s.a+s.d, 23) + s.a, Stream{s.a ^ d, s.b ^ c, c ^ s.b<<17, bits.RotateLeft64(d, 45)}
}

// unit turns the upper 53 bits of x into a number in [0, 1).
func unit(x uint64) float64 { return float64(float64(int64(x>>11)) * 0x1p-53) }

// Uint64 returns 64 random bits. It makes a *Stream a math/rand/v2 Source.
func (s *Stream) Uint64() (x uint64) {
	x, *s = s.next()
	return x
}

// Uniform returns a multiple of 2^-53 in [0, 1).
func (s *Stream) Uniform() float64 { return unit(s.Uint64()) }

// FillUniform fills dst with what as many calls of Uniform would return.
func (s *Stream) FillUniform(dst []float64) {
	state := *s
	for i := range dst {
		var x uint64
		x, state = state.next()
		dst[i] = unit(x)
	}
	*s = state
}
