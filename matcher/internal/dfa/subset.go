package dfa

import (
	"encoding/binary"
	"slices"

	"github.com/glush/glush/compile"
)

// A state's key is a head and then its threads, best first. A thread is a
// position that has just been read, named by the node where its Follow list
// starts, so that positions with the same list are one thread.
const (
	flagsAt  = iota // the kind of the last character, and the flags below
	doomedAt        // First, Longest: how many of the first threads are doomed; see Restart
	originAt        // First, Longest: how many of the next ones started where noteBegan was last set
	headLen

	seenAt = doomedAt // Product: a bit for each pattern that has matched
)

const (
	kindBits = 7
	seeding  = 8  // a match may start at the next character
	ahead    = 16 // the doomed threads have already read the next character

	// gap parts the threads of a Longest state that started at different offsets.
	gap = 0
)

// The notes on the transitions of First and Longest.
const (
	noteMatch  = 1 << iota // a match ends before this character
	noteOrigin             // the match starts where noteBegan was last set
	noteBegan              // all threads left have started at this character
	noteFinal              // the match is final, and the search for the next has read this character
)

// builder is the scratch space of the subset construction.
type builder struct {
	walker *compile.Walker
	list   []int32
	next   []int32 // the key being built
	kept   [2][]int32
	added  []uint32 // for each node, the last round in which it became a thread
	round  uint32

	accepts []int32 // the patterns that matched in this step
	links   []link  // Traced: where each thread of next came from
	winner  link    // Traced: the same for the first of accepts

	// seeds remembers the part of First that each class enters after each kind:
	// with thousands of patterns, walking all of it would dominate every step.
	seeds    map[[2]int32][]int32
	listAt   map[string]int32 // see store
	spelled  []byte
	mapBytes int // the memory of those two maps
}

// A link says from which thread the last walk reached a node.
type link struct{ from, node int32 }

func newBuilder(p *compile.Program) builder {
	return builder{
		walker: compile.NewWalker(p),
		added:  make([]uint32, len(p.Nodes)),
		seeds:  map[[2]int32][]int32{},
		listAt: map[string]int32{},
	}
}

// build computes and stores the transition from s on class.
func (d *DFA) build(s ID, class int32) (next ID, note uint32) {
	s = d.makeRoom(s)
	d.built++
	next, note = d.step(d.key(s), class)
	if next == unknownRow {
		next = d.intern(d.next)
	}
	at := s + uint32(class)<<d.shift
	d.table[at+d.shift] = note
	d.table[at] = next
	return next, note
}

// step computes where the state with key goes on class: to a fixed row, or, if
// it returns unknownRow, to the state whose key it has left in d.next.
func (d *DFA) step(key []int32, class int32) (next ID, note uint32) {
	d.begin(key, class)
	switch {
	case d.Traced:
		return d.stepTraced(key, class)
	case d.Mode == Decide:
		return d.stepDecide(key, class), 0
	case d.Mode == Every:
		return d.stepEvery(key, class)
	}
	return d.stepLeftmost(key, class)
}

func (d *DFA) begin(key []int32, class int32) {
	kind := d.Alphabet.Classes[class].Kind
	d.walker.Begin(compile.Kind(key[flagsAt]&kindBits), kind)
	flags := int32(kind)
	if !d.Shape.Anchored && class != compile.End {
		flags |= key[flagsAt] & seeding
	}
	d.next, d.accepts, d.links = append(d.next[:0], flags, 0, 0), d.accepts[:0], d.links[:0]
	if d.round++; d.round == 0 {
		clear(d.added)
		d.round = 1
	}
}

func (d *DFA) add(thread int32) bool {
	if thread == 0 || d.added[thread] == d.round {
		return false
	}
	d.added[thread] = d.round
	d.next = append(d.next, thread)
	return true
}

// enter takes the nodes of a First or Follow list, reached from thread number
// from, over a character of class. In First mode a match cuts off all worse threads.
func (d *DFA) enter(list []int32, from int, class int32) {
	r := d.Alphabet.Classes[class].Sample
	for _, id := range list {
		if d.cut() {
			return
		}
		if n := d.Program.Nodes[id]; n.Op == compile.Accept {
			if len(d.accepts) == 0 {
				d.winner = link{int32(from), id}
			}
			d.accepts = append(d.accepts, n.Arg)
		} else if d.Program.Sets[n.Arg].Has(r) && d.add(n.Next) && d.Traced {
			d.links = append(d.links, link{int32(from), id})
		}
	}
}

func (d *DFA) cut() bool { return d.Mode == First && len(d.accepts) > 0 }

func (d *DFA) follow(threads []int32, class int32) {
	for i, thread := range threads {
		if d.cut() {
			return
		}
		d.list = d.walker.Follow(d.list[:0], thread)
		d.enter(d.list, i, class)
	}
}

// seed starts the threads of matches that begin at this character, if any may.
func (d *DFA) seed(key []int32, class int32) {
	if key[flagsAt]&seeding == 0 {
		return
	}
	context := [2]int32{key[flagsAt] & kindBits, class}
	first, ok := d.seeds[context]
	if !ok {
		d.walker.Begin(compile.Kind(context[0]), d.Alphabet.Classes[class].Kind)
		d.list = d.list[:0]
		for _, start := range d.Program.Starts {
			d.list = d.walker.Follow(d.list, start)
		}
		first = d.list
	}
	if !ok && len(first) > 16 && !d.Traced {
		first = slices.Clone(slices.DeleteFunc(first, func(id int32) bool {
			n := d.Program.Nodes[id]
			return n.Op == compile.Position && !d.Program.Sets[n.Arg].Has(d.Alphabet.Classes[class].Sample)
		}))
		d.seeds[context] = first
		d.mapBytes += 4*len(first) + 48
	}
	d.enter(first, 0, class)
}

// alive returns deadRow if d.next has no future, and else unknownRow.
func (d *DFA) alive() ID {
	if len(d.next) == headLen && d.next[flagsAt]&seeding == 0 {
		return d.id(deadRow)
	}
	return unknownRow
}

func (d *DFA) stepEvery(key []int32, class int32) (ID, uint32) {
	d.follow(key[headLen:], class)
	d.seed(key, class)
	slices.Sort(d.next[headLen:])
	return d.alive(), uint32(d.store(d.accepts))
}

// store returns the offset of a counted copy of list in d.lists: 0 if it is
// empty, and the same for equal lists.
func (d *DFA) store(list []int32) int32 {
	if len(list) == 0 {
		return 0
	}
	d.spelled = d.spelled[:0]
	for _, n := range list {
		d.spelled = binary.LittleEndian.AppendUint32(d.spelled, uint32(n))
	}
	at, ok := d.listAt[string(d.spelled)]
	if !ok {
		at = int32(len(d.lists))
		d.lists = append(append(d.lists, int32(len(list))), list...)
		d.listAt[string(d.spelled)] = at
		d.mapBytes += len(d.spelled) + 32
	}
	return at
}

func (d *DFA) stored(at int32) []int32 { return d.lists[at+1:][:d.lists[at]] }

func (d *DFA) stepDecide(key []int32, class int32) ID {
	d.follow(key[headLen:], class)
	d.seed(key, class)
	seen, need := key[seenAt], int32(1)
	if d.Product {
		need = (1<<len(d.Program.Starts) - 1) &^ d.Veto
		for _, pattern := range d.accepts {
			seen |= 1 << pattern
		}
	} else if len(d.accepts) > 0 {
		seen = 1
	}
	ended := class == compile.End || class == d.eol
	switch {
	case ended && seen == need:
		return d.id(lineHitRow)
	case class == d.eol:
		return d.idle(compile.End)
	case ended || seen&d.Veto != 0:
		return d.id(deadRow)
	case seen == need && (d.Veto == 0 || d.alive() != unknownRow):
		return d.id(hitRow)
	}
	if seen != 0 {
		// A pattern that has matched has nothing more to say.
		live := slices.DeleteFunc(d.next[headLen:], func(thread int32) bool { return seen>>d.Program.Pattern(thread)&1 != 0 })
		d.next, d.next[seenAt] = d.next[:headLen+len(live)], seen
	}
	slices.Sort(d.next[headLen:])
	if seen == need {
		return unknownRow
	}
	return d.alive()
}

func (d *DFA) stepLeftmost(key []int32, class int32) (next ID, note uint32) {
	doomed, live := key[headLen:][:key[doomedAt]], key[headLen+key[doomedAt]:]
	for _, thread := range doomed {
		if key[flagsAt]&ahead != 0 {
			d.add(thread)
		} else {
			d.follow([]int32{thread}, class)
			d.accepts = d.accepts[:0]
		}
	}
	slices.Sort(d.next[headLen:])
	first := len(d.next)
	d.next[doomedAt] = int32(first - headLen)

	// Threads are taken in groups. Once a group has matched, later starts have lost.
	group := func(run func()) (size int32) {
		from := len(d.next)
		run()
		if size = int32(len(d.next) - from); d.Mode == Longest && size > 0 {
			slices.Sort(d.next[from:])
			d.next = append(d.next, gap)
		}
		return size
	}
	d.next[originAt] = group(func() { d.follow(live[:key[originAt]], class) })
	if len(d.accepts) > 0 {
		note |= noteOrigin
	}
	for rest := live[key[originAt]:]; len(rest) > 0 && len(d.accepts) == 0; {
		n := slices.Index(rest, gap)
		if n < 0 {
			n = len(rest)
		}
		group(func() { d.follow(rest[:n], class) })
		rest = rest[min(n+1, len(rest)):]
	}
	if len(d.accepts) == 0 && key[flagsAt]&seeding != 0 {
		alone := len(d.next) == first
		if size := group(func() { d.seed(key, class) }); alone {
			d.next[originAt], note = size, noteBegan|noteOrigin
		}
	}
	if len(d.accepts) > 0 {
		note |= noteMatch
		d.next[flagsAt] &^= seeding
	} else {
		note &^= noteOrigin
	}

	switch {
	case len(d.next) > first || d.next[flagsAt]&seeding != 0:
		return unknownRow, note
	case note&noteMatch == 0 || class == compile.End:
		return d.id(deadRow), note
	case first > headLen:
		return unknownRow, note // Restart wants the doomed threads
	case d.Shape.Null || d.Shape.Anchored:
		return d.id(deadRow), note
	}
	// Nothing can improve on the match, so this transition can also be the first
	// of the next search: dense matches then never leave the scan loop.
	idle := [headLen]int32{key[flagsAt]&kindBits | seeding}
	next, _ = d.step(idle[:], class)
	return next, note | noteFinal | noteBegan
}
