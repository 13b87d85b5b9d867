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
	"strings"
	"syscall"
	"time"

	"github.com/dfamin/dfamin"
)

//go:embed driver/peers.cc
var driverSource []byte

const installPeers = "apt-get install g++ libfst-dev libfoma-dev zlib1g-dev wamerican-insane"

var peerNames = []string{"OpenFst", "foma"}

// peers runs OpenFst and foma, through a C++ program that times them.
type peers struct {
	off       bool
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

// run times each peer on what write writes, which is of the kind "dfa" or "nfa".
func (p *peers) run(kind string, runs int, write func(io.Writer) error) ([]outcome, error) {
	input, err := os.Create(filepath.Join(p.scratch, "input.att"))
	if err != nil {
		return nil, err
	}
	hash := sha256.New()
	if err := errors.Join(write(io.MultiWriter(input, hash)), input.Close()); err != nil {
		return nil, err
	}
	outcomes := make([]outcome, len(peerNames))
	for i, peer := range peerNames {
		// Finding a failure again takes the whole limit, so each leaves a note. No time
		// is ever taken from another run.
		note := fmt.Sprintf("%s-%s-%s-%.8x-%v-%d", p.driver, peer, kind, hash.Sum(nil), p.limit, p.megabytes)
		if failure, err := os.ReadFile(note); err == nil {
			outcomes[i] = outcome{seconds: p.limit.Seconds(), failure: string(failure)}
			continue
		}
		if outcomes[i], err = p.runOne(peer, kind, input.Name(), runs); err == nil && outcomes[i].failure != "" {
			err = os.WriteFile(note, []byte(outcomes[i].failure), 0o666)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", peer, err)
		}
	}
	return outcomes, nil
}

func (p *peers) runOne(peer, kind, input string, runs int) (o outcome, err error) {
	// The peers recurse as deep as the automaton is.
	limits := fmt.Sprintf(`ulimit -s "$(ulimit -H -s)"; ulimit -c 0; ulimit -v %d || exit; exec "$@"`, 1024*p.megabytes)
	text, err := exec.Command("sh", "-c", limits, "sh", p.driver, strings.ToLower(peer), kind, input,
		fmt.Sprint(runs), fmt.Sprint(enough.Seconds()), fmt.Sprint(p.limit.Seconds())).CombinedOutput()
	var exit *exec.ExitError
	if err == nil {
		_, err = fmt.Sscan(string(text), &o.states, &o.transitions, &o.seconds, &o.peakBytes)
	} else if errors.As(err, &exit) {
		switch status := exit.Sys().(syscall.WaitStatus); status.Signal() {
		case syscall.SIGALRM:
			return outcome{seconds: p.limit.Seconds(), failure: timeOut}, nil
		case syscall.SIGSEGV, syscall.SIGABRT:
			return outcome{failure: crash}, nil
		}
	}
	if err != nil {
		return o, fmt.Errorf("%w: %s", err, text)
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
