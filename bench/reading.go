package main

import (
	"os"
	"path/filepath"
	"strconv"
)

// reading returns a C program that only reads an input, if there is a compiler for it.
func (b *bench) reading(input string, threads int) (c contender, ok bool, err error) {
	cc, path := b.peer("cc"), filepath.Join(b.scratch, "reader")
	if cc == "" {
		return c, false, nil
	}
	if _, err := os.Stat(path); err != nil {
		// Linked statically, it starts as quickly as any program can.
		if err := runTool(b.root, cc, "-O2", "-static", "-pthread", "-o", path, "bench/reader/reader.c"); err != nil {
			return c, false, err
		}
	}
	return b.contender(command{name: "reader", argv: []string{path, input, strconv.Itoa(threads)}}), true, nil
}
