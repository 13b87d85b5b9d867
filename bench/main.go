// Bench measures dfamin beside OpenFst and foma, and prints Markdown tables.
//
//	go run -C bench .                  # the comparison with the peers
//	go run -C bench . -sections all    # every table of docs/performance.md
//
// It is a module of its own, so that the library does not depend on a plotting
// library. Run nothing else meanwhile, and compare ratios from one run, never
// seconds across runs.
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

	"github.com/dfamin/dfamin/internal/workload"
)

// A bench is one run of the program.
type bench struct {
	spec      workload.Spec
	workloads []string
	runs      int
	chart     string
	noPeers   bool

	out, progress io.Writer
}

// A section prints one table.
type section struct {
	name string
	run  func(*bench) error
}

var sections = []section{
	{"peers", (*bench).compare},
	{"costs", (*bench).costs},
	{"parallel", (*bench).parallel},
	{"growth", (*bench).growth},
	{"small", (*bench).small},
	{"others", (*bench).others},
	{"cancel", (*bench).cancellation},
	{"huge", (*bench).huge},
}

func main() {
	if err := run(os.Args[1:], os.Stdout, os.Stderr); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string, out, progress io.Writer) error {
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	b := &bench{spec: workload.Standard, out: out, progress: progress}
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(progress)
	chosen := flags.String("sections", "peers", "the tables to print: all, or some of "+strings.Join(names, ","))
	workloads := flags.String("workloads", strings.Join(workload.Names, ","), "the workloads to run")
	flags.Uint64Var(&b.spec.Seed, "seed", b.spec.Seed, "the seed of the workloads")
	flags.Float64Var(&b.spec.Scale, "scale", b.spec.Scale, "their size, relative to the standard")
	flags.StringVar(&b.spec.Dictionary, "dict", b.spec.Dictionary, "the word list of the workloads words and search")
	flags.IntVar(&b.runs, "runs", 5, "report the best of this many runs")
	flags.StringVar(&b.chart, "chart", "", "draw the comparison in this .svg or .png `file`")
	flags.BoolVar(&b.noPeers, "no-peers", false, "run dfamin alone")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() > 0 || b.runs < 1 || !(b.spec.Scale > 0) {
		return errors.New("there are only flags, and -runs and -scale must be positive; see -help")
	}
	if *chosen == "all" {
		*chosen = strings.Join(names, ",")
	}
	for name := range strings.SplitSeq(*chosen, ",") {
		if !slices.Contains(names, name) {
			return fmt.Errorf("unknown section %q; there are %s", name, strings.Join(names, ", "))
		}
	}
	for name := range strings.SplitSeq(*workloads, ",") {
		if _, err := b.scaled(1e-6).Make(name); errors.Is(err, os.ErrNotExist) {
			b.say("leaving out %s: %v", name, err)
		} else if err != nil {
			return err
		} else {
			b.workloads = append(b.workloads, name)
		}
	}
	if len(b.workloads) == 0 {
		return errors.New("no workload is left to run")
	}

	fmt.Fprintf(out, "%s, %s/%s, %s, GOMAXPROCS %d; seed %d, scale %g, best of %d\n", runtime.Version(), runtime.GOOS, runtime.GOARCH,
		procField("/proc/cpuinfo", "model name"), runtime.GOMAXPROCS(0), b.spec.Seed, b.spec.Scale, b.runs)
	for _, s := range sections {
		if slices.Contains(strings.Split(*chosen, ","), s.name) {
			fmt.Fprintf(out, "\n## %s\n", s.name)
			if err := s.run(b); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
	}
	return nil
}

// say reports progress.
func (b *bench) say(format string, args ...any) { fmt.Fprintf(b.progress, format+"\n", args...) }

// scaled returns the spec of the run at a multiple of its size.
func (b *bench) scaled(by float64) workload.Spec {
	spec := b.spec
	spec.Scale *= by
	return spec
}

// each calls measure with each workload of the run.
func (b *bench) each(measure func(name string, a *workload.Automaton) error) error {
	for i, name := range b.workloads {
		b.say("[%d/%d] %s", i+1, len(b.workloads), name)
		a, err := b.spec.Make(name)
		if err == nil {
			err = measure(name, a)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}
