package label

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// A weighted automaton is minimized as a plain one whose names include the weights. A
// weight has one spelling there, so that equal weights give equal names, and 0 has none.

// emptySide stands for an empty side before a weight. It is no symbol's name in AT&T text.
const emptySide = "<eps>"

const finalPrefix = "weight "

// WeightName returns the one spelling of a weight.
func WeightName(weight float64) string { return strconv.FormatFloat(weight, 'g', -1, 64) }

func parseWeight(name string) (weight float64, ok bool) {
	weight, err := strconv.ParseFloat(name, 64)
	return weight, err == nil && WeightName(weight) == name && !math.IsInf(weight, 0) && !math.IsNaN(weight)
}

// WithWeight returns l with a weight at its end, as in "a/1.5".
func (l Label) WithWeight(weight float64) Label {
	if l.In == l.Out {
		return Plain(joinWeight(l.In, weight))
	}
	return Label{joinWeight(l.In, 0), joinWeight(l.Out, weight)}
}

// CutWeight is the inverse of WithWeight.
func (l Label) CutWeight() (rest Label, weight float64) {
	rest.In, _ = cutWeight(l.In)
	rest.Out, weight = cutWeight(l.Out)
	return rest, weight
}

func joinWeight(name string, weight float64) string {
	if rest, _ := cutWeight(name); weight == 0 && rest == name { // but "1/2" needs its 0
		return name
	}
	return cmp.Or(name, emptySide) + "/" + WeightName(weight)
}

func cutWeight(name string) (rest string, weight float64) {
	i := strings.LastIndexByte(name, '/')
	weight, ok := parseWeight(name[i+1:])
	switch {
	case i <= 0 || !ok:
		return name, 0
	case name[:i] == emptySide:
		return "", weight
	}
	return name[:i], weight
}

// FinalOutput returns the output of a final state with a weight. For 0 it is that of any
// state that simply accepts.
func FinalOutput(weight float64) string {
	if weight == 0 {
		return "1"
	}
	return finalPrefix + WeightName(weight)
}

// FinalWeight is the inverse of FinalOutput.
func FinalWeight(output string) (weight float64, ok bool) {
	if name, ok := strings.CutPrefix(output, finalPrefix); ok {
		return parseWeight(name)
	}
	return 0, output == FinalOutput(0)
}

// ByFinalWeight orders the outputs of final states.
func ByFinalWeight(a, b Label) int {
	x, _ := FinalWeight(a.In)
	y, _ := FinalWeight(b.In)
	return cmp.Or(cmp.Compare(x, y), ByName(a, b))
}
