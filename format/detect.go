package format

import (
	"regexp"
	"slices"
	"strings"
)

// signatures are the openings that only one format has.
var signatures = []struct {
	format  Format
	opening *regexp.Regexp
}{
	{JFLAP, regexp.MustCompile(`^\s*<(\?xml|!--|structure)`)},
	{JSON, regexp.MustCompile(`^\s*\{\s*["}]`)},
	{DOT, regexp.MustCompile(`^(\s|(//|#).*\n|/\*(?s:.*?)\*/)*(?i:(strict\s+)?(di)?graph)\s*("[^"]*"|[^\s{]*)\s*\{`)},
	{Classes, regexp.MustCompile(`^\s*PARTITION\[`)},
}

// detect returns the format of a text. A signature counts most, then the extension
// of the name, then the shape of the lines.
func detect(text, name string) (Format, error) {
	named := ByExtension(name)
	for _, s := range signatures {
		if named != Words && s.opening.MatchString(text) {
			return s.format, nil
		}
	}
	// Many tools use .dfa, so that extension only settles doubts.
	if named != "" && named != Valmari {
		return named, nil
	}
	var head [][]string // the first lines that are not blank, in fields
	hasArcs := false    // some of them look like transitions in AT&T text
	for line := range strings.Lines(text) {
		if fields := firstFields(line, 6); len(fields) > 0 {
			hasArcs = hasArcs || len(fields) >= 2 && allIntegers(fields[:2]) && len(splitATT(nil, line)) >= 3
			if head = append(head, fields); len(head) == 100 {
				break
			}
		}
	}
	if len(head) == 0 {
		return "", errorAt(0, "the input is empty, so its format must be named").see("Format")
	}
	// shape reports whether the text opens with lines of so many integers.
	shape := func(counts ...int) bool {
		return len(head) >= len(counts) && slices.EqualFunc(head[:len(counts)], counts, func(fields []string, n int) bool {
			return len(fields) == n && allIntegers(fields)
		})
	}
	counted := head[0][0] != "0" // it may be a number of states

	switch {
	case counted && shape(4, 3):
		return Valmari, nil
	case counted && fitsValmari(text):
		if named != Valmari && hasArcs && !(shape(4) && head[0][1] == "0") && fitsATT(text) {
			return "", errorAt(0, "this is valid both as AT&T text and as Valmari's text, so its format must be named").see("Format")
		}
		return Valmari, nil
	case counted && shape(2, 1, 1):
		return Genetti, nil
	case named == Valmari && allIntegers(head[0]) && !fitsATT(text):
		return Valmari, nil
	case hasArcs, !counted && (len(head) == 1 || len(head[0]) == 2) && fitsATT(text):
		return ATT, nil
	case !slices.ContainsFunc(head, func(fields []string) bool { return len(fields) > 1 }) &&
		slices.ContainsFunc(head, func(fields []string) bool { return !allIntegers(fields) }):
		return Words, nil
	}
	return "", errorAt(0, "cannot tell the format from the content or the name, so it must be named").see("Format")
}

// firstFields returns up to n of the fields of text.
func firstFields(text string, n int) (fields []string) {
	for field := range strings.FieldsSeq(text) {
		if fields = append(fields, field); len(fields) == n {
			break
		}
	}
	return fields
}

func allIntegers(fields []string) bool {
	return !slices.ContainsFunc(fields, func(field string) bool {
		_, ok := natural(strings.TrimPrefix(field, "-"))
		return !ok
	})
}

// fitsATT reports whether text can be read as AT&T text.
func fitsATT(text string) bool {
	return readATT(&reader{draft: draft{lexicon: new(lexicon)}}, text) == nil
}
