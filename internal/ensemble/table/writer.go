package table

import (
	"encoding/binary"
	"errors"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const magic = "PAR1"

// A Column declares a numeric column that has no nulls.
type Column struct {
	Name string
	Type format.Type // Int32, Int64 or Double
}

// A Writer builds a file a whole column chunk at a time. parquet-go's own
// writers take rows or boxed values, and taking those apart again costs more
// than sampling them did; this one encodes whole slices.
//
// Chunks must be written in the order of the columns, all of a row group with
// the same length. Each is one uncompressed page: DELTA_BINARY_PACKED for
// integers, PLAIN for doubles. A Writer is ready for use after Reset.
type Writer struct {
	columns []Column
	file    []byte
	page    []byte
	groups  []format.RowGroup
	chunks  []format.ColumnChunk // of the unfinished row group
	err     error
}

// Reset starts a new file, in the memory of buffer.
func (w *Writer) Reset(buffer []byte, columns []Column) {
	*w = Writer{columns: columns, file: append(buffer[:0], magic...), page: w.page}
}

// Int32s writes a chunk.
func (w *Writer) Int32s(values []int32) {
	w.chunk(appendDeltas(w.page[:0], values, false), nil, format.DeltaBinaryPacked, len(values), format.Statistics{})
}

// SortedInt32s writes a chunk of ascending values, with the bounds that let a
// query skip its row group.
func (w *Writer) SortedInt32s(values []int32) {
	w.chunk(appendDeltas(w.page[:0], values, true), nil, format.DeltaBinaryPacked, len(values), format.Statistics{
		MinValue: parquet.Int32Value(values[0]).Bytes(),
		MaxValue: parquet.Int32Value(values[len(values)-1]).Bytes(),
	})
}

// Int64s writes a chunk.
func (w *Writer) Int64s(values []int64) {
	page, err := parquet.DeltaBinaryPacked.EncodeInt64(w.page, values)
	w.chunk(page, err, format.DeltaBinaryPacked, len(values), format.Statistics{})
}

// Float64s writes a chunk.
func (w *Writer) Float64s(values []float64) {
	page, err := parquet.Plain.EncodeDouble(w.page, values)
	w.chunk(page, err, format.Plain, len(values), format.Statistics{})
}

func (w *Writer) chunk(page []byte, err error, encoding format.Encoding, rows int, bounds format.Statistics) {
	w.page, w.err = page, errors.Join(w.err, err)
	offset := int64(len(w.file))
	w.appendThrift(&format.PageHeader{
		Type:                 format.DataPage,
		UncompressedPageSize: int32(len(page)),
		CompressedPageSize:   int32(len(page)),
		DataPageHeader: thrift.New(format.DataPageHeader{
			NumValues:               int32(rows),
			Encoding:                encoding,
			DefinitionLevelEncoding: format.RLE,
			RepetitionLevelEncoding: format.RLE,
		}),
	})
	w.file = append(w.file, page...)

	column, size := w.columns[len(w.chunks)], int64(len(w.file))-offset
	w.chunks = append(w.chunks, format.ColumnChunk{MetaData: format.ColumnMetaData{
		Type:                  column.Type,
		Encoding:              []format.Encoding{encoding},
		PathInSchema:          []string{column.Name},
		Codec:                 format.Uncompressed,
		NumValues:             int64(rows),
		TotalUncompressedSize: size,
		TotalCompressedSize:   size,
		DataPageOffset:        offset,
		Statistics:            bounds,
	}})
	if len(w.chunks) == len(w.columns) {
		w.endGroup(rows)
	}
}

func (w *Writer) endGroup(rows int) {
	offset := w.chunks[0].MetaData.DataPageOffset
	size := int64(len(w.file)) - offset
	w.groups = append(w.groups, format.RowGroup{
		Columns:             w.chunks,
		NumRows:             int64(rows),
		FileOffset:          offset,
		TotalByteSize:       size,
		TotalCompressedSize: size,
		Ordinal:             int16(len(w.groups)),
	})
	w.chunks = nil
}

// Close returns the finished file.
func (w *Writer) Close(footer Footer) ([]byte, error) {
	meta := format.FileMetaData{
		Version:          2,
		Schema:           []format.SchemaElement{{Name: "schema", NumChildren: thrift.New(int32(len(w.columns)))}},
		RowGroups:        w.groups,
		KeyValueMetadata: footer.pairs(),
		CreatedBy:        application + " version 1(build parquet-go)",
	}
	for _, c := range w.columns {
		meta.Schema = append(meta.Schema, format.SchemaElement{
			Name: c.Name, Type: thrift.New(c.Type), RepetitionType: thrift.New(format.Required),
		})
		meta.ColumnOrders = append(meta.ColumnOrders, format.ColumnOrder{Value: new(format.TypeDefinedOrder)})
	}
	for _, g := range w.groups {
		meta.NumRows += g.NumRows
	}
	start := len(w.file)
	w.appendThrift(&meta)
	file := append(binary.LittleEndian.AppendUint32(w.file, uint32(len(w.file)-start)), magic...)
	w.file = nil
	return sealed(file), w.err
}

func (w *Writer) appendThrift(v any) {
	data, err := thrift.Marshal(new(thrift.CompactProtocol), v)
	w.file, w.err = append(w.file, data...), errors.Join(w.err, err)
}
