//go:build !cpeers || !cgo

package cpeers

import "errors"

// Engines lists the engines that are linked in.
var Engines []Engine

// Compile returns a function that searches text n times and returns the count.
func Compile(e Engine, patterns []string, utf8 bool, m Model) (func(text []byte, n int) int, error) {
	return nil, errors.ErrUnsupported
}
