package main

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

//go:embed driver/peers.cc
var driverSource []byte

const installPeers = "apt-get install g++ libfst-dev libfoma-dev zlib1g-dev wamerican-insane"

var peerNames = []string{"OpenFst", "foma"}

// peers runs OpenFst and foma, through a C++ program that times them.
type peers struct {
	off, race bool
	limit     time.Duration
	megabytes int
	cache     string // a folder that outlasts the run, or else scratch

	scratch, driver string // set by usePeers
}

// usePeers reports whether the peers take part, and if so prints their versions and
// limits. The first call compiles the driver.
func (b *bench) usePeers() bool {
	p := &b.peers
	if !p.off && p.driver == "" {
		b.say("preparing the peers' driver")
		if err := p.prepare(); err != nil {
			b.say("running dfamin alone, since there is no driver: %v\nOn Debian, get the peers with: %s", err, installPeers)
			p.off = true
		}
	}
	if !p.off {
		fmt.Fprintf(b.out, "\n%s; each may take %v and %d MiB\n", peerVersions(), p.limit, p.megabytes)
	}
	return !p.off
}

func (p *peers) prepare() (err error) {
	if p.scratch, err = os.MkdirTemp("", "dfamin-bench"); err != nil {
		return err
	}
	if p.cache == "" {
		p.cache = p.scratch
	} else if err := os.MkdirAll(p.cache, 0o777); err != nil {
		return err
	}
	p.driver = filepath.Join(p.cache, fmt.Sprintf("peers-%.8x", sha256.Sum256(fmt.Append(nil, driverSource, peerVersions()))))
	if _, err := os.Stat(p.driver); err == nil {
		return nil
	}
	cmd := exec.Command("g++", "-O3", "-march=native", "-DNDEBUG", "-std=c++17", "-x", "c++", "-",
		"-o", p.driver, "-lfst", "-lfoma", "-ldl")
	cmd.Stdin = bytes.NewReader(driverSource)
	if text, err := cmd.CombinedOutput(); err != nil {
		first, _, _ := strings.Cut(string(text), "\n")
		return fmt.Errorf("%w %s", err, first)
	}
	return nil
}

func (p *peers) close() { os.RemoveAll(p.scratch) }

// An outcome is what a peer reports.
type outcome struct {
	states, transitions int
	seconds, peakBytes  float64 // if time ran out, seconds is the limit
	failure             string  // timeOut or crash, or empty
}

// The ways to fail. A peer that runs out of memory crashes.
const timeOut, crash = "time-out", "crash"

// cell returns the time, or says why there is none.
func (o outcome) cell() string {
	switch o.failure {
	case timeOut:
		return fmt.Sprintf("over %gs", o.seconds)
	case crash:
		return "crashed"
	}
	return duration(o.seconds)
}

// agrees reports whether the result has the size of d, with some more transitions.
func (o outcome) agrees(d *dfamin.DFA, more int) bool {
	// OpenFst gives the empty language no state at all.
	return max(1, o.states) == d.NumStates() && o.transitions == d.NumTransitions()+more
}

// timeDFA times each peer on d. If they race, foma, which is mostly the faster, goes
// first, and OpenFst is stopped once it is behind.
func (p *peers) timeDFA(d *dfamin.DFA, runs int) ([]outcome, error) {
	if _, err := p.writeInput(func(w io.Writer) error { return writeDFA(w, d) }); err != nil {
		return nil, err
	}
	outcomes, limit := make([]outcome, len(peerNames)), p.limit
	for i, peer := range slices.Backward(peerNames) {
		o, err := p.run(peer, "dfa", runs, limit)
		if err != nil {
			return nil, err
		}
		if outcomes[i] = o; p.race && o.failure == "" {
			// A first run can be slower than the best, so it gets some grace.
			const grace, step = 1.5, 100 * time.Millisecond
			limit = min(limit, time.Duration(grace*o.seconds*float64(time.Second)).Truncate(step)+step)
		}
	}
	return outcomes, nil
}

// timeNFA times each peer on a. Finding a failure again takes the whole limit, so
// each leaves a note in the cache. No time is ever taken from another run.
func (p *peers) timeNFA(a *format.Automaton, runs int) ([]outcome, error) {
	hash, err := p.writeInput(func(w io.Writer) error { return writeNFA(w, a) })
	if err != nil {
		return nil, err
	}
	outcomes := make([]outcome, len(peerNames))
	for i, peer := range peerNames {
		note := fmt.Sprintf("%s-%s-%.8x-%v-%d", p.driver, peer, hash, p.limit, p.megabytes)
		if failure, err := os.ReadFile(note); err == nil {
			outcomes[i] = outcome{seconds: p.limit.Seconds(), failure: string(failure)}
			continue
		}
		if outcomes[i], err = p.run(peer, "nfa", runs, p.limit); err == nil && outcomes[i].failure != "" {
			err = os.WriteFile(note, []byte(outcomes[i].failure), 0o666)
		}
		if err != nil {
			return nil, err
		}
	}
	return outcomes, nil
}

func (p *peers) input() string { return filepath.Join(p.scratch, "input.att") }

func (p *peers) writeInput(write func(io.Writer) error) (hash []byte, err error) {
	file, err := os.Create(p.input())
	if err != nil {
		return nil, err
	}
	h := sha256.New()
	err = errors.Join(write(io.MultiWriter(file, h)), file.Close())
	return h.Sum(nil), err
}

// run times a peer on the input, which is of the kind "dfa" or "nfa".
func (p *peers) run(peer, kind string, runs int, limit time.Duration) (o outcome, err error) {
	// The peers recurse as deep as the automaton is.
	limits := fmt.Sprintf(`ulimit -s "$(ulimit -H -s)"; ulimit -c 0; ulimit -v %d || exit; exec "$@"`, 1024*p.megabytes)
	text, err := exec.Command("sh", "-c", limits, "sh", p.driver, strings.ToLower(peer), kind, p.input(),
		fmt.Sprint(runs), fmt.Sprint(enough.Seconds()), fmt.Sprint(limit.Seconds())).CombinedOutput()
	var exit *exec.ExitError
	if err == nil {
		_, err = fmt.Sscan(string(text), &o.states, &o.transitions, &o.seconds, &o.peakBytes)
	} else if errors.As(err, &exit) {
		switch status := exit.Sys().(syscall.WaitStatus); status.Signal() {
		case syscall.SIGALRM:
			return outcome{seconds: limit.Seconds(), failure: timeOut}, nil
		case syscall.SIGSEGV, syscall.SIGABRT:
			return outcome{failure: crash}, nil
		}
		if bytes.Contains(text, []byte("out of memory")) { // where foma notices it in time
			return outcome{failure: crash}, nil
		}
	}
	if err != nil {
		return o, fmt.Errorf("%s: %w: %s", peer, err, text)
	}
	return o, nil
}

// peerVersions asks Debian's package manager, since the libraries do not say.
func peerVersions() string {
	text, err := exec.Command("dpkg-query", "-W", "-f", "${Package} ${Version}, ", "libfst-dev", "libfoma-dev").Output()
	if err != nil {
		return "versions unknown"
	}
	return strings.TrimSuffix(string(text), ", ")
}
