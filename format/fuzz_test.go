package format_test

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// fuzz checks that reading either fails with an Error or gives an automaton that survives
// a round trip, through its own format and through the one that the fuzzer picks.
func fuzz(f *testing.F, own format.Format) {
	for _, text := range fixtures() {
		a := read(f, text, format.Options{})
		var out strings.Builder
		if _, err := format.Write(&out, a, own); err == nil {
			f.Add(out.String(), byte(0))
		}
		if own == "" || a.Format == own {
			f.Add(text, byte(2))
		}
	}
	for _, c := range readCases {
		if own == "" || read(f, c.text, c.opts).Format == own {
			f.Add(c.text, byte(3))
		}
	}
	for _, c := range slices.Concat(attCases, weightCases, dotCases, jflapCases) {
		if c.want != "" && (own == "" || read(f, c.text, c.opts).Format == own) {
			f.Add(c.text, byte(0))
		}
	}
	for path := range drawnByTools {
		if own == format.DOT {
			f.Add(string(must(os.ReadFile(path))), byte(0))
		}
	}
	for _, c := range slices.Concat(tables, lists, documents, nfaFiles) {
		text := c.text
		if strings.HasPrefix(text, "{'") || strings.HasPrefix(text, "[{'") {
			text = asJSON(text)
		}
		if _, _, err := format.Read(strings.NewReader(text), "", format.Options{Format: own}); err == nil && own != "" {
			f.Add(text, byte(4))
		}
	}
	formats := format.Formats()
	f.Fuzz(func(t *testing.T, text string, pick byte) {
		a, _, err := format.Read(strings.NewReader(text), "", format.Options{Format: own})
		if err != nil {
			if !errors.As(err, new(*format.Error)) {
				t.Fatalf("the error %q is no *Error", err)
			}
			return
		}
		checkRoundTrip(t, a, a.Format)
		checkRoundTrip(t, a, formats[int(pick)%len(formats)])
	})
}

func FuzzATT(f *testing.F)     { fuzz(f, format.ATT) }
func FuzzDOT(f *testing.F)     { fuzz(f, format.DOT) }
func FuzzJFLAP(f *testing.F)   { fuzz(f, format.JFLAP) }
func FuzzJSON(f *testing.F)    { fuzz(f, format.JSON) }
func FuzzValmari(f *testing.F) { fuzz(f, format.Valmari) }
func FuzzGenetti(f *testing.F) { fuzz(f, format.Genetti) }
func FuzzMata(f *testing.F)    { fuzz(f, format.Mata) }
func FuzzTimbuk(f *testing.F)  { fuzz(f, format.Timbuk) }
func FuzzBA(f *testing.F)      { fuzz(f, format.BA) }

// FuzzTable covers tables, lists of transitions and 5-tuples.
func FuzzTable(f *testing.F) { fuzz(f, format.Table) }

// FuzzDetect covers detection, the encodings and word lists.
func FuzzDetect(f *testing.F) { fuzz(f, "") }

func FuzzClasses(f *testing.F) {
	f.Add("PARTITION[0] - SIZE=2\n{\n2\n\"a\\nb\"\n}\nPARTITION[1] - SIZE=1\n{\n1\n}\n")
	f.Fuzz(func(t *testing.T, text string) {
		classes, err := format.ReadClasses(strings.NewReader(text), "")
		if err != nil {
			return
		}
		// An automaton with those classes: no transitions, and a tag for each.
		a := &format.Automaton{Starts: []dfamin.State{0}}
		for i, members := range classes {
			for _, name := range members {
				if name == "" || slices.Contains(a.Names, name) {
					return // Write would rename it
				}
				a.Names, a.Tags = append(a.Names, name), append(a.Tags, dfamin.Tag(i))
			}
		}
		back, err := format.ReadClasses(strings.NewReader(write(t, a, format.Classes)), "")
		if err != nil || !slices.EqualFunc(back, classes, slices.Equal) {
			t.Fatalf("got %q, %v; want %q", back, err, classes)
		}
	})
}
