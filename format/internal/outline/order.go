package outline

import "github.com/dfamin/dfamin/format/internal/draft"

// A Triple is the second and third cells of a transition, of which either may be the symbol.
type Triple struct {
	Line          int
	Second, Third string
}

// SymbolLast reports whether triples are (source, target, symbol), by which cell is more
// often a state and which a listed symbol. It warns unless the evidence all points one way.
func SymbolLast(r *draft.Reader, triples []Triple, isState, isSymbol func(name string) bool) bool {
	score := map[bool]int{true: 1}
	var second, third int // how often each has looked more like the target than the other
	for _, t := range triples {
		if lead := score[isState(t.Second)] + score[isSymbol(t.Third)] - score[isState(t.Third)] - score[isSymbol(t.Second)]; lead > 0 {
			second++
		} else if lead < 0 {
			third++
		}
	}
	if len(triples) > 0 && (second > 0) == (third > 0) {
		order := map[bool]string{false: "source, symbol, target", true: "source, target, symbol"}[second > third]
		r.Warn(triples[0].Line, "", `states and symbols look alike, so a transition is read as %s; headings or keys such as "from", "symbol" and "to" settle it`, order)
	}
	return second > third
}
