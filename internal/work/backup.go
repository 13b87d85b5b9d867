package work

import (
	"context"
	"errors"
)

// errBackedUp ends a job whose backup has the result.
var errBackedUp = errors.New("the backup has finished")

// WithBackup returns the result of first, which runs on the caller's goroutine. Once that has taken
// headStart steps, or has aborted, backup starts too, with as many workers as j has.
//
// If backup returns with same set, first could only give that result too, and is stopped. Otherwise the
// result of backup is used only if first aborts.
// So timing never decides what is returned. If both
// abort, WithBackup aborts with the error of first. The backup does not outlive the call.
func WithBackup[T any](j *Job, headStart int64, first func(*Job) T, backup func(*Job) (_ T, same bool)) T {
	type outcome struct {
		result T
		same   bool
		err    error
	}
	var backed outcome
	var done chan struct{}
	stop := func() {}
	defer func() { stop() }()
	start := func() {
		ctx, cancel := context.WithCancel(j.ctx)
		done = make(chan struct{})
		stop = func() {
			cancel()
			<-done
		}
		go func() {
			defer close(done)
			backed.err = Try(func() { backed.result, backed.same = backup(New(ctx, j.workers)) })
		}()
	}

	own := &Job{ctx: j.ctx, workers: 1, credit: Grain, Tuning: j.Tuning}
	own.onPoll = func(steps int) {
		if headStart -= int64(steps); headStart < 0 && done == nil {
			start()
		}
		select {
		case <-done:
			if backed.same {
				Abort(errBackedUp)
			}
		default:
		}
	}
	var result T
	err := Try(func() { result = first(own) })
	if err == nil {
		return result
	}
	j.Poll()
	if done == nil {
		start()
	}
	<-done
	j.Poll()
	if backed.err != nil {
		Abort(err)
	}
	return backed.result
}
