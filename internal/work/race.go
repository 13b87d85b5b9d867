package work

import (
	"cmp"
	"errors"
	"slices"
	"sync"
)

// A Race runs several ways to one result, and takes the first to finish. Each
// entrant has a job and a goroutine, but only as many run at a time as the race's
// job has workers. They take turns by counted work: whenever one polls, it gives
// way to a waiting one that is well behind it.
//
// An entrant drops out by aborting its job. So timing decides who wins, but not
// whether anyone does. [AbortAll] ends the race as a result does.
type Race[T any] struct {
	parent *Job
	others sync.WaitGroup

	mu      sync.Mutex
	idle    int        // workers that no entrant is using
	waiting []*entrant // for a worker
	won     bool
	result  T
	err     error
}

type entrant struct {
	clock int64         // its work so far, times its handicap
	turn  chan struct{} // receives a worker
}

// errLost ends the jobs of the others once an entrant has won.
var errLost = errors.New("another entrant has won")

// fading is the number of the favourite's steps that raises its handicap by one. A task
// that it has not finished in that many, some 30 ms, is less and less likely to be its kind.
const fading = 1 << 22

// Run runs the favourite on the caller's goroutine, and returns the first result of
// any entrant. If all drop out, it returns the favourite's error.
//
// The favourite is alone for its first headStart steps, so that a small task starts
// no goroutine. Then, or if it drops out sooner, Run calls enter, which can
// [Race.Enter] others. None outlives the call.
func (r *Race[T]) Run(j *Job, headStart int64, favourite func(*Job) T, enter func()) (T, error) {
	r.parent = j
	open := func() {
		if enter != nil {
			r.idle = j.Workers() - 1
			enter()
			enter = nil
		}
	}
	handicap := int64(1) // at first
	if j.Workers() > 1 {
		handicap = 0 // so it keeps one worker to itself
	}
	e, done := &entrant{}, int64(0)
	own := r.newJob(func(steps int) {
		done += int64(steps)
		if done > headStart {
			open()
			r.giveWay(e, int64(steps)*(handicap+(done-headStart)/fading))
		}
	})
	err := r.run(own, func(j *Job) { r.Win(favourite(j)) })
	if err != nil && !j.Stopped() {
		open()
	}
	r.leave()
	r.others.Wait()
	if r.won {
		return r.result, r.err
	}
	return r.result, cmp.Or(j.ctx.Err(), err)
}

// Enter adds an entrant, each of whose steps counts as handicap steps of the
// favourite's. An entrant may call it. One that returns without [Race.Win] has dropped out.
func (r *Race[T]) Enter(handicap int, run func(*Job)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	e := &entrant{turn: make(chan struct{}, 1)}
	if r.idle > 0 {
		r.idle--
		e.turn <- struct{}{}
	} else {
		r.waiting = append(r.waiting, e)
	}
	r.others.Add(1)
	go func() {
		defer r.others.Done()
		<-e.turn
		r.run(r.newJob(func(steps int) { r.giveWay(e, int64(steps)*int64(handicap)) }), run)
		r.leave()
	}()
}

func (r *Race[T]) newJob(onPoll func(steps int)) *Job {
	return &Job{ctx: r.parent.ctx, workers: 1, credit: Grain, onPoll: onPoll, Tuning: r.parent.Tuning}
}

func (r *Race[T]) run(j *Job, run func(*Job)) error {
	a := try(func() {
		j.Poll()
		run(j)
	})
	if a.all {
		var none T
		r.end(none, a.err)
	}
	return a.err
}

// Win ends the race with a result, unless it has ended.
func (r *Race[T]) Win(result T) { r.end(result, nil) }

func (r *Race[T]) end(result T, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.won {
		r.won = true
		r.result, r.err = result, err
	}
}

// giveWay advances the clock of e, and makes it wait if it is an eighth ahead of an
// entrant that waits. So turns grow longer, and ever less goes into refilling caches.
func (r *Race[T]) giveWay(e *entrant, ticks int64) {
	r.mu.Lock()
	e.clock += ticks
	if i := r.hindmost(); !r.won && i >= 0 && r.waiting[i].clock < e.clock-e.clock/8 {
		if e.turn == nil {
			e.turn = make(chan struct{}, 1)
		}
		r.waiting[i].turn <- struct{}{}
		r.waiting[i] = e
		r.mu.Unlock()
		<-e.turn
		r.mu.Lock()
	}
	won := r.won
	r.mu.Unlock()
	if won {
		Abort(errLost)
	}
}

// leave passes on the worker of an entrant that has ended.
func (r *Race[T]) leave() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if i := r.hindmost(); i < 0 {
		r.idle++
	} else {
		r.waiting[i].turn <- struct{}{}
		r.waiting = slices.Delete(r.waiting, i, i+1)
	}
}

// hindmost returns the index of the waiting entrant with the lowest clock, or -1.
func (r *Race[T]) hindmost() int {
	lowest := -1
	for i, e := range r.waiting {
		if lowest < 0 || e.clock < r.waiting[lowest].clock {
			lowest = i
		}
	}
	return lowest
}
