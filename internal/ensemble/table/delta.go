package table

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/parquet-go/bitpack"
)

// deltaBlock is the number of values in a block, which is a single miniblock.
const deltaBlock = 128

// appendDeltas appends values, of which there is at least one, in Parquet's
// DELTA_BINARY_PACKED encoding. If they are sorted, it passes over runs.
//
// parquet-go's encoder is four times slower on deltas of more than 16 bits,
// which any network of over 30,000 nodes has.
func appendDeltas(dst []byte, values []int32, sorted bool) []byte {
	dst = binary.AppendUvarint(dst, deltaBlock)
	dst = append(dst, 1) // miniblocks in a block
	dst = binary.AppendUvarint(dst, uint64(len(values)))
	dst = binary.AppendVarint(dst, int64(values[0]))

	var deltas [deltaBlock]int32
	for ; len(values) > deltaBlock; values = values[deltaBlock:] {
		if sorted && values[0] == values[deltaBlock] {
			dst = append(dst, 0, 0) // the least delta, and the width
			continue
		}
		dst = appendBlock(dst, (*[deltaBlock + 1]int32)(values), &deltas)
	}
	if n := len(values); n > 1 {
		// Padding repeats the last delta, so it never widens the block.
		var padded [deltaBlock + 1]int32
		for i := copy(padded[:], values); i < len(padded); i++ {
			padded[i] = padded[i-1] + values[n-1] - values[n-2]
		}
		dst = appendBlock(dst, &padded, &deltas)
	}
	return dst
}

// appendBlock appends the differences between values. They may overflow, and
// wrap around as the format requires.
func appendBlock(dst []byte, values *[deltaBlock + 1]int32, deltas *[deltaBlock]int32) []byte {
	// Both loops take several values a turn, so that their chains of dependent
	// instructions overlap.
	least := values[1] - values[0]
	for i := 0; i < deltaBlock-3; i += 4 {
		a, b, c, d := values[i+1]-values[i], values[i+2]-values[i+1], values[i+3]-values[i+2], values[i+4]-values[i+3]
		deltas[i], deltas[i+1], deltas[i+2], deltas[i+3] = a, b, c, d
		least = min(least, min(min(a, b), min(c, d)))
	}
	var used int32
	for i := 0; i < deltaBlock-3; i += 4 {
		a, b, c, d := deltas[i]-least, deltas[i+1]-least, deltas[i+2]-least, deltas[i+3]-least
		deltas[i], deltas[i+1], deltas[i+2], deltas[i+3] = a, b, c, d
		used |= (a | b) | (c | d)
	}
	width := bits.Len32(uint32(used))
	dst = append(binary.AppendVarint(dst, int64(least)), byte(width))
	n, size := len(dst), deltaBlock*width/8
	dst = slices.Grow(dst, size)[:n+size]
	bitpack.Pack(dst[n:], deltas[:], uint(width))
	return dst
}
