// Package charset turns the bytes of a file into text, however it was saved.
package charset

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/foreign"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

// wideEncodings are told by their byte-order mark or, without one, by where the
// zero bytes fall in the first characters, taken to be ASCII.
var wideEncodings = []struct {
	name, mark, zeros string
	encoding.Encoding
}{
	{"UTF-32", "\xFF\xFE\x00\x00", "x000", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"UTF-32", "\x00\x00\xFE\xFF", "000x", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"UTF-16", "\xFF\xFE", "x0x0", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"UTF-16", "\xFE\xFF", "0x0x", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// Decode returns data as UTF-8 with "\n" for every line ending, so that no parser
// needs to know how a file was saved.
func Decode(r *draft.Reader, data string) string {
	foreign.CheckBinary(data)
	text := strings.ReplaceAll(strings.ReplaceAll(fromWide(data), "\r\n", "\n"), "\r", "\n")
	if i := strings.IndexByte(text, 0); i >= 0 {
		draft.Fail(draft.LineAt(text, i), "this is not text: it has a zero byte")
	}
	if !utf8.ValidString(text) {
		text = fromCodePage(r, text)
	}
	// Joining files leaves marks at the starts of lines, and DOS ends one with Ctrl-Z.
	text = strings.ReplaceAll(strings.TrimLeft(text, byteOrderMark), "\n"+byteOrderMark, "\n")
	return strings.TrimSuffix(text, "\x1A")
}

// fromWide converts data from UTF-16 or UTF-32, if it is in one of them.
func fromWide(data string) string {
	zeros := []byte(data[:min(4, len(data))])
	for i, b := range zeros {
		if zeros[i] = 'x'; b == 0 {
			zeros[i] = '0'
		}
	}
	for _, e := range wideEncodings {
		if !strings.HasPrefix(data, e.mark) && string(zeros) != e.zeros {
			continue
		}
		// The decoder replaces what is invalid, and the way back shows if it did.
		text, _ := e.NewDecoder().String(data)
		if back, _ := e.NewEncoder().String(text); back != data {
			draft.Fail(draft.LineAt(text, max(0, strings.IndexRune(text, utf8.RuneError))), "invalid %s: the file is damaged or cut short", e.name)
		}
		return text
	}
	return data
}

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding=["']([^"']*)`)

// fromCodePage converts text that is not valid UTF-8 from the code page that it
// declares, or else from Windows-1252.
func fromCodePage(r *draft.Reader, text string) string {
	if m := xmlEncoding.FindStringSubmatch(text); m != nil {
		bare := strings.NewReplacer(" ", "", "-", "").Replace
		for _, e := range charmap.All {
			if page, ok := e.(*charmap.Charmap); ok && strings.EqualFold(bare(page.String()), bare(m[1])) {
				decoded, _ := page.NewDecoder().String(text) // which replaces what it does not know
				return decoded
			}
		}
	}
	bad, someUTF8 := -1, false
	for i, c := range text {
		if c == utf8.RuneError && !strings.HasPrefix(text[i:], "\uFFFD") {
			if bad < 0 {
				bad = i
			}
		} else if c >= utf8.RuneSelf {
			someUTF8 = true
		}
	}
	line := draft.LineAt(text, bad)
	decoded, err := charmap.Windows1252.NewDecoder().String(text)
	if err != nil || someUTF8 || strings.ContainsRune(decoded, utf8.RuneError) {
		draft.Fail(line, "byte 0x%02X is not UTF-8, and the file does not look like Windows-1252: save it as UTF-8", text[bad])
	}
	r.Warn(line, "", "not UTF-8, so read as Windows-1252, where byte 0x%02X is %q", text[bad], charmap.Windows1252.DecodeByte(text[bad]))
	return decoded
}
