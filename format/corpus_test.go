package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin/format"
)

// expected returns the rows of EXPECTED.tsv in a folder of the corpus.
func expected(t *testing.T, folder string) (rows [][]string) {
	for row := range strings.Lines(string(must(os.ReadFile(corpus(t, filepath.Join(folder, "EXPECTED.tsv")))))) {
		rows = append(rows, strings.Split(strings.TrimSuffix(row, "\n"), "\t"))
	}
	if len(rows) < 2 {
		t.Fatal("EXPECTED.tsv has no rows")
	}
	return rows[1:]
}

// TestCorpus checks other people's files against the sizes that other programs found.
func TestCorpus(t *testing.T) {
	for _, fields := range expected(t, "") {
		t.Run(fields[0], func(t *testing.T) {
			a, _, err := format.ReadFile(corpus(t, fields[0]), options{})
			if fields[1] == "-" {
				if !strings.Contains(fmt.Sprint(err), ": "+fields[3]) {
					t.Fatalf("got %v, want it refused for: %s", err, fields[3])
				}
				return
			} else if err != nil {
				t.Fatal(err)
			}
			m := minimal(t, a)
			if got, want := fmt.Sprint(len(m.Tags), len(m.Transitions)), fields[1]+" "+fields[2]; got != want {
				t.Errorf("states and transitions are %s, want %s", got, want)
			}
			if len(a.Transitions) > 3000 {
				return // large files have nothing new for the checks below, and slow them
			}
			if unnamed := read(t, string(must(os.ReadFile(corpus(t, fields[0])))), options{}); describe(unnamed) != describe(a) {
				t.Errorf("without its name it is read as %s", unnamed.Format)
			}
			for _, f := range format.Formats() {
				checkRoundTrip(t, m, f)
			}
		})
	}
}

func TestGenettiListing(t *testing.T) {
	a, _, err := format.ReadFile(corpus(t, "files/genetti/input.txt"), options{})
	if err != nil {
		t.Fatal(err)
	}
	sorted := func(listing string) string {
		classes := must(format.ReadClasses(strings.NewReader(listing), ""))
		for _, members := range classes {
			slices.Sort(members)
		}
		slices.SortFunc(classes, slices.Compare)
		return fmt.Sprint(classes)
	}
	if got, want := sorted(write(t, a, format.Classes)), sorted(string(must(os.ReadFile(corpus(t, "files/genetti/output.txt"))))); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
