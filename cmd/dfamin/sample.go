package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/intervals"
)

// sampling holds the flags of sample.
type sampling struct {
	count, minLength, maxLength int
	seed                        uint64
	anyCharacter                bool
	given                       func(flag string) bool
}

// extraLength is how far the default bound lies past the shortest word: enough to show
// what a star does, and little enough to read.
const extraLength = 20

func (s *session) sampleFlags(flags *pflag.FlagSet) {
	f := &s.sampling
	f.given = flags.Changed
	flags.IntVarP(&f.count, "count", "n", 10, "the `number` of words")
	flags.IntVar(&f.minLength, "min-length", 0, "the least `length` of a word, in characters for text")
	flags.IntVar(&f.maxLength, "max-length", 0,
		fmt.Sprintf("the greatest `length` of a word (default %d more than the shortest word or --min-length)", extraLength))
	flags.Uint64Var(&f.seed, "seed", 0, "a `number` that gives the same words on each run")
	flags.BoolVar(&f.anyCharacter, "any-character", false, "do not prefer words of visible ASCII and spaces")
}

func (f sampling) check() error {
	switch {
	case f.count < 1:
		return errors.New("--count must be at least 1")
	case f.minLength < 0 || f.maxLength < 0:
		return errors.New("--min-length and --max-length cannot be negative")
	case f.minLength > math.MaxInt32-extraLength:
		return errors.New("--min-length is too large")
	case f.given("max-length") && f.minLength > f.maxLength:
		return fmt.Errorf("--min-length %d is more than --max-length %d", f.minLength, f.maxLength)
	}
	return nil
}

func (s *session) sample(ctx context.Context, operands []string) error {
	f := s.sampling
	if err := f.check(); err != nil {
		return err
	}
	in, err := s.loadForSamples(ctx, operands[0])
	if err != nil {
		return err
	}
	shortest, found := shortestLength(in.dfa())
	if !found {
		return fmt.Errorf("%s accepts no words", in.operand)
	}
	if !f.given("max-length") {
		f.maxLength = max(shortest, f.minLength) + extraLength
	}
	if !f.given("seed") {
		f.seed = rand.Uint64()
	}

	choices := []*dfamin.DFA{in.dfa()} // in the order of preference
	line := func(word []dfamin.Symbol) string {
		s.warnOfSpecials(in, word)
		return in.namesLine(word)
	}
	visible, isText := in.visibleSymbols()
	if isText {
		line = in.textLine
	}
	if isText && !f.anyCharacter {
		plain, err := restricted(in.dfa(), visible)
		if err != nil {
			return reword(err)
		}
		choices = []*dfamin.DFA{plain, in.dfa()}
	}
	for _, d := range choices {
		printed, err := s.printSamples(d, f, line)
		if printed > 0 || err != nil {
			return err
		}
	}
	return fmt.Errorf("%s accepts no word with a length from %d to %d, and its shortest has length %d; change --min-length or --max-length",
		in.operand, f.minLength, f.maxLength, shortest)
}

// printSamples prints random words of d, and returns how many: none if none is within the bounds.
func (s *session) printSamples(d *dfamin.DFA, f sampling, line func([]dfamin.Symbol) string) (printed int, err error) {
	words, err := d.Samples(rand.New(rand.NewPCG(f.seed, 0)), f.minLength, f.maxLength)
	if err != nil {
		return 0, fmt.Errorf("%w; lower --max-length from %d", reword(err), f.maxLength)
	}
	for word := range words {
		_, err = fmt.Fprintln(s.results, line(word))
		printed++
		if err != nil || printed == f.count {
			break
		}
	}
	return printed, err
}

// specials are the kinds of symbols that foma and HFST do not read as they stand.
var specials = []struct {
	name    *regexp.Regexp
	meaning string
}{
	{regexp.MustCompile(`^@_(IDENTITY|UNKNOWN|DEFAULT)_SYMBOL_@$`), "a wildcard, which stands for other symbols"},
	{regexp.MustCompile(`^@[PNRDCUE]\..+@$`), "a flag diacritic, which reads nothing and may rule the word out"},
}

// warnOfSpecials warns of the special symbols in a word, once for each kind.
func (s *session) warnOfSpecials(in *input, word []dfamin.Symbol) {
	for _, on := range word {
		label := in.label(on)
		for _, kind := range specials {
			name := cmp.Or(kind.name.FindString(label.In), kind.name.FindString(label.Out))
			if name != "" && !slices.Contains(s.warned, kind.meaning) {
				s.warned = append(s.warned, kind.meaning)
				s.note("warning: %s: %s is printed as it stands, but to foma and HFST it is %s", in.operand, display(name), kind.meaning)
			}
		}
	}
}

// loadForSamples returns the DFA of an operand, without weights. If it is over UTF-8, its
// symbols become characters, unless a flag asks for bytes.
func (s *session) loadForSamples(ctx context.Context, operand string) (*input, error) {
	wantBytes := s.bytes || s.keepBytes
	if !wantBytes && (strings.HasPrefix(operand, patternPrefix) || s.isPatternFile(operand)) {
		s.characters = true
	}
	in, err := s.load(ctx, operand, language)
	if err != nil {
		return nil, err
	}
	in, err = s.anyDFA(ctx, in.unweighted())
	if err != nil || wantBytes || !in.hasPartsOfCharacters() {
		return in, err
	}
	// Only a path that leads to a word has to spell UTF-8.
	trimmed, err := s.spelled(in.with(dfamin.Minimize(in.dfa())))
	if err != nil {
		return nil, err
	}
	a, err := trimmed.Characters(0)
	if err != nil {
		s.note("warning: lengths count bytes: %v", reword(err))
		return in, nil
	}
	return newInput(a, in.operand), nil
}

// shortestLength returns the length of the shortest word that d accepts, if it accepts any.
func shortestLength(d *dfamin.DFA) (length int, found bool) {
	noWords := dfamin.FromWords(slices.Values([]string{}))
	word, found := dfamin.Counterexample(d, noWords)
	return len(word), found
}

// visibleSymbols returns the symbols that are visible ASCII or a space, and reports whether
// every symbol is a character or a byte.
func (in *input) visibleSymbols() (visible symbolSet, isText bool) {
	if in.Symbols == nil {
		return nil, false
	}
	symbols := slices.Collect(maps.Keys(in.Symbols))
	for on := dfamin.Symbol(' '); on <= '~'; on++ {
		if intervals.Contains(in.unlisted, on) {
			symbols = append(symbols, on)
		}
	}
	slices.Sort(symbols)
	for _, on := range symbols {
		text, err := strconv.Unquote(in.spell([]dfamin.Symbol{on}))
		if err != nil { // it is spelled as a name
			return nil, false
		}
		if len(text) == 1 && ' ' <= text[0] && text[0] <= '~' {
			visible = intervals.Append(visible, on, on)
		}
	}
	return visible, true
}

// restricted returns d with only its transitions on some symbols.
func restricted(d *dfamin.DFA, symbols symbolSet) (*dfamin.DFA, error) {
	var b dfamin.Builder
	b.SetStart(d.Start())
	for q := range dfamin.State(d.NumStates()) {
		b.SetTag(q, d.Tag(q))
		for r, to := range d.Ranges(q) {
			for lo, hi := range intervals.Pairs(symbols) {
				if lo <= r.Hi && r.Lo <= hi {
					b.AddRange(q, max(lo, r.Lo), min(hi, r.Hi), to)
				}
			}
		}
	}
	return b.DFA()
}

// textLine returns a word of text with the escapes of a Go string, except that quotes need none.
func (in *input) textLine(word []dfamin.Symbol) string {
	quoted := in.spell(word)
	return strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`)
}

// namesLine returns the names of a word's symbols, with spaces between them.
func (in *input) namesLine(word []dfamin.Symbol) string {
	names := make([]string, len(word))
	for i, on := range word {
		names[i] = display(in.label(on).String())
	}
	return strings.Join(names, " ")
}
