package charset

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
)

const (
	gzipMagic   = "\x1F\x8B"
	openingSize = 16 << 10 // enough to get past the comments that open a file
	largestPart = 1 << 20  // the last part is partly unused, so parts stay small beside the limits
)

// ReadAll returns the input, unpacked if gzip packed it, unless that is longer than a
// limit. The limit may depend on the format, so limitFor is shown the ASCII in the first
// lines of a long input. A short one has no opening.
//
// A refusal costs no memory for a file of known size. For a stream it costs from half the
// limit to the limit, by how well its bytes compress.
func ReadAll(in io.Reader, limitFor func(opening string) int64) (string, error) {
	source := bufio.NewReaderSize(in, openingSize)
	if magic, err := source.Peek(len(gzipMagic)); err != nil && err != io.EOF {
		return "", err
	} else if string(magic) != gzipMagic {
		return readUpTo(source, sizeOf(in), limitFor)
	}
	// Packed data can go on for ever and unpack to nothing, so it has a limit too.
	limit := limitFor("")
	packed := &io.LimitedReader{R: source, N: limit + 1}
	unpacked, err := gzip.NewReader(packed)
	text := ""
	if err == nil {
		text, err = readUpTo(bufio.NewReaderSize(unpacked, openingSize), 0, limitFor)
	}
	switch {
	case packed.N == 0:
		return "", TooLarge(limit)
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, gzip.ErrHeader), errors.Is(err, gzip.ErrChecksum),
		errors.As(err, new(flate.CorruptInputError)):
		return "", draft.ErrorAt(0, "invalid gzip: the file is damaged or cut short")
	}
	return text, err
}

// sizeOf returns the size of a regular file, and otherwise 0.
func sizeOf(in io.Reader) int64 {
	if f, ok := in.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// readUpTo reads an input whose size is 0 if it is unknown.
func readUpTo(in *bufio.Reader, size int64, limitFor func(string) int64) (string, error) {
	head, err := in.Peek(openingSize)
	if err != nil && err != io.EOF {
		return "", err
	}
	short := err == io.EOF
	opening := ""
	if !short {
		opening = strings.Map(func(c rune) rune {
			if c == 0 || c > '~' { // which drops the marks and padding of wide encodings
				return -1
			}
			return c
		}, string(head))
	}
	limit := limitFor(opening)
	switch {
	case max(size, int64(len(head))) > limit:
		return "", TooLarge(limit)
	case short:
		return string(head), nil
	}
	rest := io.LimitReader(in, limit+1)
	if size == 0 {
		if rest, size, err = hold(rest, limit); err != nil {
			return "", err
		}
	}
	var text strings.Builder
	text.Grow(int(size))
	if n, err := io.Copy(&text, rest); err != nil {
		return "", err
	} else if n > limit { // the file has grown
		return "", TooLarge(limit)
	}
	return text.String(), nil
}

// hold reads a stream to learn its size, and returns a reader of the same bytes. What
// lies past half the limit is held compressed, so that a stream that turns out too long
// has not taken all the memory that the limit allows.
func hold(in io.Reader, limit int64) (io.Reader, int64, error) {
	var first, second spool
	size, err := io.CopyN(&first, in, limit/2)
	if err == io.EOF {
		return first.reader(), size, nil
	} else if err != nil {
		return nil, 0, err
	}
	packer, _ := flate.NewWriter(&second, flate.BestSpeed) // only a wrong level fails
	more, err := io.Copy(packer, in)
	if size += more; size > limit {
		return nil, 0, TooLarge(limit)
	}
	packer.Close() // a spool cannot fail
	return io.MultiReader(first.reader(), flate.NewReader(second.reader())), size, err
}

// A spool is a buffer that grows by adding a part, and so never holds two copies.
type spool [][]byte

func (s *spool) Write(data []byte) (int, error) {
	if last := len(*s) - 1; last < 0 || len((*s)[last])+len(data) > cap((*s)[last]) {
		*s = append(*s, make([]byte, 0, max(len(data), min(openingSize*len(*s), largestPart))))
	}
	part := &(*s)[len(*s)-1]
	*part = append(*part, data...)
	return len(data), nil
}

func (s spool) reader() io.Reader {
	parts := make([]io.Reader, len(s))
	for i, part := range s {
		parts[i] = bytes.NewReader(part)
	}
	return io.MultiReader(parts...)
}

// TooLarge returns the error for an input of more than limit bytes.
func TooLarge(limit int64) *draft.Error {
	return draft.LimitAt(0, "the input is larger than the limit of %d bytes", limit).See("MaxBytes")
}
