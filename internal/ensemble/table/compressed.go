package table

import (
	"encoding/binary"
	"errors"
	"iter"
	"math"

	"github.com/parquet-go/parquet-go/compress/zstd"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"
)

// groupRows keeps a page of the longest labels, which have 64 KiB, within the
// 2 GiB that its header can state.
const groupRows = 32_000

var (
	codec  = &zstd.Codec{Level: zstd.SpeedFastest}
	levels = &rle.Encoding{BitWidth: 1}
)

// Groups cuts n rows into the row groups [lo, hi) of a table that has text.
func Groups(n int) iter.Seq2[int, int] {
	return func(yield func(lo, hi int) bool) {
		for lo := 0; lo < n && yield(lo, min(lo+groupRows, n)); {
			lo += groupRows
		}
	}
}

// Texts writes a compressed chunk of n values, each of which text appends.
func (w *Writer) Texts(n int, text func(dst []byte, i int) []byte) {
	page := w.page[:0]
	for i := range n {
		start := len(page)
		page = text(append(page, 0, 0, 0, 0), i)
		binary.LittleEndian.PutUint32(page[start:], uint32(len(page)-start-4))
	}
	w.compressed(page, nil, n, 0)
}

// SameText writes a compressed chunk of n copies of a text.
func (w *Writer) SameText(n int, text string) {
	w.Texts(n, func(dst []byte, _ int) []byte { return append(dst, text...) })
}

// Nullables writes a compressed chunk of a nullable column of n doubles. A NaN
// is a null, and so is every value beyond the end of values.
func (w *Writer) Nullables(n int, values []float64) {
	defined, nulls := make([]byte, n), n
	for i, x := range values {
		if !math.IsNaN(x) {
			defined[i] = 1
			nulls--
		}
	}
	runs, err := levels.EncodeLevels(nil, defined)
	page := append(binary.LittleEndian.AppendUint32(w.page[:0], uint32(len(runs))), runs...)
	for _, x := range values {
		if !math.IsNaN(x) {
			page = binary.LittleEndian.AppendUint64(page, math.Float64bits(x))
		}
	}
	w.compressed(page, err, n, nulls)
}

func (w *Writer) compressed(page []byte, err error, rows, nulls int) {
	packed, packErr := codec.Encode(w.packed, page)
	w.page, w.packed, w.err = page, packed, errors.Join(w.err, err, packErr)
	w.store(packed, len(page), format.ColumnMetaData{
		Encoding: []format.Encoding{format.Plain, format.RLE}, Codec: format.Zstd, NumValues: int64(rows),
		Statistics: format.Statistics{NullCount: int64(nulls)}, // always written, and DuckDB believes a 0
	})
}
