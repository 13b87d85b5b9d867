package work

// A Meter counts the memory and the work that one task of a job takes, and aborts the job when
// either passes what is allowed. Memory is in words of four bytes.
type Meter struct {
	Job *Job

	words, mostWords int64
	steps, mostSteps int64
	limit            Limit
}

// A Limit gives the errors that a meter aborts with.
type Limit interface {
	OutOfMemory() error
	OutOfWork() error
}

// NewMeter returns a meter that allows so many words and steps.
func NewMeter(j *Job, words, steps int64, limit Limit) Meter {
	return Meter{Job: j, mostWords: words, mostSteps: steps, limit: limit}
}

// Store accounts for memory.
func (m *Meter) Store(words int) {
	m.words += int64(words)
	if m.words > m.mostWords {
		Abort(m.limit.OutOfMemory())
	}
}

// Free gives memory back.
func (m *Meter) Free(words int) { m.words -= int64(words) }

// Stored returns the memory in use.
func (m *Meter) Stored() int64 { return m.words }

// FreeSince gives back all that was stored after [Meter.Stored] gave the mark.
func (m *Meter) FreeSince(mark int64) { m.words = mark }

// AllowMemory adds to the memory that is allowed.
func (m *Meter) AllowMemory(words int64) { m.mostWords += words }

// Spend accounts for work, to the job too.
func (m *Meter) Spend(steps int) {
	m.Job.Spend(steps)
	m.steps += int64(steps)
	if m.steps > m.mostSteps {
		Abort(m.limit.OutOfWork())
	}
}

// Spent returns the work so far.
func (m *Meter) Spent() int64 { return m.steps }

// CapWork lowers the work that is allowed to so many steps, if it is more.
func (m *Meter) CapWork(steps int64) { m.mostSteps = min(m.mostSteps, steps) }
