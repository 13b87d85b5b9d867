package format

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
)

// isBinary reports whether data opens as the binary form does. The version that
// follows the magic tells it from a word list that opens with the same letters.
func isBinary(data string) bool {
	rest, ok := strings.CutPrefix(data, "DFAMIN")
	return ok && rest != "" && rest[0] < '\t'
}

func readBinary(r *reader, data string) error {
	d := new(dfamin.DFA)
	if err := d.UnmarshalBinary([]byte(data)); err != nil {
		return errorAt(0, "%s", strings.TrimPrefix(err.Error(), "dfamin: "))
	}
	r.adopt(d, nil)
	return nil
}

// writeBinary writes the binary form, and tells what became of the names: a program
// that loads the file has to know.
func writeBinary(w *writer) error {
	if w.Symbols != nil && len(w.used) > 0 {
		w.warn("format %s holds no names, so %s", w.format, w.describeSymbols())
	}
	if len(w.Outputs) > 0 {
		var key []string
		for _, tag := range slices.Sorted(maps.Keys(w.Outputs)) {
			key = append(key, fmt.Sprintf("%d=%q", tag, w.Outputs[tag]))
		}
		w.warn("format %s holds no names, so the outputs are stored as the tags %s", w.format, strings.Join(key, " "))
	}
	data, err := w.dfa.MarshalBinary()
	w.Write(data)
	return err
}

func (w *writer) describeSymbols() string {
	for _, s := range []struct {
		series
		as string
	}{{decimals, "the number that names it"}, {octets, "its byte"}, {characters, "its Unicode code point"}} {
		if !slices.ContainsFunc(w.used, func(on dfamin.Symbol) bool { return w.label(on) != plain(s.name(on)) }) {
			return "each symbol is stored as " + s.as
		}
	}
	var key []string
	for _, on := range w.used {
		key = append(key, fmt.Sprintf("%d=%q", on, w.label(on)))
	}
	return "the symbols are stored as " + strings.Join(key, " ")
}
