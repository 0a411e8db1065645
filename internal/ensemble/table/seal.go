// Package table reads and writes flat Parquet files that are held in memory.
//
// Every file is sealed: its footer carries a CRC of all its bytes, so damage
// shows without a manifest to compare with. The same content always gives the
// same bytes.
package table

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"

	"github.com/parquet-go/parquet-go/format"
)

const (
	application = "canonet"
	sealKey     = "canonet.crc32c"
	blankSeal   = "00000000"
	// sealMark precedes the seal in a footer: Thrift follows the key with the
	// value's field header and its length.
	sealMark = sealKey + "\x18\x08"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// A Footer is the key-value metadata of a file.
type Footer map[string]string

// pairs returns the footer in a fixed order, with room for the seal.
func (f Footer) pairs() []format.KeyValue {
	pairs := []format.KeyValue{{Key: sealKey, Value: blankSeal}}
	for _, key := range slices.Sorted(maps.Keys(f)) {
		pairs = append(pairs, format.KeyValue{Key: key, Value: f[key]})
	}
	return pairs
}

// findSeal returns the part of file that holds the seal, or nil if there is
// none, and the value that belongs there: the CRC of the file with a blank seal.
func findSeal(file []byte) (seal []byte, want string) {
	mark := bytes.LastIndex(file, []byte(sealMark))
	lo := mark + len(sealMark)
	hi := lo + len(blankSeal)
	if mark < 0 || hi > len(file) {
		return nil, ""
	}
	var crc uint32
	for _, part := range [][]byte{file[:lo], []byte(blankSeal), file[hi:]} {
		crc = crc32.Update(crc, castagnoli, part)
	}
	return file[lo:hi], fmt.Sprintf("%08x", crc)
}

// sealed fills in the seal of a finished file.
func sealed(file []byte) []byte {
	seal, want := findSeal(file)
	copy(seal, want)
	return file
}
