package charset

import (
	"io"
	"io/fs"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
)

// ReadAll returns the input, unless it is longer than limit. It does not read a
// file that is known to be.
func ReadAll(in io.Reader, limit int64) (string, error) {
	var text strings.Builder
	if f, ok := in.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > limit {
				return "", TooLarge(limit)
			}
			text.Grow(int(info.Size()))
		}
	}
	n, err := io.Copy(&text, io.LimitReader(in, limit+1))
	if err == nil && n > limit {
		return "", TooLarge(limit)
	}
	return text.String(), err
}

// TooLarge returns the error for an input of more than limit bytes.
func TooLarge(limit int64) error {
	return draft.LimitAt(0, "the input is larger than the limit of %d bytes", limit).See("MaxBytes")
}
