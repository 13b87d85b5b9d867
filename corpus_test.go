package dfamin_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

func lines(t testing.TB, path string) []string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

// parseATT reads the plainest AT&T text, keeping the numbers of states and labels,
// so that these tests do not rest on package format. A letter stands for its code.
func parseATT(t testing.TB, lines []string) *dfamin.Builder {
	t.Helper()
	var b dfamin.Builder
	for i, line := range lines {
		fields := strings.Fields(line)
		number := func(i int) int32 {
			n, err := strconv.ParseInt(fields[i], 10, 32)
			if err != nil && len(fields[i]) > 1 {
				t.Fatal(err)
			} else if err != nil {
				return int32(fields[i][0])
			}
			return int32(n)
		}
		if len(fields) == 0 {
			continue
		}
		from := dfamin.State(number(0))
		if i == 0 {
			b.SetStart(from)
		}
		if len(fields) == 1 {
			b.SetFinal(from)
		} else if fields[2] == "<eps>" {
			b.AddEpsilon(from, dfamin.State(number(1)))
		} else {
			b.AddTransition(from, dfamin.Symbol(number(2)), dfamin.State(number(1)))
		}
	}
	return &b
}

func fixture(t testing.TB, name string) *dfamin.DFA {
	return build(t, parseATT(t, lines(t, filepath.Join("testdata", name))))
}

// checkExpected runs every algorithm on the files of dir/EXPECTED.tsv that begin
// with the prefix. Only the two that have a limit may decline.
func checkExpected(t *testing.T, dir, prefix string, files int) {
	for _, row := range lines(t, filepath.Join(dir, "EXPECTED.tsv"))[1:] {
		fields := strings.Split(row, "\t")
		if !strings.HasPrefix(fields[0], prefix) {
			continue
		}
		files--
		t.Run(fields[0], func(t *testing.T) {
			nfa, err := parseATT(t, lines(t, filepath.Join(dir, fields[0]))).NFA()
			if err != nil {
				t.Fatal(err)
			}
			d, err := nfa.Determinize(background, 0)
			if err != nil {
				t.Fatal(err)
			}
			brzozowski := dfamin.Brzozowski{MaxStates: 100_000} // declines sooner than the default
			direct := dfatest.Func("brzozowski-nfa", func(*dfamin.DFA) (*dfamin.DFA, error) {
				return brzozowski.MinimizeNFA(context.Background(), nfa)
			})
			all := []dfamin.Minimizer{dfamin.Revuz{}, direct}
			for _, m := range dfamin.Algorithms() {
				if m.Name() == brzozowski.Name() {
					m = brzozowski
				}
				all = append(all, m)
			}
			for _, r := range dfatest.CrossCheck(background, d, all...) {
				switch {
				case r.Verdict == dfatest.Agrees:
					same(t, "["+fields[1]+" "+fields[2]+"]", fmt.Sprint(size(r.Output)), r.Name)
				case errors.Is(r.Err, dfamin.ErrCyclic):
				case r.Verdict == dfatest.NotRun && (prefix != "" || strings.Contains(fields[0], "reversal-blowup")):
					t.Logf("%s: not run on %d states: %v", r.Name, d.NumStates(), r.Err)
				default:
					t.Errorf("%s: %v", r.Name, r.Err)
				}
			}
		})
	}
	same(t, 0, files, "files that EXPECTED.tsv should have listed")
}

func TestTextbookAndFaults(t *testing.T) { checkExpected(t, "testdata", "", 21) }

func TestBenchmarkCorpus(t *testing.T) {
	large(t)
	dir := os.Getenv("DFAMIN_CORPUS")
	if dir == "" {
		missing(t, "DFAMIN_CORPUS does not name the folder of the corpus")
	}
	t.Parallel()
	checkExpected(t, dir, "benchmarks/", 14)
}

func TestPrintedClasses(t *testing.T) {
	for _, row := range lines(t, "testdata/textbook/CLASSES.tsv")[1:] {
		name, want, _ := strings.Cut(row, "\t")
		d := fixture(t, "textbook/"+name)
		same(t, want, printClasses(dfamin.Classes(d)), name)
		for _, m := range dfamin.Algorithms() {
			// Every state is reachable, so those without an image are the dead class.
			image, err := dfamin.StateMap(d, run(t, m, d))
			same(t, want, printClasses(image), name, m.Name(), err)
		}
	}
}

// printClasses prints classes in the order of their first members: {0,2} {1}.
func printClasses(class []dfamin.State) string {
	var sets []string
	place := map[dfamin.State]int{}
	for q, c := range class {
		if place[c] = cmp.Or(place[c], len(sets)+1); place[c] > len(sets) {
			sets = append(sets, fmt.Sprint(q))
		} else {
			sets[place[c]-1] += fmt.Sprint(",", q)
		}
	}
	return "{" + strings.Join(sets, "} {") + "}"
}
