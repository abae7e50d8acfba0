package main

import (
	"encoding/xml"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// fake is a contender with a fixed time and result, which counts its runs.
func fake(name string, seconds float64, result string, runs map[string]int) contender {
	return contender{name, func(limit time.Duration, _ bool) (sample, error) {
		runs[name]++
		if limit > 0 && seconds > limit.Seconds() {
			return sample{}, errTooSlow
		}
		return sample{seconds, result}, nil
	}}
}

func TestRaceIsAgainstTheFastestPeerThatIsRight(t *testing.T) {
	path := filepath.Join(t.TempDir(), "memo")
	runs := map[string]int{}
	r := race{key: "k", ours: fake("glush", 0.0625, "7", runs), peers: []contender{
		fake("first", 0.5, "7", runs), fake("wrong", 0.01, "8", runs), fake("best", 0.25, "7", runs), fake("slow", 9, "7", runs),
	}}
	o, err := (&bench{rounds: 3, memo: loadMemo(path)}).run(r)
	if err != nil || o.Best != "best" || o.ratio != 4 || !slices.Equal(o.Wrong, []string{"wrong"}) {
		t.Errorf("got %+v, %v", o, err)
	}
	if runs["first"] != 1 || runs["slow"] != 1 || runs["best"] != 4 {
		t.Errorf("runs: %v", runs)
	}

	clear(runs)
	quick := &bench{rounds: 3, quick: true, memo: loadMemo(path)}
	if o, err := quick.run(r); err != nil || o.ratio != 4 || len(runs) != 1 {
		t.Errorf("quick mode: got %+v, %v after %v", o, err, runs)
	}
	r.ours = fake("glush", 0.01, "8", runs)
	if _, err := quick.run(r); err == nil || !strings.Contains(err.Error(), "DIFFER") {
		t.Errorf("a wrong result gave %v", err)
	}
	if _, err := quick.run(race{key: "alone", ours: r.ours}); !errors.Is(err, errSkipped) {
		t.Errorf("no peers gave %v", err)
	}
}

func TestOutputsOfDifferentToolsCompare(t *testing.T) {
	glush := "seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched\tdistance\n" +
		"s\tp\tp\t+\t1\t5\tA\t2\ns\tp\tp\t+\t7\t12\tA\t1\ns\tp\tp\t-\t20\t31\tA\t1\n"
	if a, b := bestEndsOfGlush([]byte(glush)), bestEndsOfEdlib([]byte("#0: 1  3  [ (?, 10) (?, 11) (?, 30) ]\n")); a != b {
		t.Errorf("glush %s, edlib %s", a, b)
	}
	fuzznuc := "SeqName\tStart\tEnd\tScore\tStrand\nx\t20\t31\t9\t-\nx\t1\t5\t9\t+\nSeqName\tStart\tEnd\tScore\tStrand\nx\t7\t12\t9\t+\n"
	if a, b := digestColumns("seqID", 4, 5, 3)([]byte(glush)), digestColumns("SeqName", 1, 2, 4)([]byte(fuzznuc)); a != b {
		t.Errorf("glush %s, fuzznuc %s", a, b)
	}
}

func TestChartIsWellFormed(t *testing.T) {
	var svg struct {
		Texts []string `xml:"text"`
	}
	err := xml.Unmarshal(drawChart([]series{{"a & b", []string{"<win>", "loss"}, []float64{8, 0.5}}}), &svg)
	if err != nil || !slices.Contains(svg.Texts, "<win>") || !strings.Contains(svg.Texts[1], "mean 2.00×, minimum 0.50× (loss)") {
		t.Errorf("got %q, %v", svg.Texts, err)
	}
}
