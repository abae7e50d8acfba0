//go:build stdregexp

package main

import "regexp"

type compiledRule = regexp.Regexp

var mustCompile = regexp.MustCompile
