package table

import (
	"bytes"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/zstd"
)

var codec = &zstd.Codec{Level: zstd.SpeedFastest}

// FromRows returns a compressed file of n rows, whose columns are the fields of
// T. It suits tables with text or nulls; a [Writer] is much faster.
func FromRows[T any](footer Footer, n int, row func(i int) T) ([]byte, error) {
	options := []parquet.WriterOption{
		parquet.CreatedBy(application, "1", "parquet-go"),
		parquet.Compression(codec),
		parquet.MaxRowsPerRowGroup(1 << 20),
	}
	for _, pair := range footer.pairs() {
		options = append(options, parquet.KeyValueMetadata(pair.Key, pair.Value))
	}
	var file bytes.Buffer
	w := parquet.NewGenericWriter[T](&file, options...)
	batch := make([]T, 0, 1024)
	for i := range n {
		batch = append(batch, row(i))
		if len(batch) == cap(batch) || i == n-1 {
			if _, err := w.Write(batch); err != nil {
				return nil, err
			}
			batch = batch[:0]
		}
	}
	if err := w.Close(); err != nil {
		return nil, err
	}
	return sealed(file.Bytes()), nil
}
