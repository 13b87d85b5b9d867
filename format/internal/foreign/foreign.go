// Package foreign knows the files that are not read, so that they can be refused by name.
package foreign

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin/format/internal/draft"
)

// opening is as much of a file as is searched.
const opening = 1 << 12

var kinds = []struct {
	sign *regexp.Regexp
	what string
}{
	{regexp.MustCompile(`^\s*des\s*\(\s*\d+\s*,`), "a labelled transition system in Aldebaran format, which has no final states"},
	{regexp.MustCompile(`^\s*(/\*(?s:.*?)\*/\s*)?HOA:\s*v\d`), "an automaton on infinite words in the Hanoi format (HOA)"},
	{regexp.MustCompile(`^\s*never\s*(\w+\s*)?\{`), "a never claim of Spin, an automaton on infinite words"},
	{regexp.MustCompile(`^\s*D[RS]A v2 `), "an automaton on infinite words from ltl2dstar"},
	{regexp.MustCompile(`(?m)^\s*\(START\)\s*\|-`), `an automaton of Grail: write "start: p" and "final: q" for its (START) and (FINAL) lines`},
	{regexp.MustCompile(`^(\s|#.*\n)*@(DFA|NFA|Transducer)[ \t]+[^\s#]`), `an automaton of FAdo: write "start: p" and "final: q" for its first line`},
	{regexp.MustCompile(`^\s*((msd|lsd)_\w+|\{[-\d, ]+\})([ \t].*)?\s+\d+ +-?\d+\s+.*->`), "an automaton of Walnut: export it as .ba"},
	{regexp.MustCompile(`^(\s|#.*\n)*(\.\w+.*\s+)*?\.i[ \t]+\d+\s+\.o[ \t]+\d`), "a state machine in KISS2 format"},
	{regexp.MustCompile("^\\s*(```mermaid\\s+)?(stateDiagram(-v2)?\\s(?s:.*)-->|(graph|flowchart) +(LR|RL|TD|TB)\\s+[^\\s{])"), "a Mermaid diagram"},
	{regexp.MustCompile(`^\s*@startuml\s`), "a PlantUML diagram"},
	{regexp.MustCompile(`\\begin\{tikzpicture\}(?s:.*)\\(node|draw|path)\b`), "a TikZ picture"},
	{regexp.MustCompile(`(?m)^%%\{\s+machine\s`), `a program for Ragel: turn it into DOT with "ragel -V -p"`},
	{regexp.MustCompile(`(?m)^LEXICON[ \t]+Root\b`), `a lexc lexicon: compile it with foma, and use "write att"`},
	{regexp.MustCompile(`^##foma-net`), `a network that foma saved: turn it into text with foma's "write att"`},
	{regexp.MustCompile(`^(\s|[#%].*\n)*network\(\w+\)\.\s`), `a network in foma's Prolog form: use foma's "write att"`},
	{regexp.MustCompile(`^\s*(<\?xml[^>]*>\s*)?<scxml\s`), "a state chart in SCXML"},
	{regexp.MustCompile(`^\s*(<\?xml[^>]*>\s*)?<graphml[\s>]`), "a graph in GraphML"},
	{regexp.MustCompile(`^\s*(<\?xml[^>]*>\s*)?(<!(--|DOCTYPE)[^>]*>\s*)*<svg\s`), "a picture in SVG: give the DOT that it was drawn from"},
}

// binaries are the kinds that are not text, by their openings.
var binaries = map[string]string{
	"\xD6\xFD\xB2\x7E": "a compiled OpenFst file: turn it into text with fstprint",
	"HFST\x00":         "a compiled HFST file: turn it into text with hfst-fst2txt",
	"\x1F\x8B":         "compressed with gzip twice: unpack it",
	"\xFD7zXZ\x00":     "compressed with xz: unpack it",
	"\x28\xB5\x2F\xFD": "compressed with zstd: unpack it",
	"%PDF-1.":          "a PDF document",
	"PK\x03\x04":       "a zip archive: unpack it, or if it is a spreadsheet, save it as CSV",
}

// Check refuses a text by the name of its kind, if it is one that is not read.
func Check(text string) {
	for _, k := range kinds {
		if k.sign.MatchString(text[:min(len(text), opening)]) {
			draft.Fail(0, "this format is not read: it is %s", k.what)
		}
	}
}

// CheckBinary is Check for data that is yet to be decoded.
func CheckBinary(data string) {
	for opening, what := range binaries {
		if strings.HasPrefix(data, opening) && (!utf8.ValidString(data) || strings.Contains(data, "\x00")) {
			draft.Fail(0, "this is %s", what)
		}
	}
}
