// Bench measures dfamin beside OpenFst, foma, vellum and ahocorasick, and prints Markdown tables.
//
//	go run -C bench .                  # the comparison with OpenFst and foma
//	go run -C bench . -sections all    # every table
//
// README.md gives the method and the workloads. This is a module of its own, so
// that the library depends on none of them, nor on a plotting library. Run nothing else
// meanwhile, and compare ratios from one run, never seconds across runs.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/dfamin/dfamin/internal/workload"
)

// A bench is one run of the program.
type bench struct {
	spec   workload.Spec
	choice choice
	peers  peers
	runs   int
	limit  time.Duration // for a call of ours that may not finish
	chart  string

	out, progress io.Writer
	faults        []error
}

// A section prints the tables on one question.
type section struct {
	name string
	run  func(*bench) error
}

var sections = []section{
	// NFA.Minimize on an NFA, and Minimize on its subset DFA, against the faster peer and Hopcroft.
	{"wild", (*bench).wild},         // real automata, from the corpus's folder wild
	{"checking", (*bench).checking}, // NFAs from model checking, from its folder checking
	{"made", (*bench).made},         // generated NFAs

	{"peers", (*bench).compare},     // Auto against the faster peer and Hopcroft, on every workload
	{"small", (*bench).small},       // Auto against Hopcroft, from 100 to 100,000 states
	{"words", (*bench).words},       // MinimizeWords against Minimize(FromWords) and vellum
	{"index", (*bench).index},       // Index against vellum, as a map from words to numbers
	{"watson", (*bench).watson},     // WatsonDaciuk's time and memory against Hopcroft's
	{"shrink", (*bench).shrink},     // ShrinkTable and Partition against Minimize
	{"regexes", (*bench).regexes},   // regex.Compile on the patterns and lexers of public projects
	{"sets", (*bench).sets},         // CompileSet against Compile
	{"matching", (*bench).matching}, // Run against a flat table with byte classes

	{"inclusion", (*bench).inclusion}, // Query.Find against Minimize and Product, on pairs of NFAs
	{"shadows", (*bench).shadows},     // Query.Find on each rule of a list and those before it
	{"lookup", (*bench).lookup},       // Query.Minimize and Words against a walk by hand and vellum, on the English list
	{"searching", (*bench).searching}, // regex.Compile with Search on lists of rules, and against Aho-Corasick

	// The name "nfa" selects these four.
	{"patterns", (*bench).patterns}, // the corpus's patterns whose subset DFAs explode
	{"walnut", (*bench).walnut},     // NFA.Minimize against the peers on the corpus's .ba files, within -limit
	{"rulesets", (*bench).ruleSets}, // the same on its .mata files
	{"easy", (*bench).easy},         // NFA.Minimize against Determinize and Minimize, on easy NFAs

	{"costs", (*bench).costs},         // trimming and building against minimizing
	{"cancel", (*bench).cancellation}, // the time from a deadline to the return
}

func main() {
	if err := run(os.Args[1:], os.Stdout, os.Stderr); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string, out, progress io.Writer) error {
	b := &bench{spec: workload.Standard, out: out, progress: progress}
	chosen, err := b.parse(args)
	if err != nil {
		return err
	}
	defer b.peers.close()
	fmt.Fprintf(out, "%s, %s/%s, %s, GOMAXPROCS %d; seed %d, scale %g; best of %d runs, or of as many as take %v\n",
		runtime.Version(), runtime.GOOS, runtime.GOARCH, procField("/proc/cpuinfo", "model name"), runtime.GOMAXPROCS(0),
		b.spec.Seed, b.spec.Scale, b.runs, enough)
	for _, s := range sections {
		if slices.Contains(chosen, s.name) {
			fmt.Fprintf(out, "\n## %s\n", s.name)
			start := time.Now()
			if err := s.run(b); err != nil {
				b.fault("%s: %w", s.name, err)
			}
			b.say("%s took %.0f s", s.name, time.Since(start).Seconds())
		}
	}
	return errors.Join(b.faults...)
}

// parse sets b from the flags, and returns the names of the sections to run.
func (b *bench) parse(args []string) ([]string, error) {
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(b.progress)
	list := flags.String("sections", "peers", "the tables to print: all, nfa (those from patterns to easy), or some of "+strings.Join(names, ","))
	patterns := flags.String("workloads", "", "run only these: names, patterns such as lexer*, or the groups core and wider")
	flags.BoolVar(&b.choice.heldOut, "held-out", false, "add the held-out workloads and families, which are not for tuning")
	flags.BoolVar(&b.choice.variants, "variants", false, "run each shape with a sink and without, shuffled and not")
	flags.Uint64Var(&b.spec.Seed, "seed", b.spec.Seed, "the seed of the workloads")
	flags.Float64Var(&b.spec.Scale, "scale", b.spec.Scale, "their size, relative to the standard")
	flags.StringVar(&b.spec.Dictionary, "dict", b.spec.Dictionary, "the word list")
	flags.StringVar(&b.spec.Corpus, "corpus", os.Getenv("DFAMIN_CORPUS"), "the corpus's `folder`, if not that in DFAMIN_CORPUS")
	flags.IntVar(&b.runs, "runs", 5, "report the best of this many runs; work that is slow gets fewer")
	flags.DurationVar(&b.limit, "limit", 10*time.Second, "stop NFA.Minimize, Query.Find, regex.Compile and WatsonDaciuk after this long")
	flags.StringVar(&b.chart, "chart", "", "draw the section peers in this .svg or .png `file`")
	flags.BoolVar(&b.peers.off, "no-peers", false, "leave out OpenFst and foma")
	flags.BoolVar(&b.peers.race, "peer-race", false, "on a DFA, stop OpenFst once it is well behind foma")
	flags.DurationVar(&b.peers.limit, "peer-limit", 10*time.Second, "stop a peer after this much processor time")
	flags.IntVar(&b.peers.megabytes, "peer-memory", 4096, "the most memory for a peer, in `MiB`")
	flags.StringVar(&b.peers.cache, "peer-cache", "", "keep the peers' driver in this `folder`, and notes of the NFAs on which they hit a limit, which later runs then skip")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	if flags.NArg() > 0 || b.runs < 1 || !(b.spec.Scale > 0) || b.limit <= 0 || b.peers.limit <= 0 || b.peers.megabytes < 1 {
		return nil, errors.New("there are only flags, and -runs, -scale and the limits must be positive; see -help")
	}
	var chosen []string
	for name := range strings.SplitSeq(*list, ",") {
		switch {
		case name == "all":
			chosen = append(chosen, names...)
		case name == "nfa":
			chosen = append(chosen, "patterns", "walnut", "rulesets", "easy")
		case slices.Contains(names, name):
			chosen = append(chosen, name)
		default:
			return nil, fmt.Errorf("unknown section %q; there are all, nfa, %s", name, strings.Join(names, ", "))
		}
	}
	if *patterns != "" {
		b.choice.patterns = strings.Split(*patterns, ",")
	}
	return chosen, b.choice.check(corpusNames(b.spec.Corpus))
}

// say reports progress.
func (b *bench) say(format string, args ...any) { fmt.Fprintf(b.progress, format+"\n", args...) }

// fault notes an error, such as a wrong result. The run goes on, and fails at its end.
func (b *bench) fault(format string, args ...any) {
	err := fmt.Errorf(format, args...)
	b.say("error: %v", err)
	b.faults = append(b.faults, err)
}
