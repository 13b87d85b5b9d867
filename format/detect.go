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
func detect(text string, named Format) (Format, error) {
	byName, _ := named.codec()
	trusted := named != "" && !byName.is(sharedExtension)
	blank := strings.TrimSpace(text) == ""
	switch {
	case byName.is(anyText), blank && trusted:
		return named, nil
	case blank:
		return "", draft.ErrorAt(0, "the input is empty, so its format must be named").See("Format")
	}
	if err := foreign.Check(text); err != nil {
		return "", err
	}
	sample := draft.NewSample(text, string(named))
	var best []codec
	bestFit := draft.Possible
	for _, c := range codecs {
		if c.recognize == nil || bestFit == draft.Signed {
			continue
		}
		if fit := c.recognize(sample); fit > bestFit {
			best, bestFit = []codec{c}, fit
		} else if fit == bestFit {
			best = append(best, c)
		}
	}
	switch {
	case trusted && bestFit < draft.Signed, len(best) == 0 && named != "" && named != Valmari:
		return named, nil
	case len(best) == 0:
		return "", draft.ErrorAt(0, "cannot tell the format from the content or the name, so it must be named").See("Format")
	case len(best) == 1:
		return best[0].format, nil
	}
	return breakTie(best, text, named)
}

// signed returns the format that detect will find for any text with an opening, if a
// signature makes that certain.
func signed(opening string, named Format) Format {
	if byName, _ := named.codec(); byName.is(anyText) || strings.TrimSpace(opening) == "" {
		return ""
	}
	sample := draft.NewSample(opening, string(named))
	for _, c := range codecs {
		if c.recognize != nil && c.recognize(sample) == draft.Signed {
			return c.format
		}
	}
	return ""
}

// breakTie returns the one of several formats that can read a text. If none can, it
// returns the one that gets furthest, whose error is likely to help most. The
// extension settles what that leaves open.
func breakTie(tied []codec, text string, named Format) (Format, error) {
	var furthest []Format
	reach := -1
	for _, c := range tied {
		line := math.MaxInt
		r := draft.NewReader(string(c.format), draft.Options{}, len(text))
		if e := new(draft.Error); errors.As(c.read(r, text), &e) {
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
		return named, nil
	}
	if reach == math.MaxInt && len(furthest) > 1 {
		return "", draft.ErrorAt(0, "this is valid both as %s and as %s, so its format must be named", furthest[0], furthest[1]).See("Format")
	}
	return furthest[0], nil
}
