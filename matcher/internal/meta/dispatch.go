package meta

import (
	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/scan"
	"github.com/glush/glush/matcher/internal/warmup"
)

// A query is what a search is asked for.
type query struct {
	job warmup.Job
	all bool // every match is wanted, and not just the first
	// anchored says that only a match counts which starts just where the search does. Its job is Groups.
	anchored bool
	// inBulk says that much text is to come, or that the text is known to match. Then it pays
	// neither to try to rule the text out, nor to put off building tables.
	inBulk bool
	// mayFail says that the caller can report a search that has needed too much memory.
	mayFail bool
	// undivided keeps a union from being searched for part by part.
	undivided bool
	// noCandidates keeps package confirm from asking a DFA first: one has just given up.
	noCandidates bool
}

// A route is the dispatcher's answer: the first match, or that there is none, or the
// engine that must look for it.
type route struct {
	by         means
	start, end int // of the match; for an engine, no match starts before start
}

type means uint8

const (
	noMatch means = iota
	matched
	byWords
	byList
	byConfirm
	byRuns
	byFields
	byBacktracker
	byAnchoredGroups
	byScan
)

// dispatch decides how to search text from offset at on. Every entry point begins here.
// What needs no scratch space, it does itself.
func (p *Pattern) dispatch(q *query, text []byte, at int) route {
	a := &p.automaton
	short := len(text) <= warmup.ShortText && !q.inBulk
	switch {
	case len(text)-at < a.Check.Shortest && !q.inBulk:
		return route{by: noMatch}
	case p.kind == wordsKind:
		return route{by: byWords, start: at}
	case q.anchored:
		return p.routeAnchored(text, at)
	case at > 0 && a.Check.Anchored && !q.inBulk:
		return route{by: noMatch}
	case p.divided != nil && p.usesList(q, text, at):
		return route{by: byList, start: at}
	case p.kind == confirmKind:
		return p.routeToConfirm(q, text, at)
	case q.all && a.Fields != nil && !q.inBulk:
		return route{by: byFields, start: at}
	case p.kind == literalKind && short:
		return p.foundLiteral(at, a.Check.IndexPrefix(text[at:]))
	}
	if p.kind == suffixKind && short && mechanism.GlanceBackward.Use() {
		if outcome := a.GlanceBackward(text, at); outcome.Verdict != dfa.Undecided {
			return settled(outcome)
		}
	}
	window, possible := scan.Window{From: at}, true
	if short && a.NeedsScreening(q.job) {
		window, possible = a.Screen(text, at)
	}
	outcome := scan.Outcome{Start: window.From}
	switch {
	case !possible:
		return route{by: noMatch}
	case p.kind == runKind && short && q.all:
		return route{by: byRuns, start: window.From}
	case p.kind == runKind && short && !a.Runs.MayDecode():
		return p.findRun(text, window.From)
	case p.kind == suffixKind && !q.inBulk:
		outcome = a.FindBackward(text, window.From)
	}
	switch {
	case !short || outcome.Verdict != dfa.Undecided:
	case q.job == warmup.Decide:
		outcome.Verdict = a.DecideShort(text, window)
	default:
		outcome = p.findShort(q.job, text, window)
	}
	switch {
	case outcome.Verdict != dfa.Undecided:
		return settled(outcome)
	case !q.inBulk && p.debt(q.job) > 0:
		return route{by: byBacktracker, start: outcome.Start}
	case q.job == warmup.Groups:
		return route{by: byAnchoredGroups}
	}
	return route{by: byScan, start: outcome.Start}
}

// routeAnchored is dispatch for an anchored query. No engine that it names reads further than a match could reach.
func (p *Pattern) routeAnchored(text []byte, at int) route {
	switch {
	case p.automaton.Check.LacksPrefix(text[at:]):
		return route{by: noMatch}
	case p.kind == literalKind:
		return p.foundLiteral(at, 0)
	case p.kind == confirmKind:
		return route{by: byConfirm, start: at}
	}
	return route{by: byAnchoredGroups, start: at}
}

// settled returns the route of an outcome that has a verdict.
func settled(o scan.Outcome) route {
	if o.Verdict == dfa.NoMatch {
		return route{by: noMatch}
	}
	return route{matched, o.Start, o.End}
}

// findShort tries the DFAs on a short text, as far as they are paid for.
func (p *Pattern) findShort(j warmup.Job, text []byte, w scan.Window) scan.Outcome {
	a := &p.automaton
	outcome := scan.Outcome{Start: w.From}
	if j == warmup.Find {
		outcome = a.FindShort(text, w)
	}
	// Most texts have no match, and the DFA that only decides is the first to be paid for.
	if outcome.Verdict == dfa.Undecided && p.debt(j) > 0 && mechanism.DecideFirst.Use() && a.DecideShort(text, w) == dfa.NoMatch {
		outcome.Verdict = dfa.NoMatch
	}
	return outcome
}

// debt returns how much more work must be done before the tables for a job are paid for.
func (p *Pattern) debt(j warmup.Job) int {
	return p.automaton.Ledger.Debt(j, p.automaton.WantsPrefilter())
}

// jobFor returns the job of finding matches with so many capture slots. An anchored pattern has only
// one start, so the engines for groups can find its match by themselves.
func (p *Pattern) jobFor(slots int) warmup.Job {
	a := &p.automaton
	if slots > 2 && a.Check.Anchored && !p.rereads && !a.Settings.Options.OpaqueCR && mechanism.AnchoredGroups.Use() {
		return warmup.Groups
	}
	return warmup.Find
}

// foundLiteral returns the route for a literal that lies i bytes after offset at, unless i is negative.
func (p *Pattern) foundLiteral(at, i int) route {
	if i < 0 {
		return route{by: noMatch}
	}
	return route{matched, at + i, at + i + p.automaton.Check.Shortest}
}

// findRun finds the first match of a pattern that is one run of characters.
func (p *Pattern) findRun(text []byte, at int) route {
	mechanism.Runs.Ran()
	var out [1]Match
	if p.automaton.Runs.Find(text, at, len(text), true, out[:]).Found == 0 {
		return route{by: noMatch}
	}
	return route{matched, out[0].Start, out[0].End}
}
