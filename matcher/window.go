package matcher

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/glush/glush/matcher/internal/dfa"
)

// MaxMatchSize is the default limit of a [Scanner] or [Stream] on the bytes of one match.
const MaxMatchSize = 8 << 20

// ErrTooLong is the error, wrapped with the offset and the limit, of a [Scanner]
// or [Stream] that meets a match longer than its limit, or that would have to
// read more than that past a match to know whether a better one replaces it.
var ErrTooLong = errors.New("matcher: match too long")

// A window is the part of a stream that a search still needs.
//
// The search knows an offset before which no match starts, but that moves only
// when all of its threads are new. So a checkpoint records the threads alive at
// some offset. Once those have died, the text before it can go. If they outlive
// the limit it goes all the same, since whatever they match is too long.
type window struct {
	*machine
	text   []byte
	base   int64 // the offset of text in the stream
	limit  int
	failed int // where the match that is too long starts, if that is known

	mark, lost checkpoint
	prober     *dfa.DFA
}

type checkpoint struct {
	at      int
	threads dfa.Threads // nil for no checkpoint
}

// readSize is the room that a window offers.
const readSize = 64 << 10

func (w *window) reset(m *machine) {
	if w.limit == 0 {
		w.limit = MaxMatchSize
	}
	w.machine, w.text, w.base, w.mark, w.lost = m, w.text[:0], 0, checkpoint{}, checkpoint{}
	m.begin(nil)
}

// add appends as much of p as fits in the room, and returns how much that is.
func (w *window) add(p []byte) int {
	n := copy(w.room(), p)
	w.grow(n)
	return n
}

// grow takes in n bytes that have been put in the room.
func (w *window) grow(n int) {
	w.text = w.text[:len(w.text)+n]
	w.rewind()
}

// full reports whether the text must be dropped or moved to make room.
func (w *window) full() bool { return cap(w.text)-len(w.text) < min(readSize, w.limit) }

// room returns free space after the text, dropping what is no longer needed.
func (w *window) room() []byte {
	if w.full() {
		step := min(readSize, w.limit)
		w.release(min(readSize/8, w.limit))
		// A read is quicker if its room starts a cache line, so a few more bytes stay.
		needed := len(w.text) - (w.floor - utf8.UTFMax)
		kept := w.text[max(0, len(w.text)-(needed+63)&^63):]
		dropped := len(w.text) - len(kept)
		if need := len(kept) + len(kept)/2 + step; cap(w.text) < need {
			w.text = make([]byte, 0, need+step/8)
		}
		w.text, w.base = append(w.text[:0], kept...), w.base+int64(dropped)
		c := &w.search
		for _, offset := range [...]*int{&c.At, &c.Best.Start, &c.Best.End, &w.lastEnd, &w.floor, &w.mark.at, &w.lost.at} {
			*offset = max(*offset-dropped, -1)
		}
	}
	return w.text[len(w.text):min(cap(w.text), len(w.text)+4*readSize)]
}

// release moves the floor up to the first byte that is still needed. It does
// without checkpoints while the search is within slack of the floor.
func (w *window) release(slack int) {
	c := &w.search
	if c.Best.Start >= w.floor {
		w.floor, w.lost = c.Best.Start, checkpoint{}
	}
	if w.mark.at <= w.floor {
		w.mark = checkpoint{}
	}
	if c.Best.End >= 0 || c.At-w.floor <= slack {
		return
	}
	if w.mark.threads != nil {
		switch alive, _ := w.probe(w.mark, c.At, false); {
		case !alive:
			c.Best.Start, w.lost = w.mark.at, checkpoint{}
		case c.At-w.mark.at > w.limit:
			w.lost = w.mark
		default:
			return
		}
		w.floor = w.mark.at
	}
	if w.mark = (checkpoint{c.At, w.forward.Threads(c)}); w.mark.threads == nil {
		c.Best.Start, w.floor, w.lost = c.At, c.At, checkpoint{}
	}
}

// settled returns an offset before which no further match starts. It works for a
// later one than the search needs, but only over a bounded stretch.
func (w *window) settled() int {
	c := &w.search
	if w.words != nil {
		return c.At
	}
	if c.Best.End >= 0 || !w.forward.Idle(c.State) {
		slack := 0
		if w.mark.threads != nil && c.At-w.mark.at > readSize/8 {
			slack = never
		}
		w.release(slack)
		return w.floor
	}
	// No match is under way, but the filter may be waiting with the last few bytes.
	w.lost = checkpoint{}
	w.makeProber()
	var tail dfa.Search
	var out [1]dfa.Match
	w.prober.Begin(&tail, w.text, c.At)
	switch {
	case w.prober.Find(&tail, w.text, w.dfa.Alphabet.Settled(w.text), never, out[:]) > 0 || tail.Best.End >= 0:
		return c.At
	case w.prober.Idle(tail.State):
		return tail.At
	}
	return tail.Best.Start
}

func (w *window) makeProber() {
	if w.prober == nil {
		w.prober = dfa.New(w.leftmost(w.dfa))
	}
}

// probe runs the threads of a checkpoint up to limit, and over the end of the
// text if final is set.
func (w *window) probe(from checkpoint, limit int, final bool) (alive, matched bool) {
	w.makeProber()
	var c dfa.Search
	var out [1]dfa.Match
	w.prober.Resume(&c, from.threads, from.at)
	if w.prober.Find(&c, w.text, limit, never, out[:]) > 0 {
		return false, true
	}
	if final {
		w.prober.End(&c)
	}
	return !w.prober.Dead(c.State), c.Best.End >= 0
}

// matches returns the next matches in the text, as machine.next does, up to the
// first that is too long.
func (w *window) matches(final bool) ([]dfa.Match, error) {
	batch, c := w.next(w.text, final, len(w.batch)), &w.search
	// A match that is not yet final is looked at only when the window is about to
	// grow for it: doing so for every write would be quadratic.
	growing := len(batch) == 0 && !w.done && c.Best.End >= 0 && w.full()
	// Older threads are better ones, so if those lost match at all, the first match is theirs.
	if w.lost.threads != nil && (len(batch) > 0 || growing) {
		if _, matched := w.probe(w.lost, w.readable(w.text, final), final); matched {
			return nil, w.tooLong(w.lost.at)
		}
		if len(batch) > 0 {
			w.lost = checkpoint{}
		}
	}
	for i := 0; len(w.text) > w.limit && i < len(batch); i++ {
		if match := batch[i]; match.End-match.Start > w.limit {
			return batch[:i], w.tooLong(match.Start)
		}
	}
	if growing && c.At-w.floor > w.limit {
		best := c.Best
		if w.settle(&best, w.text); best.End-best.Start > w.limit || c.At-best.End > w.limit+utf8.UTFMax {
			return nil, w.tooLong(best.Start)
		}
	}
	return batch, nil
}

func (w *window) tooLong(at int) error {
	w.failed = at
	return fmt.Errorf("%w: near offset %d, over the limit of %d bytes", ErrTooLong, w.base+int64(max(at, 0)), w.limit)
}
