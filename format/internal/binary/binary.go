// Package binary reads and writes the form of dfamin.DFA.MarshalBinary.
package binary

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
	"github.com/dfamin/dfamin/internal/spelling"
)

// Opens reports whether data opens as the binary form does. The version that
// follows the magic tells it from a word list that opens with the same letters.
func Opens(data string) bool {
	rest, ok := strings.CutPrefix(data, "DFAMIN")
	return ok && rest != "" && rest[0] < '\t'
}

// Read reads the binary form. Its limit also admits any file that lists its transitions one
// by one.
func Read(r *draft.Reader, data string) {
	r.DFA = cmp.Or(r.Opts.Stored, new(dfamin.DFA))
	if err := r.DFA.UnmarshalBinary([]byte(data)); err != nil {
		draft.Fail(0, "%s", strings.TrimPrefix(err.Error(), "dfamin: "))
	}
	most := min(max(spelling.MaxTransitions(r.DFA.NumStates()), int64(len(data)), r.Opts.MaxBytes), math.MaxInt32-1)
	if r.Opts.Stored == nil && int64(r.DFA.NumTransitions()) > most {
		draft.LimitAt(0, "spelled out, its ranges of symbols have more than the limit of %d transitions", most).See("Stored").Raise()
	}
}

// Write writes the binary form, and tells what became of the names: a program
// that loads the file has to know.
func Write(w *draft.Writer) {
	if w.Symbols != nil && len(w.Used) > 0 {
		w.Warn("format %s holds no names, so %s", w.Format, describeSymbols(w))
	}
	if len(w.Outputs) > 0 {
		var key []string
		for _, tag := range slices.Sorted(maps.Keys(w.Outputs)) {
			key = append(key, fmt.Sprintf("%d=%q", tag, w.Outputs[tag]))
		}
		w.Warn("format %s holds no names, so the outputs are stored as the tags %s", w.Format, strings.Join(key, " "))
	}
	data, err := w.DFA.MarshalBinary()
	if err != nil {
		w.CannotHold("this automaton: %v", err)
	}
	w.Write(data)
}

func describeSymbols(w *draft.Writer) string {
	for _, s := range []struct {
		label.Series
		as string
	}{{label.Decimals, "the number that names it"}, {label.Octets, "its byte"}, {label.Characters, "its Unicode code point"}} {
		if !slices.ContainsFunc(w.Used, func(on dfamin.Symbol) bool { return w.Label(on) != label.Plain(s.Name(on)) }) {
			return "each symbol is stored as " + s.as
		}
	}
	var key []string
	for _, on := range w.Used {
		key = append(key, fmt.Sprintf("%d=%q", on, w.Label(on)))
	}
	return "the symbols are stored as " + strings.Join(key, " ")
}
