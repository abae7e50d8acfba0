// Package pread reads small files whole, and many small parts of a large one, with few system calls.
package pread

import (
	"io/fs"

	"github.com/glush/glush/internal/mechanism"
)

// LargestGroup is how many files a Group reads at a time, at most.
const LargestGroup = 8

// GroupSize returns how many files each of so many threads should read at a time.
func GroupSize(threads int) int {
	if !mechanism.FileGroups.On() {
		return 1
	}
	// At 64 open files, Linux holds up a process to enlarge its table of them.
	const mostOpen = 48
	return max(1, min(min(mostOpen, openLimit()/4)/threads, LargestGroup))
}

// A Group reads several small files at a time. It opens all, reads all and closes all, so that
// the kernel's code for each step is still in the processor's caches when it is next needed.
type Group struct {
	Buffer  []byte      // for all the files
	Longest int         // a file must be shorter than this
	Except  fs.FileInfo // a file not to read, or nil

	contents [LargestGroup][]byte
}

// Read returns the content of each file, until the next call. That is nil for an empty path,
// for a file that is too long or finds no room, and if anything goes wrong.
func (g *Group) Read(paths []string) [][]byte {
	const cacheLine = 64
	var files [LargestGroup]handle
	var opened [LargestGroup]bool
	for i, path := range paths {
		if path != "" {
			file, err := open(path)
			files[i], opened[i] = file, err == nil
		}
	}
	contents, room := g.contents[:len(paths)], g.Buffer
	for i := range contents {
		contents[i] = nil
		if !opened[i] || len(room) == 0 || g.Except != nil && mayBe(files[i], g.Except) {
			continue
		}
		if n, ok := readAll(files[i], room[:min(g.Longest, len(room))]); ok {
			contents[i] = room[:n:n]
			room = room[min((n+cacheLine-1)/cacheLine*cacheLine, len(room)):]
		}
	}
	toClose := files[:0]
	for i, file := range files {
		if opened[i] {
			toClose = append(toClose, file)
		}
	}
	if len(toClose) > 1 {
		mechanism.FileGroups.Ran()
	}
	closeAll(toClose)
	return contents
}
