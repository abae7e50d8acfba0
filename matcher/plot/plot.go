// Package plot draws where the hits of motifs lie along sequences, as SVG: a map of
// each record, with a track for each motif and strand.
//
// A track has a tick for each hit while they are few, and else bars for their density.
// Memory is bounded whatever the number of hits and of records.
package plot

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/glush/glush/matcher/motif"
)

const (
	// MaxRecords is how many records are drawn: those with hits first, and of those the longest.
	MaxRecords = 50
	// MaxMotifs is how many motifs have tracks. If there are more, the rest share the last.
	MaxMotifs = 20

	mostTicks = 150
	mostBins  = 1024
)

// A Map collects the hits of one record after another.
type Map struct {
	motifs  []string
	strands []motif.Strand

	open    record
	kept    []record // in no order
	weakest int      // the index of the one that would go first
	ended   int64    // records
}

type record struct {
	number int64
	name   string
	length int64
	tracks []track // by motif and then by strand; nil while it has no hit
}

type track struct {
	hits  int64
	ticks []tick  // while they are few
	bins  []int64 // afterwards: the hits that start in each stretch of 1<<shift letters
	shift int
}

type tick struct{ start, end int64 }

// New returns an empty map for motifs of the given names, which were searched for on the given strands.
func New(motifs []string, strands motif.Strand) *Map {
	m := &Map{motifs: motifs, strands: []motif.Strand{strands}}
	if strands == motif.Both {
		m.strands = []motif.Strand{motif.Forward, motif.Reverse}
	}
	if len(motifs) > MaxMotifs {
		m.motifs = append(motifs[:MaxMotifs-1:MaxMotifs-1], fmt.Sprintf("%d other motifs", len(motifs)-MaxMotifs+1))
	}
	return m
}

// Add takes a hit of the open record, whose place there is start.
func (m *Map) Add(h motif.Hit, start int64) {
	if m.open.tracks == nil {
		m.open.tracks = make([]track, len(m.motifs)*len(m.strands))
	}
	t := &m.open.tracks[min(h.Motif, len(m.motifs)-1)*len(m.strands)+max(slices.Index(m.strands, h.Strand), 0)]
	t.hits++
	if t.hits <= mostTicks {
		t.ticks = append(t.ticks, tick{start, start + int64(h.End-h.Start)})
		return
	}
	for _, earlier := range t.ticks {
		t.count(earlier.start)
	}
	t.ticks = nil
	t.count(start)
}

// count makes the bins wider as the record proves longer.
func (t *track) count(start int64) {
	for start>>t.shift >= mostBins {
		t.bins, t.shift = halved(t.bins), t.shift+1
	}
	bin := int(start >> t.shift)
	if bin >= len(t.bins) {
		t.bins = append(t.bins, make([]int64, bin+1-len(t.bins))...)
	}
	t.bins[bin]++
}

// halved joins bins in pairs.
func halved(bins []int64) []int64 {
	joined := make([]int64, (len(bins)+1)/2)
	for i, n := range bins {
		joined[i/2] += n
	}
	return joined
}

// EndRecord gives the open record its name and length, and opens the next.
func (m *Map) EndRecord(name []byte, length int64) {
	r := m.open
	r.number, r.length = m.ended, length
	m.open, m.ended = record{}, m.ended+1
	if len(m.kept) == MaxRecords && compareClaims(r, m.kept[m.weakest]) < 0 {
		return
	}
	r.name = string(name)
	if len(m.kept) < MaxRecords {
		m.kept = append(m.kept, r)
	} else {
		m.kept[m.weakest] = r
	}
	for i := range m.kept {
		if compareClaims(m.kept[i], m.kept[m.weakest]) < 0 {
			m.weakest = i
		}
	}
}

// compareClaims is positive if a has the better claim to be drawn.
func compareClaims(a, b record) int {
	return cmp.Or(cmp.Compare(len(a.tracks), len(b.tracks)), cmp.Compare(a.length, b.length), cmp.Compare(b.number, a.number))
}
