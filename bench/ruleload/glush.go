//go:build !stdregexp

package main

import "github.com/glush/glush/matcher"

type compiledRule = matcher.Regexp

var mustCompile = matcher.MustCompile
