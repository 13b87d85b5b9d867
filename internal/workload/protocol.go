package workload

import "github.com/dfamin/dfamin"

// protocol is the state space of a go-back-N protocol. It takes the largest window
// and channels that fit, and makes up the size with more sequence numbers.
func protocol(s source) *Automaton {
	n := s.scaled(400_000)
	window, capacity, perNumber := 1, 1, 0
	for step := 2; ; step++ {
		w, c := (step+1)/2, min(step/2, maxCapacity)
		states := len(goBackN(w, c, w+1).arcs)
		if states > n && perNumber > 0 {
			break
		}
		window, capacity, perNumber = w, c, states/(w+1)
		if states > n/8 { // the next would not fit, and is slow to try
			break
		}
	}
	return goBackN(window, capacity, max(window+1, n/perNumber))
}

const maxCapacity = 6

// A channel is a queue of sequence numbers.
type channel struct {
	items [maxCapacity]int16
	n     int16
}

func (c channel) push(x int) channel {
	c.items[c.n] = int16(x)
	c.n++
	return c
}

func (c channel) pop() (rest channel, x int) {
	copy(rest.items[:], c.items[1:])
	rest.n = c.n - 1
	return rest, int(c.items[0])
}

// goBackN accepts every run of a sender and a receiver joined by two channels that
// lose messages. Its symbols are the events, which do not show sequence numbers.
func goBackN(window, capacity, numbers int) *Automaton {
	const send, timeOut, deliver, discard, loseData, sendAck, advance, ignore, loseAck = 1, 2, 3, 4, 5, 6, 7, 8, 9
	type state struct {
		base, sent int // the oldest frame not acknowledged, and how many from it are sent
		expected   int // by the receiver
		data, acks channel
	}
	return explore(state{}, func(q state, add func(int, state)) dfamin.Tag {
		if to := q; q.sent < window && int(q.data.n) < capacity {
			to.data, to.sent = q.data.push((q.base+q.sent)%numbers), q.sent+1
			add(send, to)
		}
		if to := q; q.sent > 0 {
			to.sent = 0
			add(timeOut, to)
		}
		if to, frame := q, 0; q.data.n > 0 {
			to.data, frame = q.data.pop()
			add(loseData, to)
			if frame == q.expected {
				to.expected = (frame + 1) % numbers
				add(deliver, to)
			} else {
				add(discard, to)
			}
		}
		if to := q; int(q.acks.n) < capacity {
			to.acks = q.acks.push(q.expected)
			add(sendAck, to)
		}
		if to, ack := q, 0; q.acks.n > 0 {
			to.acks, ack = q.acks.pop()
			add(loseAck, to)
			if ack != q.base {
				to.base, to.sent = ack, max(0, q.sent-(ack-q.base+numbers)%numbers)
				add(advance, to)
			} else {
				add(ignore, to)
			}
		}
		return dfamin.Accept
	})
}
