package outline

import "github.com/dfamin/dfamin/format/internal/draft"

// An Order gathers the evidence on whether triples are (source, symbol, target) or
// (source, target, symbol).
type Order struct {
	IsState, IsSymbol func(name string) bool

	line          int
	second, third int // how often each has looked more like the target than the other
}

// Add weighs one triple.
func (o *Order) Add(line int, second, third string) {
	fit := func(target, symbol string) (n int) {
		if o.IsState(target) {
			n++
		}
		if o.IsSymbol(symbol) {
			n++
		}
		return n
	}
	if o.line == 0 {
		o.line = line
	}
	if a, b := fit(second, third), fit(third, second); a > b {
		o.second++
	} else if b > a {
		o.third++
	}
}

// SymbolLast returns the verdict, with a warning unless the evidence all points one way.
func (o *Order) SymbolLast(r *draft.Reader) bool {
	last := o.second > o.third
	if o.line > 0 && (o.second > 0) == (o.third > 0) {
		order := "source, symbol, target"
		if last {
			order = "source, target, symbol"
		}
		r.Warn(o.line, "", `states and symbols look alike, so a transition is read as %s; headings or keys such as "from", "symbol" and "to" settle it`, order)
	}
	return last
}
