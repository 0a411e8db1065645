package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// readerFunc adapts a function to io.Reader.
type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// watch records the failures of src, so that however a parser reports one, it
// is not blamed on the content.
func (r *reading) watch(src io.Reader) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		if err := r.ctx.Err(); err != nil {
			return 0, err
		}
		n, err := src.Read(p)
		if err != nil && !errors.Is(err, io.EOF) {
			r.failure = err
		}
		return n, err
	})
}

// peek returns the first bytes of in. An error is left for a later read, which
// meets it again.
func peek(in *bufio.Reader) []byte {
	head, _ := in.Peek(512)
	return head
}

// decompress removes one layer of compression, and returns nil if in has none.
func decompress(in *bufio.Reader) (*bufio.Reader, error) {
	var (
		out io.Reader
		err error
	)
	switch head := string(peek(in)); {
	case strings.HasPrefix(head, "\x1f\x8b"):
		out, err = gzip.NewReader(in)
	case strings.HasPrefix(head, "\x28\xb5\x2f\xfd"), strings.HasPrefix(head, "\x50\x2a\x4d\x18"):
		// One thread decodes in the caller, and so leaves nothing to close.
		out, err = zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<31))
	case len(head) >= 10 && head[:3] == "BZh" && (head[4:10] == "1AY&SY" || head[4:10] == "\x17rE8P\x90"):
		out = bzip2.NewReader(in)
	default:
		return nil, nil
	}
	damaged := func(err error) error {
		return &Error{Problem: fmt.Sprintf("the compressed data is damaged or cut short (%v); fetch the file again", err)}
	}
	if err != nil {
		return nil, damaged(err)
	}
	return bufio.NewReader(readerFunc(func(p []byte) (n int, _ error) {
		if err == nil {
			if n, err = out.Read(p); err != nil && !errors.Is(err, io.EOF) {
				err = damaged(err)
			}
		}
		return n, err
	})), nil
}

// foreign lists files that people mistake for a network's text.
var foreign = []struct {
	offset         int
	magic, problem string
}{
	{0, "PK\x03\x04", "a spreadsheet workbook (.xlsx, .ods) or a zip archive; save the sheet as CSV, or unpack the archive"},
	{0, "\xd0\xcf\x11\xe0", "an Excel workbook (.xls); save the sheet as CSV"},
	{257, "ustar\x00", "a tar archive; unpack it, and give the network's file"},
	{257, "ustar  \x00", "a tar archive; unpack it, and give the network's file"},
	{0, "\xfd7zXZ\x00", "compressed with xz; pipe it in: xz -dc FILE | submit -"},
	{0, "\x04\x22\x4d\x18", "compressed with lz4; pipe it in: lz4 -dc FILE | submit -"},
	{0, "7z\xbc\xaf", "a 7-Zip archive; unpack it, and give the network's file"},
	{0, "Rar!\x1a", "a RAR archive; unpack it, and give the network's file"},
	{0, "%PDF-", "a PDF document; give the network as a table, such as CSV"},
	{0, "{\\rtf", "a rich-text document; save it as plain text"},
	{0, "\x89PNG", "a PNG image; give the network as a table, such as CSV"},
	{0, "\xff\xd8\xff", "a JPEG image; give the network as a table, such as CSV"},
	{0, "\x89HDF", "an HDF5 file; export its edges as CSV or Parquet"},
	{0, "\x93NUMPY", "a NumPy array; write it with numpy.savetxt"},
	{0, "MATLAB 5.0", "a MATLAB file; write the matrix with writematrix"},
	{0, "SQLite format 3", "an SQLite database; export its edges as CSV"},
	{0, "ARROW1", "an Arrow or Feather file; save it as Parquet"},
	{0, "\x80\x04\x95", "a Python pickle; write the network as CSV or GraphML"},
	{0, "\x80\x05\x95", "a Python pickle; write the network as CSV or GraphML"},
	{0, "RDX3\n", "an R data file; write the network with write.csv"},
	{0, "X\n\x00\x00\x00", "an R data file; write the network with write.csv"},
	{0, "⛾ gt", "a graph-tool file; save it as GraphML"},
	{0, "version https://git-lfs", "a Git LFS pointer, not the data; fetch it with git lfs pull"},
}

func refuseForeign(head []byte) error {
	for _, f := range foreign {
		if len(head) > f.offset && bytes.HasPrefix(head[f.offset:], []byte(f.magic)) {
			return errors.New("this is " + f.problem)
		}
	}
	return nil
}

const byteOrderMark = "\ufeff"

// marks lists the byte-order marks, each before those that it begins with.
var marks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{byteOrderMark, unicode.UTF8},
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

func lookUpEncoding(name string) (encoding.Encoding, error) {
	plain := strings.NewReplacer("_", "", "-", "", "sig", "").Replace(strings.ToLower(name))
	for _, spelling := range []string{name, plain, strings.Replace(plain, "utf", "utf-", 1), strings.TrimSuffix(plain, "roman")} {
		if e, err := htmlindex.Get(spelling); err == nil && e != encoding.Replacement {
			return e, nil
		}
		if e, err := ianaindex.IANA.Encoding(spelling); err == nil && e != nil {
			return e, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %s; --encoding takes names such as windows-1252, latin1, shift_jis, gbk and utf-16le", quote(name))
}

// A text is an input decoded to UTF-8, with every line ending in LF.
type text struct {
	head    []byte    // the start, enough to recognise the format by
	rest    io.Reader // what follows head; nil if nothing does
	decoded bool      // a mark or an option settled the encoding
}

// from returns the text from an offset in its head.
func (t *text) from(offset int) io.Reader {
	if t.rest == nil {
		return bytes.NewReader(t.head[offset:])
	}
	return io.MultiReader(bytes.NewReader(t.head[offset:]), t.rest)
}

func (r *reading) decode(in *bufio.Reader) (*text, error) {
	var (
		enc encoding.Encoding
		err error
	)
	if r.Encoding != "" {
		if enc, err = lookUpEncoding(r.Encoding); err != nil {
			return nil, err
		}
	}
	for _, m := range marks {
		if bytes.HasPrefix(peek(in), []byte(m.mark)) {
			enc = m.encoding
			_, _ = in.Discard(len(m.mark)) // peeked, so it cannot fail
			break
		}
	}
	var decoded io.Reader = in
	if enc != nil && enc != unicode.UTF8 { // whose decoder would hide invalid bytes
		decoded = enc.NewDecoder().Reader(in)
	}
	t := &text{rest: &lineFeeds{r: decoded}, decoded: enc != nil}
	for size := chunkSize; t.rest != nil && size <= maxLine && !hasRecords(t.head); size *= 2 {
		head := bytes.NewBuffer(t.head)
		if _, err := io.CopyN(head, t.rest, int64(size-head.Len())); errors.Is(err, io.EOF) {
			t.rest = nil
		} else if err != nil {
			return nil, err
		}
		t.head = head.Bytes()
		if err := refuseBinary(t.head[:min(len(t.head), 4096)]); err != nil {
			return nil, err
		}
		if format, _ := markedFormat(t.head); format != "" && format != "konect" {
			break // no table, and perhaps one long line
		}
	}
	return t, nil
}

// hasRecords reports whether head has enough lines to tell a table's shape by.
func hasRecords(head []byte) bool {
	n := 0
	for line := range bytes.Lines(head) {
		if line = bytes.TrimSpace(line); len(line) > 0 && !isComment(line) {
			if n++; n > 8 {
				return true
			}
		}
	}
	return false
}

func refuseBinary(head []byte) error {
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[0]+zeros[1] == 0:
		return nil
	case zeros[1] > len(head)/4 && zeros[0] <= zeros[1]/4:
		return errors.New("this looks like UTF-16 with no byte-order mark; use --encoding utf-16le")
	case zeros[0] > len(head)/4 && zeros[1] <= zeros[0]/4:
		return errors.New("this looks like UTF-16 with no byte-order mark; use --encoding utf-16be")
	}
	return errors.New("this is a binary file (it has NUL bytes); give the network as text, such as CSV, or as Parquet")
}

// lineFeeds turns CRLF and bare CR into LF.
type lineFeeds struct {
	r       io.Reader
	afterCR bool
}

func (l *lineFeeds) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	if !l.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
		return n, err
	}
	kept, afterCR := 0, l.afterCR
	for _, c := range p[:n] {
		if c == '\r' {
			p[kept] = '\n'
			kept++
		} else if c != '\n' || !afterCR {
			p[kept] = c
			kept++
		}
		afterCR = c == '\r'
	}
	l.afterCR = afterCR
	return kept, err
}
