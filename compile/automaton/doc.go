// Package automaton holds explicit finite automata and their algebra.
package automaton
