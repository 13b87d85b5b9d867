// Dfamin minimizes, compares and explains finite automata.
//
// Usage:
//
//	dfamin minimize [FILE]      write the minimal DFA
//	dfamin info FILE            sizes, useless states and patterns, the number of words
//	dfamin sample FILE          random words that it accepts
//	dfamin equiv A B            the same language, or a shortest word that differs
//	dfamin combine OP A [B...]  union, intersection, difference, xor or complement
//	dfamin explain FILE [P Q]   the classes and the table, or why two states differ
//	dfamin compare FILE         every algorithm, its time, and whether they agree
//
// A FILE is in any format of package [github.com/dfamin/dfamin/format], or has a Go
// regular expression on each line. "-" is standard input, and "re:PATTERN" is one
// regular expression. The exit status is 0, 1 for "not equivalent" or "disagree", and 2
// for an error. The manual is docs/command.md, and "dfamin help COMMAND" lists the flags.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

func main() {
	s := &session{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, isTerminal: isTerminal, algorithms: algorithms()}
	os.Exit(s.main(context.Background(), os.Args[1:]))
}

func isTerminal(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

func algorithms() []dfamin.Minimizer { return append(dfamin.Algorithms(), dfamin.Revuz{}) }

// A session is one run of the program.
type session struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	isTerminal     func(stream any) bool
	algorithms     []dfamin.Minimizer

	results *bufio.Writer // stdout; its first error is reported at the end
	spent   time.Duration // of the timeout
	warned  []string      // of weights, NFAs and special symbols, so that nothing is said twice

	// The flags.
	read                  format.Options
	timeout               time.Duration
	maxStates             int
	algorithm, to, output string
	bytes, noTags         bool
	search, tokens        bool
	characters, keepBytes bool // --characters is true; or it is given, and false
	complete, json, steps bool
	sampling              sampling
}

type command struct {
	name, operands, summary string
	counts                  []int // how many operands it takes; nil for one or more
	flags                   func(*session, *pflag.FlagSet)
	run                     func(*session, context.Context, []string) error
}

// takes reports whether c takes n operands.
func (c command) takes(n int) bool {
	if c.counts == nil {
		return n > 0
	}
	return slices.Contains(c.counts, n)
}

var commands = []command{
	{"minimize", "[FILE]", "write the minimal DFA", []int{0, 1}, (*session).minimizeFlags, (*session).minimize},
	{"info", "FILE", "sizes, useless states and patterns, the number of words", []int{1}, (*session).infoFlags, (*session).info},
	{"sample", "FILE", "random words that it accepts", []int{1}, (*session).sampleFlags, (*session).sample},
	{"equiv", "A B", "the same language, or a shortest word that differs", []int{2}, nil, (*session).equiv},
	{"combine", "OP A [B...]", "union, intersection, difference, xor or complement", nil, (*session).outputFlags, (*session).combine},
	{"explain", "FILE [P Q]", "the classes and the table, or why two states differ", []int{1, 3}, (*session).explainFlags, (*session).explain},
	{"compare", "FILE", "every algorithm, its time, and whether they agree", []int{1}, (*session).compareFlags, (*session).compare},
}

// errNo is the answer "no", which has been printed and is no failure.
var errNo = errors.New("no")

// main runs the program and returns its exit status.
func (s *session) main(ctx context.Context, args []string) int {
	s.results = bufio.NewWriter(s.stdout)
	err := s.dispatch(ctx, args)
	if lost := s.results.Flush(); lost != nil {
		err = lost
	}
	switch err {
	case nil:
		return 0
	case errNo:
		return 1
	}
	s.note("%v", err)
	return 2
}

func (s *session) dispatch(ctx context.Context, args []string) error {
	if len(args) == 0 {
		usage(s.stderr)
		return errors.New("no command given")
	}
	switch args[0] {
	case "help", "-h", "--help":
		switch {
		case len(args) == 1 || slices.Contains([]string{"help", "-h", "--help"}, args[1]):
			usage(s.results)
			return nil
		case args[1] == "version" || args[1] == "--version":
			s.printf("Usage: dfamin version\n\n  print the version\n")
			return nil
		}
		args = []string{args[1], "--help"}
	case "version", "--version":
		if build, ok := debug.ReadBuildInfo(); ok {
			s.printf("dfamin %s\n", build.Main.Version)
		}
		return nil
	}
	i := slices.IndexFunc(commands, func(c command) bool { return c.name == args[0] })
	if i < 0 {
		return fmt.Errorf("unknown command %q; see \"dfamin help\"", args[0])
	}
	c := commands[i]

	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	flags.Usage = func() {}
	s.commonFlags(flags)
	if c.flags != nil {
		c.flags(s, flags)
	}
	switch err := flags.Parse(args[1:]); {
	case errors.Is(err, pflag.ErrHelp):
		s.printf("Usage: dfamin %s %s\n\n  %s\n\nFlags:\n%s", c.name, c.operands, c.summary, flags.FlagUsagesWrapped(90))
		return nil
	case err != nil:
		return fmt.Errorf("%v; see \"dfamin help %s\"", err, c.name)
	case !c.takes(flags.NArg()):
		return fmt.Errorf("usage: dfamin %s %s", c.name, c.operands)
	case s.timeout < 0 || s.maxStates < 0 || s.read.MaxBytes < 0:
		return errors.New("--timeout, --max-states and --max-bytes cannot be negative")
	}
	return c.run(s, ctx, flags.Args())
}

func usage(w io.Writer) {
	fmt.Fprint(w, "Dfamin minimizes, compares and explains finite automata.\n\nUsage:\n")
	for _, c := range commands {
		fmt.Fprintf(w, "  dfamin %-20s %s\n", c.name+" "+c.operands, c.summary)
	}
	fmt.Fprint(w, `
A FILE is a transition table (plain, CSV or Markdown), AT&T text, DOT, JFLAP, JSON, Mata,
Timbuk, .ba, Valmari's or Genetti's text, a word list, a .dfamin file, or a .re file with a
Go regular expression on each line. It may be gzipped. "-" is standard input, and
"re:PATTERN" is one regular expression.
The exit status is 0, 1 for "not equivalent" or "disagree", and 2 for an error.
"dfamin help COMMAND" lists the flags, and "dfamin version" prints the version.
`)
}
