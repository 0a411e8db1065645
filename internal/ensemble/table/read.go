package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go"
)

// A File is a file whose seal is intact.
type File struct {
	file *parquet.File
}

// Open checks the seal of a file and reads its footer.
func Open(data []byte) (*File, error) {
	switch seal, want := findSeal(data); {
	case seal == nil || !bytes.HasSuffix(data, []byte(magic)):
		return nil, errors.New("it is cut short, or canonet did not write it")
	case string(seal) != want:
		return nil, errors.New("its bytes have been altered")
	}
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)),
		parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	return &File{file}, nil
}

// Lookup returns a value of the footer, or "".
func (f *File) Lookup(key string) string {
	value, _ := f.file.Lookup(key)
	return value
}

// All returns a reader of all the rows.
func (f *File) All() *Reader { return &Reader{file: f.file, groups: f.file.RowGroups()} }

// Groups returns a reader for each row group.
func (f *File) Groups() []*Reader {
	var readers []*Reader
	for groups := range slices.Chunk(f.file.RowGroups(), 1) {
		readers = append(readers, &Reader{file: f.file, groups: groups})
	}
	return readers
}

// A Reader reads whole columns. Each method appends the named column to dst,
// and the first failure is kept for Err.
type Reader struct {
	file   *parquet.File
	groups []parquet.RowGroup
	err    error
}

// Err returns the first error that a read met.
func (r *Reader) Err() error { return r.err }

// Len returns the number of rows.
func (r *Reader) Len() int {
	n := 0
	for _, g := range r.groups {
		n += int(g.NumRows())
	}
	return n
}

// Int32s reads an INT32 column.
func (r *Reader) Int32s(dst []int32, name string) []int32 {
	dst = slices.Grow(dst, r.Len())
	r.pages(name, parquet.Int32, func(p parquet.Page) {
		values := p.Data()
		dst = append(dst, values.Int32()...)
	})
	return dst
}

// Int64s reads an INT64 column.
func (r *Reader) Int64s(dst []int64, name string) []int64 {
	dst = slices.Grow(dst, r.Len())
	r.pages(name, parquet.Int64, func(p parquet.Page) {
		values := p.Data()
		dst = append(dst, values.Int64()...)
	})
	return dst
}

// Float64s reads a DOUBLE column, with NaN for null.
func (r *Reader) Float64s(dst []float64, name string) []float64 {
	dst = slices.Grow(dst, r.Len())
	r.pages(name, parquet.Double, func(p parquet.Page) {
		data := p.Data()
		values := data.Double()
		if p.NumNulls() == 0 {
			dst = append(dst, values...)
			return
		}
		for _, level := range p.DefinitionLevels() {
			if level == 0 {
				dst = append(dst, math.NaN())
			} else {
				dst, values = append(dst, values[0]), values[1:]
			}
		}
	})
	return dst
}

// Strings reads a STRING column that has no dictionary.
func (r *Reader) Strings(dst []string, name string) []string {
	dst = slices.Grow(dst, r.Len())
	r.pages(name, parquet.ByteArray, func(p parquet.Page) {
		values := p.Data()
		data, offsets := values.ByteArray()
		text := string(data)
		for i := 1; i < len(offsets); i++ {
			dst = append(dst, text[offsets[i-1]:offsets[i]])
		}
	})
	return dst
}

func (r *Reader) pages(name string, kind parquet.Kind, visit func(parquet.Page)) {
	column, ok := r.file.Schema().Lookup(name)
	if r.err == nil && (!ok || column.Node.Type().Kind() != kind) {
		r.err = fmt.Errorf("it has no %v column %q", kind, name)
	}
	for _, group := range r.groups {
		if r.err == nil {
			r.err = visitPages(group.ColumnChunks()[column.ColumnIndex].Pages(), visit)
		}
	}
}

func visitPages(pages parquet.Pages, visit func(parquet.Page)) error {
	defer pages.Close()
	for {
		page, err := pages.ReadPage()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		visit(page)
		parquet.Release(page)
	}
}
