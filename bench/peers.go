package main

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin/internal/workload"
)

//go:embed driver/peers.cc
var driverSource []byte

const installPeers = "apt-get install g++ libfst-dev libfoma-dev zlib1g-dev wamerican-insane"

var peerNames = []string{"OpenFst", "foma"}

// A driver is the folder of the compiled C++ program that times the peers.
type driver string

func compileDriver(dir string) (driver, error) {
	cmd := exec.Command("g++", "-O3", "-march=native", "-DNDEBUG", "-std=c++17", "-x", "c++", "-",
		"-o", filepath.Join(dir, "peers"), "-lfst", "-lfoma", "-ldl")
	cmd.Stdin = bytes.NewReader(driverSource)
	if text, err := cmd.CombinedOutput(); err != nil {
		first, _, _ := strings.Cut(string(text), "\n")
		return "", fmt.Errorf("%w %s", err, first)
	}
	return driver(dir), nil
}

// An outcome is what a peer reports.
type outcome struct {
	states, transitions int
	seconds, peakBytes  float64
}

// run times each peer on a.
func (d driver) run(a *workload.Automaton, runs int) ([]outcome, error) {
	input, err := os.Create(filepath.Join(string(d), "input.att"))
	if err != nil {
		return nil, err
	}
	if err := errors.Join(writeDFA(input, a.DFA()), input.Close()); err != nil {
		return nil, err
	}
	outcomes := make([]outcome, len(peerNames))
	for i, peer := range peerNames {
		// The peers recurse as deep as the automaton is.
		text, err := exec.Command("sh", "-c", `ulimit -s "$(ulimit -H -s)"; exec "$@"`, "sh",
			filepath.Join(string(d), "peers"), strings.ToLower(peer), input.Name(), strconv.Itoa(runs)).CombinedOutput()
		if o := &outcomes[i]; err == nil {
			_, err = fmt.Sscan(string(text), &o.states, &o.transitions, &o.seconds, &o.peakBytes)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w: %s", peer, err, text)
		}
	}
	return outcomes, nil
}

// peerVersions asks Debian's package manager, since the libraries do not say.
func peerVersions() string {
	text, err := exec.Command("dpkg-query", "-W", "-f", "${Package} ${Version}, ", "libfst-dev", "libfoma-dev").Output()
	if err != nil {
		return "versions unknown"
	}
	return strings.TrimSuffix(string(text), ", ")
}
