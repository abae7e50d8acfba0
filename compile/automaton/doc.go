// Package automaton holds explicit finite automata and their algebra: the
// constructions of a first course, decisions with shortest witnesses, and
// conversions to and from files, drawings, grammars and expressions.
//
// An [Automaton] reads characters, not bytes. Its transitions are labelled with
// a [Class] of characters or with ε, so \pL costs one transition. It may have
// any number of initial states. It never changes once built and is safe for
// concurrent use.
//
// Every automaton carries the [Options] that it was made with: its alphabet Σ
// and its budgets. An operation on two automata works over the union of their
// alphabets, under the larger budgets. Whatever can grow faster than its input
// stops with an error that wraps [ErrBudget].
//
// To start from a pattern, use Explicit in package compile. The search engine
// builds its own tables with [Refine] and [KMPTable], as this package does.
package automaton
