// Lint checks a list of patterns in which the earliest match wins. It prints each rule that can
// never win, with earlier rules that together take all that it matches. It asks a Query about the
// rules' NFAs, so it also works on lists whose DFA would be far too large.
//
//	go run ./examples/lint [-search] [-overlaps] [-max-states N] [FILE]
//
// The file has a pattern on each line, and empty lines are skipped. With no file it checks a short
// list of routes. With -search nearly all pairs overlap, since one text can hold a match of each.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/regex"
)

const routes = `/users/[0-9]+
/users/[a-z][a-z0-9]*
/users/me
/users/(?:0|root)
/files/.*\.png
/files/private/.*
/admin$/login
`

func main() {
	log.SetFlags(0)
	if err := run(os.Args[1:], os.Stdout, os.Stderr); err != nil && !errors.Is(err, flag.ErrHelp) {
		log.Fatal("lint: ", err)
	}
}

func run(args []string, out, messages io.Writer) error {
	options := regex.Options{Input: regex.Runes}
	flags := flag.NewFlagSet("lint", flag.ContinueOnError)
	flags.SetOutput(messages)
	flags.BoolVar(&options.Search, "search", false, "let a pattern match anywhere in a text")
	flags.IntVar(&options.MaxStates, "max-states", 1<<20, "the limit for each question")
	overlaps := flags.Bool("overlaps", false, "also print the pairs of rules that match the same text")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() > 1 {
		return errors.New("name at most one file, after the flags")
	}

	name := "routes"
	var in io.Reader = strings.NewReader(routes)
	if flags.NArg() == 1 {
		name = flags.Arg(0)
		file, err := os.Open(name)
		if err != nil {
			return err
		}
		defer file.Close()
		in = file
	}
	lines, warnings, err := format.ReadPatterns(in, name, format.Options{})
	if err != nil {
		return err
	}
	for _, w := range warnings {
		fmt.Fprintln(messages, "warning:", w)
	}

	ctx := context.Background()
	l := linter{name: name, options: options, out: out}
	if err := l.compile(ctx, lines); err != nil {
		return err
	}
	if err := l.printShadowed(ctx); err != nil {
		return err
	}
	if *overlaps {
		if err := l.printOverlaps(ctx); err != nil {
			return err
		}
	}
	fmt.Fprintf(out, "%s: %d can never win, %d undecided\n", name, l.losers, l.undecided)
	return nil
}

// A linter checks one list, and prints what it finds.
type linter struct {
	name    string
	options regex.Options
	out     io.Writer

	rules             []rule
	losers, undecided int // the numbers of such findings so far
}

// compile makes a rule of each line that has a pattern.
func (l *linter) compile(ctx context.Context, lines []string) error {
	for i, pattern := range lines {
		if pattern == "" {
			continue
		}
		nfa, err := l.options.NFA(ctx, pattern)
		r := rule{i + 1, pattern, nfa}
		switch {
		case errors.Is(err, dfamin.ErrLimit):
			l.undecided++
			l.report(r, "is undecided: it is too large, so the other rules are checked without it")
		case err != nil:
			return fmt.Errorf("%s:%d: %w", l.name, r.line, err)
		default:
			l.rules = append(l.rules, r)
		}
	}
	return nil
}

func (l *linter) printShadowed(ctx context.Context) error {
	for i, r := range l.rules {
		_, wins, err := r.textOutside(ctx, l.rules[:i], l.options.MaxStates)
		switch {
		case errors.Is(err, dfamin.ErrLimit):
			l.undecided++
			l.report(r, "is undecided within -max-states")
		case err != nil:
			return err
		case !wins:
			l.losers++
			if err := l.explain(ctx, r, l.rules[:i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// explain prints why r, which can never win, loses to the earlier rules.
func (l *linter) explain(ctx context.Context, r rule, earlier []rule) error {
	shadows, err := r.shadows(ctx, earlier, l.options.MaxStates)
	switch {
	case errors.Is(err, dfamin.ErrLimit):
		l.report(r, "can never win, but -max-states is too low to say why")
	case err != nil:
		return err
	case len(shadows) == 0:
		l.report(r, "matches nothing")
	default:
		l.report(r, "is shadowed by")
		for _, s := range shadows {
			fmt.Fprintf(l.out, "\tline %d: %#q\n", s.line, s.pattern)
		}
	}
	return nil
}

func (l *linter) printOverlaps(ctx context.Context) error {
	for i, r := range l.rules {
		for _, earlier := range l.rules[:i] {
			both := dfamin.Query{In: []dfamin.Language{earlier.nfa, r.nfa}, MaxStates: l.options.MaxStates}
			word, found, err := both.Find(ctx)
			switch {
			case errors.Is(err, dfamin.ErrLimit):
				l.undecided++
				l.report(r, fmt.Sprintf("may overlap line %d: undecided within -max-states", earlier.line))
			case err != nil:
				return err
			case found:
				l.report(r, fmt.Sprintf("overlaps line %d on %q", earlier.line, text(word)))
			}
		}
	}
	return nil
}

func (l *linter) report(r rule, finding string) {
	fmt.Fprintf(l.out, "%s:%d: %#q %s\n", l.name, r.line, r.pattern, finding)
}

// text spells a word whose symbols are runes.
func text(word []dfamin.Symbol) string {
	var b strings.Builder
	for _, symbol := range word {
		b.WriteRune(rune(symbol))
	}
	return b.String()
}
