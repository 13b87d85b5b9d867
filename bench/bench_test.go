package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func TestEverySectionWithoutPeers(t *testing.T) {
	t.Setenv("PATH", "")
	var out, progress strings.Builder
	args := []string{"-sections", "all", "-scale", "0.001", "-runs", "1", "-workloads", "words,counters", "-dict", "no-such-file"}
	if err := run(args, &out, &progress); err != nil {
		t.Fatal(err)
	}
	contains(t, progress.String(), installPeers, "leaving out words", "[1/1] counters")
	contains(t, out.String(), "| counters |    900 |       1,800 |            225 |", "Auto ÷ bound", "Gain", "Peak resident", "## cancel")
}

func TestWithPeers(t *testing.T) {
	var out, progress strings.Builder
	chart := filepath.Join(t.TempDir(), "chart.svg")
	if err := run([]string{"-scale", "0.002", "-runs", "1", "-chart", chart}, &out, &progress); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(progress.String(), installPeers) && os.Getenv("DFAMIN_NO_SKIP") == "" {
		t.Skip("the peers are not installed: ", installPeers)
	}
	contains(t, out.String(), "OpenFst", "foma", "| fibonacci", "| mean")
	svg, _ := os.ReadFile(chart)
	contains(t, string(svg), "<svg", "geometric mean")
}

func TestBadArguments(t *testing.T) {
	for want, args := range map[string][]string{
		`unknown section "speed"`: {"-sections", "speed"},
		`unknown workload "x"`:    {"-workloads", "x"},
		"must be positive":        {"-runs", "0"},
	} {
		if err := run(args, io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: error %v, want %q", args, err, want)
		}
	}
}
