package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"time"
)

var (
	errTimeout     = errors.New("timed out")
	errInterrupted = errors.New("interrupted")
)

// compute runs work with a context that Ctrl-C and the timeout end, and shows progress.
// Outside it, Ctrl-C ends the program as usual, as while it waits for input.
func (s *session) compute(ctx context.Context, doing string, work func(context.Context) error) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	if s.timeout > 0 {
		ctx, stop = context.WithTimeout(ctx, s.timeout-s.spent)
		defer stop()
	}
	defer s.showProgress(doing)()
	began := time.Now()
	err := work(ctx)
	s.spent += time.Since(began)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("%w after %v while %s", errTimeout, s.timeout, doing)
	case errors.Is(err, context.Canceled):
		return fmt.Errorf("%w while %s", errInterrupted, doing)
	}
	return err
}

// showProgress shows on a terminal, each second, what is being done and for how long.
// The function that it returns erases that.
func (s *session) showProgress(doing string) (stop func()) {
	if !s.isTerminal(s.stderr) {
		return func() {}
	}
	ticker := time.NewTicker(time.Second)
	erase := countSeconds(s.stderr, doing, ticker.C)
	return func() {
		erase()
		ticker.Stop()
	}
}

// countSeconds rewrites a line of progress at each tick, until it is erased.
func countSeconds(w io.Writer, doing string, ticks <-chan time.Time) (erase func()) {
	done, erased := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(erased)
		width := 0
		for seconds := 1; ; seconds++ {
			select {
			case <-ticks:
				width, _ = fmt.Fprintf(w, "\r%.70s: %ds", doing, seconds)
			case <-done:
				if width > 0 {
					fmt.Fprintf(w, "\r%s\r", strings.Repeat(" ", width+len("^C")))
				}
				return
			}
		}
	}()
	return func() {
		close(done)
		<-erased
	}
}
