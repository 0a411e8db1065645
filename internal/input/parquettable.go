package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A parquetTable gives the values of a Parquet file as text. A field of a struct
// is a column named like src.id; lists and maps are not read.
type parquetTable struct {
	file   *parquet.File
	names  []string
	leaves []parquet.LeafColumn
}

// readerAtFunc adapts a function to io.ReaderAt.
type readerAtFunc func([]byte, int64) (int, error)

func (f readerAtFunc) ReadAt(p []byte, offset int64) (int, error) { return f(p, offset) }

func errDamaged(cause any) error {
	return fmt.Errorf("the Parquet file is damaged or cut short (%s); write it again", quote(fmt.Sprint(cause)))
}

// survive turns the panics with which parquet-go meets some damage into errors.
func survive(err *error) {
	if cause := recover(); cause != nil {
		*err = errDamaged(cause)
	}
}

func (r *reading) openParquet(file sizedFile) (t *parquetTable, err error) {
	defer survive(&err)
	watched := readerAtFunc(func(p []byte, offset int64) (int, error) {
		if offset < 0 || offset >= file.Size() { // the file's fault, not the medium's
			return 0, io.ErrUnexpectedEOF
		}
		return r.watch(readerFunc(func(p []byte) (int, error) { return file.ReadAt(p, offset) })).Read(p)
	})
	f, err := parquet.OpenFile(watched, file.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true),
		parquet.ReadBufferSize(1<<20))
	if err != nil {
		return nil, errDamaged(err)
	}
	t = &parquetTable{file: f}
	for _, path := range f.Schema().Columns() {
		leaf, _ := f.Schema().Lookup(path...)
		t.names, t.leaves = append(t.names, strings.Join(path, ".")), append(t.leaves, leaf)
	}
	if len(t.names) == 0 || len(t.names) > maxAttributes {
		return nil, fmt.Errorf("the table has %d columns, and must have from 1 to %d", len(t.names), maxAttributes)
	}
	return t, nil
}

// sample returns the first rows.
func (t *parquetTable) sample() ([]row, error) {
	var (
		columns []int
		rows    []row
		enough  = errors.New("enough rows")
	)
	for i, leaf := range t.leaves {
		if leaf.MaxRepetitionLevel == 0 {
			columns = append(columns, i)
		}
	}
	if err := t.scan(columns, func(first int, batch [][][]byte) error {
		for i, fields := range batch[:min(len(batch), sampleRows)] {
			rows = append(rows, row{fields: texts(fields), line: first + i})
		}
		return enough
	}); !errors.Is(err, enough) {
		return nil, err
	}
	return rows, nil
}

// scan calls visit with batches of rows, in which only the given columns are
// filled. It passes over negative columns.
func (t *parquetTable) scan(columns []int, visit func(first int, rows [][][]byte) error) (err error) {
	columns = slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return c < 0 })
	if len(columns) == 0 {
		return fmt.Errorf("none of the columns %s can be used", list(t.names))
	}
	for _, c := range columns {
		if t.leaves[c].MaxRepetitionLevel > 0 {
			return fmt.Errorf("the column %s holds lists; unnest it first", quote(t.names[c]))
		}
	}
	size := max(1, min(4096, 1<<16/len(t.names), int(t.file.NumRows())))
	b := &parquetBatch{rows: make([][][]byte, size), values: make([]parquet.Value, size), first: 1}
	for i := range b.rows {
		b.rows[i] = make([][]byte, len(t.names))
	}
	for _, group := range t.file.RowGroups() {
		if err := t.scanGroup(group, columns, b, visit); err != nil {
			return err
		}
	}
	return nil
}

type parquetBatch struct {
	rows   [][][]byte
	values []parquet.Value
	text   []byte // that the rows point into
	first  int
}

func (t *parquetTable) scanGroup(group parquet.RowGroup, columns []int, b *parquetBatch, visit func(int, [][][]byte) error) error {
	readers := make([]parquet.ColumnChunkValueReader, len(columns))
	defer func() {
		for _, reader := range readers {
			if reader != nil {
				reader.Close()
			}
		}
	}()
	for left := group.NumRows(); left > 0; {
		rows := b.rows[:min(left, int64(len(b.rows)))]
		b.text = b.text[:0]
		for i, c := range columns {
			if err := b.fill(rows, c, group, t.leaves[c], &readers[i]); err != nil {
				return err
			}
		}
		if err := visit(b.first, rows); err != nil {
			return err
		}
		b.first += len(rows)
		left -= int64(len(rows))
	}
	return nil
}

// fill reads one column of rows, and opens its reader on first use.
func (b *parquetBatch) fill(rows [][][]byte, column int, group parquet.RowGroup, leaf parquet.LeafColumn, reader *parquet.ColumnChunkValueReader) (err error) {
	defer survive(&err)
	if *reader == nil {
		*reader = parquet.NewColumnChunkValueReader(group.ColumnChunks()[leaf.ColumnIndex])
	}
	var logical format.LogicalTypeValue
	if l := leaf.Node.Type().LogicalType(); l != nil {
		logical = l.Value
	}
	for len(rows) > 0 {
		n, err := (*reader).ReadValues(b.values[:len(rows)])
		if err != nil && (!errors.Is(err, io.EOF) || n < len(rows)) {
			return errDamaged(err)
		}
		for i, v := range b.values[:n] { // which last only until the next read
			start := len(b.text)
			b.text = appendValue(b.text, v, logical)
			rows[i][column] = b.text[start:]
		}
		rows = rows[n:]
	}
	return nil
}

// appendValue writes v as a CSV file would have it, and nothing for null.
func appendValue(text []byte, v parquet.Value, logical format.LogicalTypeValue) []byte {
	if v.IsNull() {
		return text
	}
	switch l := logical.(type) {
	case *format.DecimalType:
		return appendDecimal(text, v, int(min(max(l.Scale, 0), 100)))
	case *format.UUIDType:
		return append(text, uuid.UUID(v.ByteArray()).String()...)
	case *format.Float16Type:
		return append(text, "FLOAT16"...) // no number, so never a wrong one
	case *format.IntType:
		if !l.IsSigned && v.Kind() == parquet.Int32 {
			return strconv.AppendUint(text, uint64(v.Uint32()), 10)
		} else if !l.IsSigned {
			return strconv.AppendUint(text, v.Uint64(), 10)
		}
	}
	switch v.Kind() {
	case parquet.Int32:
		return strconv.AppendInt(text, int64(v.Int32()), 10)
	case parquet.Int64:
		return strconv.AppendInt(text, v.Int64(), 10)
	case parquet.Float:
		return appendFloat(text, float64(v.Float()), 32)
	case parquet.Double:
		return appendFloat(text, v.Double(), 64)
	case parquet.Boolean:
		return strconv.AppendInt(text, int64(v.Byte()), 10)
	case parquet.Int96:
		return append(text, "time "+v.String()...)
	}
	return append(text, bytes.TrimSpace(v.ByteArray())...)
}

// appendFloat writes a whole number plainly, as pandas turns ids into floats
// when one is missing, and marks that one with NaN.
func appendFloat(text []byte, x float64, bits int) []byte {
	switch {
	case math.IsNaN(x):
		return text
	case x == math.Trunc(x) && math.Abs(x) < 1e18:
		return strconv.AppendFloat(text, x, 'f', 0, 64)
	}
	return strconv.AppendFloat(text, x, 'g', -1, bits)
}

func appendDecimal(text []byte, v parquet.Value, scale int) []byte {
	var unscaled big.Int
	switch v.Kind() {
	case parquet.Int32:
		unscaled.SetInt64(int64(v.Int32()))
	case parquet.Int64:
		unscaled.SetInt64(v.Int64())
	default: // big-endian two's complement
		raw := v.ByteArray()
		if unscaled.SetBytes(raw); len(raw) > 0 && raw[0] >= 0x80 {
			unscaled.Sub(&unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(raw))))
		}
	}
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return append(text, new(big.Rat).SetFrac(&unscaled, unit).FloatString(scale)...)
}
