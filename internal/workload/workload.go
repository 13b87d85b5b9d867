// Package workload makes the automata that the benchmarks and the large tests run
// on. A workload's name is that of a shape, and then any variants:
//
//	a, err := workload.Scaled(0.1).Make("lexer+sink+shuffled")
//	d := a.DFA()
//
// The shapes are listed in core.go, applied.go and heldout.go.
package workload

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
)

// The workloads of the benchmark, in three groups.
var (
	// Names lists the core shapes.
	Names = names(coreShapes, "")

	// Wider lists the shapes that programs make, and variants. Those that begin
	// with "rules-" need the corpus.
	Wider = slices.Concat([]string{"words" + Sink, "words" + Shuffled}, names(appliedShapes, "", Sink, Shuffled), names(ruleShapes, ""))

	// HeldOut lists workloads that are not for tuning, so that they can show
	// whether a gain carries over.
	HeldOut = names(heldOutShapes, "", Sink, Shuffled)
)

// Dictionary is the word list of Debian's wamerican-insane.
const Dictionary = "/usr/share/dict/american-english-insane"

// A Spec picks one automaton of each shape.
type Spec struct {
	Seed       uint64
	Scale      float64 // size, relative to the standard workload
	Dictionary string  // the word list of the shapes that need one
	Corpus     string  // the corpus's folder; if empty, that in DFAMIN_CORPUS
}

// Standard is the Spec of the published figures.
var Standard = Spec{Seed: 1, Scale: 1, Dictionary: Dictionary}

// Scaled returns the standard Spec at another scale.
func Scaled(scale float64) Spec {
	s := Standard
	s.Scale = scale
	return s
}

// A shape is a family of automata.
type shape struct {
	name string

	// sinkScale is the share of its size that a shape keeps when it gets a sink.
	// It holds the full table of a sparse shape to a few million cells.
	sinkScale float64

	make func(source) (*Automaton, error)
}

var shapes = slices.Concat(coreShapes, appliedShapes, ruleShapes, heldOutShapes)

func names(shapes []shape, variants ...string) []string {
	var all []string
	for _, s := range shapes {
		for _, v := range variants {
			all = append(all, s.name+v)
		}
	}
	return all
}

// Make returns the named workload. Its start is 0, all its states are reachable and
// its symbols are positive, as the peers require. If the word list or the corpus is
// needed and missing, the error wraps os.ErrNotExist.
func (s Spec) Make(name string) (*Automaton, error) {
	i := slices.IndexFunc(shapes, func(sh shape) bool { return sh.name == Shape(name) })
	if i < 0 || !slices.Contains(Variants(name), name) {
		return nil, fmt.Errorf("unknown workload %q; there are %s, each also with %s, %s or both in that order",
			name, strings.Join(names(shapes, ""), ", "), Sink, Shuffled)
	}
	sink := strings.Contains(name, Sink)
	if sink {
		s.Scale *= shapes[i].sinkScale
	}
	rng := rand.New(rand.NewPCG(s.Seed, 0))
	a, err := shapes[i].make(source{s, rng})
	if err != nil {
		return nil, fmt.Errorf("the workload %s: %w", name, err)
	}
	if a = a.reachable(); sink {
		a = a.withSink()
	}
	if strings.Contains(name, Shuffled) {
		a = a.shuffled(rng)
	}
	return a, nil
}

// Missing returns the error that Make would give for want of a file, or nil.
func (s Spec) Missing(name string) error {
	if rules, ok := strings.CutPrefix(Shape(name), rulesPrefix); ok { // even a tiny one is slow to make
		_, err := s.rulesFile(rules)
		return err
	}
	s.Scale = 0
	if _, err := s.Make(name); errors.Is(err, os.ErrNotExist) {
		return err
	}
	return nil
}

// A source is what a shape is made from.
type source struct {
	Spec
	*rand.Rand
}

// scaled returns a count that is n in the standard workload.
func (s source) scaled(n int) int { return max(2, int(float64(n)*s.Scale)) }

// side returns the side of a square whose area is n in the standard workload.
func (s source) side(n int) int { return int(math.Sqrt(float64(s.scaled(n)))) }

// word returns n random letters out of the first few from a.
func (s source) word(n, letters int) string {
	w := make([]byte, n)
	for i := range w {
		w[i] = byte('a' + s.IntN(letters))
	}
	return string(w)
}

// plain is the maker of a shape that needs no file.
func plain(f func(source) *Automaton) func(source) (*Automaton, error) {
	return func(s source) (*Automaton, error) { return f(s), nil }
}

// withWords is the maker of a shape that takes one in so many words of the list.
func withWords(oneIn float64, f func([]string) *Automaton) func(source) (*Automaton, error) {
	return func(s source) (*Automaton, error) {
		text, err := os.ReadFile(s.Dictionary)
		if err != nil {
			return nil, fmt.Errorf("%w (it needs Debian's wamerican-insane)", err)
		}
		return f(pick(s.Rand, strings.Fields(string(text)), s.Scale/oneIn)), nil
	}
}
