package format

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/foreign"
)

// detect returns the format of a text whose file has the extension of the format
// named, if any. A signature counts most, then the extension, then the best fit.
func detect(text string, named Format) Format {
	byName, _ := named.codec()
	trusted := named != "" && !byName.is(sharedExtension)
	if blank := strings.TrimSpace(text) == ""; byName.is(anyText) || blank && trusted {
		return named
	} else if blank {
		draft.ErrorAt(0, "the input is empty, so its format must be named").See("Format").Raise()
	}
	foreign.Check(text)
	best, fit := fittest(draft.NewSample(text, string(named)))
	if fit == draft.Likely && byName.recognize != nil && !slices.Contains(best, named) {
		best = append(best, named)
	}
	switch {
	case trusted && fit < draft.Signed, len(best) == 0 && named != "" && named != Valmari:
		return named
	case len(best) == 0:
		draft.Unknown().Guide(0, false, false).Raise()
	case len(best) == 1:
		return best[0]
	}
	return breakTie(best, text, named)
}

// fittest returns the formats that fit a text best.
func fittest(s *draft.Sample) (best []Format, bestFit draft.Fit) {
	bestFit = draft.Possible
	for _, c := range codecs {
		if c.recognize == nil || bestFit == draft.Signed {
			continue
		}
		if fit := c.recognize(s); fit > bestFit {
			best, bestFit = []Format{c.format}, fit
		} else if fit == bestFit {
			best = append(best, c.format)
		}
	}
	return best, bestFit
}

// signed returns the format that detect will find for any text with an opening, if a
// signature makes that certain.
func signed(opening string, named Format) Format {
	if named != Words && strings.TrimSpace(opening) != "" {
		if best, fit := fittest(draft.NewSample(opening, string(named))); fit == draft.Signed {
			return best[0]
		}
	}
	return ""
}

// breakTie returns the one of several formats that can read a text. If none can, it
// returns the one that gets furthest, whose error is likely to help most. The
// extension settles what that leaves open.
func breakTie(tied []Format, text string, named Format) Format {
	var furthest []Format
	reach := -1
	for _, f := range tied {
		c, _ := f.codec()
		line := math.MaxInt
		r := draft.NewReader(string(c.format), draft.Options{}, len(text))
		if e := new(draft.Error); errors.As(draft.Catch(func() { c.read(r, text) }), &e) {
			line = e.Line
		} else if r.Spelling.Weights != nil {
			line-- // any number passes for a weight, so a reading without them is likelier
		}
		if line > reach {
			furthest, reach = nil, line
		}
		if line == reach {
			furthest = append(furthest, c.format)
		}
	}
	if slices.Contains(furthest, named) {
		return named
	}
	if reach == math.MaxInt && len(furthest) > 1 {
		draft.ErrorAt(0, "this is valid both as %s and as %s, so its format must be named", furthest[0], furthest[1]).See("Format").Raise()
	}
	return furthest[0]
}
