package plot

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/glush/glush/internal/randseq"
	"github.com/glush/glush/matcher/motif"
)

type picture struct {
	Texts []string `xml:"text"`
	Paths []struct {
		Fill string `xml:"fill,attr"`
		D    string `xml:"d,attr"`
	} `xml:"path"`
}

// drawn returns the picture, and the outline of each track that has hits.
func drawn(t *testing.T, m *Map) (p picture, tracks []string) {
	t.Helper()
	var out strings.Builder
	if err := m.WriteSVG(&out); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal([]byte(out.String()), &p); err != nil || strings.Contains(out.String(), "NaN") || strings.Contains(out.String(), "%!") {
		t.Fatalf("%v in %s", err, &out)
	}
	for _, path := range p.Paths {
		if path.Fill != "" {
			tracks = append(tracks, path.D)
		}
	}
	return p, tracks
}

func TestFewHitsAreTicksAtTheirPlaces(t *testing.T) {
	const name = `<a & "b">`
	m := New([]string{name}, motif.Both)
	m.Add(motif.Hit{End: 10, Strand: motif.Forward}, 100)
	m.Add(motif.Hit{End: 10, Strand: motif.Reverse}, span-4) // across the origin
	m.EndRecord([]byte("ring\xff\x01"), span)
	m.EndRecord([]byte("empty"), 0)
	p, tracks := drawn(t, m)
	want := []string{"M300.0 28.0h10.00v11.0h-10.00z", "M886.0 40.0h4.00v11.0h-4.00zM200.0 40.0h6.00v11.0h-6.00z"}
	if !slices.Equal(tracks, want) || !slices.Contains(p.Texts, name) {
		t.Errorf("the tracks are %q, and the texts %q", tracks, p.Texts)
	}
}

func TestBinsCountTheHitsThatStartInThem(t *testing.T) {
	for round := range 50 {
		r, m := randseq.New(round), New([]string{"m"}, motif.Forward)
		length, starts := 1+r.Int64N(1<<r.IntN(36)), make([]int64, mostTicks+1+r.IntN(2000))
		for i := range starts {
			starts[i] = r.Int64N(length)
		}
		slices.Sort(starts)
		for _, start := range starts {
			m.Add(motif.Hit{End: 1, Strand: motif.Forward}, start)
		}
		m.EndRecord(nil, length)
		track := m.kept[0].tracks[0]
		want := make([]int64, len(track.bins))
		for _, start := range starts {
			want[start>>track.shift]++
		}
		if !slices.Equal(track.bins, want) || len(want) > mostBins || track.ticks != nil {
			t.Fatalf("round %d: the bins are %v, not %v", round, track.bins, want)
		}
		if _, tracks := drawn(t, m); strings.Count(tracks[0], "M") > span/leastBar+1 {
			t.Fatalf("round %d: %d bars cannot be told apart", round, strings.Count(tracks[0], "M"))
		}
	}
}

func TestOnlySoManyRecordsAndMotifsAreDrawn(t *testing.T) {
	m := New(slices.Repeat([]string{"m"}, MaxMotifs+5), motif.Forward)
	for i := range 1000 {
		if i == 3 {
			m.Add(motif.Hit{End: 1, Motif: MaxMotifs + 4, Strand: motif.Forward}, 0)
		}
		m.EndRecord(fmt.Append(nil, "r", i), int64(1000+i*7%1000))
	}
	p, tracks := drawn(t, m)
	for _, r := range m.kept {
		if r.length <= 2000-MaxRecords && r.name != "r3" {
			t.Errorf("%s, of length %d, is drawn", r.name, r.length)
		}
	}
	if len(m.kept) != MaxRecords || len(tracks) != 1 || !slices.Contains(p.Texts, "6 other motifs") || !strings.HasPrefix(p.Texts[len(p.Texts)-1], "950 more records") {
		t.Errorf("%d records and %d tracks; the last note is %q", len(m.kept), len(tracks), p.Texts[len(p.Texts)-1])
	}
}
