package plan

// A pattern that is one run of characters, such as \w+, has an engine that needs no set-up.
// It searches all short texts, and long ones where it beats the prefilter.

// runSearch is the strategy for such a pattern in a short text.
type runSearch struct {
	searcher *Searcher
	at       int // no further match starts before
}

func (r *runSearch) begin(_ []byte, at int) { r.at = at }

func (r *runSearch) next(text []byte, _ bool, out []Match) int {
	report := r.searcher.pattern.runs.Find(text, r.at, len(text), true, out)
	r.at, r.searcher.progress.done = report.Next, report.Next == len(text)
	return report.Found
}

// firstRun is peekFirst for such a pattern.
func (p *Pattern) firstRun(text []byte, from int) (start, end int, v verdict) {
	var out [1]Match
	if p.runs.Find(text, from, len(text), true, out[:]).Found == 0 {
		return 0, 0, noMatch
	}
	return out[0].Start, out[0].End, matched
}

// findRuns takes an idle search some way on, and stores its matches in out. It reports
// whether the DFA must go on from there, because the text has ended in mid-run.
func (a *automaton) findRuns(text []byte, limit int, final bool, out []Match) (found int, stuck bool) {
	at := a.search.At
	report := a.pattern.runs.Find(text[:limit], at, min(limit, at+ReviewBytes), final, out)
	a.forward.Begin(&a.search, text, report.Next)
	if a.filtering(anyText) {
		a.backoff.runsRan(report, report.Next-at, a.prefilters[anyText].factors.Exact)
	} else {
		a.backoff.prefilter[anyText].elapse(report.Next - at)
	}
	return report.Found, report.Stuck
}
