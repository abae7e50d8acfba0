//go:build !cpeers || !cgo

package cpeers

import "errors"

// FirstMatches returns a function that has PCRE2-JIT search each text once.
func FirstMatches(pattern string, texts []string, groups bool) (func() int, error) {
	return nil, errors.ErrUnsupported
}
