package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin/format"
)

// A sample is a file of the corpus, with what its folder's EXPECTED.tsv says of it.
type sample struct {
	name, path string
	columns    map[string]string
}

// number returns a column as a number, or -1, which no size equals.
func (s sample) number(column string) int {
	n, err := strconv.Atoi(s.columns[column])
	if err != nil {
		return -1
	}
	return n
}

func readSamples(corpus, folder string) ([]sample, error) {
	text, err := os.ReadFile(filepath.Join(corpus, folder, "EXPECTED.tsv"))
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.TrimRight(string(text), "\n"), "\n")
	headings := strings.Split(lines[0], "\t")
	var samples []sample
	for i, line := range lines[1:] {
		fields := strings.Split(line, "\t")
		if len(fields) != len(headings) {
			return nil, fmt.Errorf("%s/EXPECTED.tsv:%d: %d columns under %d headings", folder, i+2, len(fields), len(headings))
		}
		name, _, _ := strings.Cut(fields[0], ".")
		s := sample{name, filepath.Join(corpus, folder, fields[0]), map[string]string{}}
		for j, heading := range headings {
			s.columns[heading] = fields[j]
		}
		samples = append(samples, s)
	}
	return samples, nil
}

// corpusNames returns the names of the NFAs and patterns that the corpus has.
func corpusNames(corpus string) []string {
	var names []string
	for _, folder := range []string{"nfas", "patterns", "wild", "checking", "questions", "searching"} {
		samples, _ := readSamples(corpus, folder) // the section that needs them reports it
		for _, s := range samples {
			names = append(names, s.name)
		}
	}
	return names
}

// samples returns those files of a folder that end so and that the flags ask for.
func (b *bench) samples(folder, ending string) ([]sample, error) {
	all, err := readSamples(b.spec.Corpus, folder)
	if errors.Is(err, os.ErrNotExist) {
		b.say("leaving out the corpus's %s: %v (set -corpus or DFAMIN_CORPUS)", folder, err)
		return nil, nil
	}
	var samples []sample
	for _, s := range all {
		if strings.HasSuffix(strings.TrimSuffix(s.path, ".gz"), ending) && b.choice.takesNFA(s.name) {
			samples = append(samples, s)
		}
	}
	return samples, err
}

// readRules returns the patterns of a list that has one on every line.
func readRules(path string) ([]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rules, _, err := format.ReadPatterns(file, path, format.Options{})
	return rules, err
}
