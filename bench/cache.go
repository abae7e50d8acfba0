package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"
)

func init() {
	register(suite{"cache", 13, "the searches for literals, in each state of the page cache", cacheSuite})
}

// cacheSuite races a copy of code.txt in each state. What is written in small pieces
// lies in small pages, which are slow to map. What Linux reads from disk lies in large folios.
func cacheSuite(b *bench) error {
	text, err := b.readInput("code.txt")
	if err != nil {
		return err
	}
	f, err := os.CreateTemp(b.data, "cache-*.txt") // The scratch folder may have no disk behind it.
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	defer f.Close()
	for piece := range slices.Chunk(text, 4096) {
		if _, err := f.Write(piece); err != nil {
			return err
		}
	}
	if err := f.Sync(); err != nil {
		return err
	}
	searches := slices.Clone(standardSearches[:literalSearches])
	for i := range searches {
		searches[i].input = filepath.Base(f.Name())
	}
	warm := func(r *race) { r.key = "" }
	b.raceSearches("grep, cache as written", searches, warm)

	if err := dropPages(f); err != nil {
		return err
	}
	if _, err := io.Copy(io.Discard, io.NewSectionReader(f, 0, int64(len(text)))); err != nil {
		return err
	}
	b.raceSearches("grep, cache as read from disk", searches, warm)

	b.raceSearches("grep, cold cache", searches[:2], func(r *race) {
		r.key, r.ours = "", cold(r.ours, f)
		for i, peer := range r.peers {
			r.peers[i] = cold(peer, f)
		}
	})
	return nil
}

// cold returns c with the pages of f dropped before each run.
func cold(c contender, f *os.File) contender {
	return contender{c.name, func(limit time.Duration, check bool) (sample, error) {
		dropErr := dropPages(f)
		s, err := c.run(limit, check)
		return s, errors.Join(dropErr, err)
	}}
}
