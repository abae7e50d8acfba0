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
	register(suite{"grep-written", 13, "the standard searches, in a file that has just been written", writtenSuite})
}

// raceWarm races searches in each warm state of f, a writtenCopy. What is written in small pieces
// lies in small pages, which are slow to map. What Linux reads from disk lies in large folios.
func (b *bench) raceWarm(title string, searches []search, f *os.File) error {
	b.raceSearches(title+", cache as written", searches, forgetPeers)
	if err := readBack(f.Name()); err != nil {
		return err
	}
	b.raceSearches(title+", cache as read from disk", searches, forgetPeers)
	return nil
}

func multilineSuite(b *bench) error {
	f, err := b.writtenCopy("code.txt")
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	defer f.Close()
	return b.raceWarm("grep --multiline", inCopy(multilineSearches, f), f)
}

func cacheSuite(b *bench) error {
	f, err := b.writtenCopy("code.txt")
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	defer f.Close()
	searches := inCopy(standardSearches[:literalSearches], f)
	if err := b.raceWarm("grep", searches, f); err != nil {
		return err
	}
	b.raceSearches("grep, cold cache", searches[:2], func(r *race) {
		r.key, r.ours = "", cold(r.ours, f)
		for i, peer := range r.peers {
			r.peers[i] = cold(peer, f)
		}
	})
	return nil
}

func writtenSuite(b *bench) error {
	f, err := b.writtenCopy("code.txt")
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	defer f.Close()
	b.raceSearches("grep, all cores, cache as written", inCopy(standardSearches, f), forgetPeers)
	return nil
}

// forgetPeers has the fastest peer found anew, since that depends on the state of the cache.
func forgetPeers(r *race) { r.key = "" }

// writtenCopy copies an input in small pieces. The caller closes and removes the copy.
func (b *bench) writtenCopy(input string) (*os.File, error) {
	text, err := b.readInput(input)
	if err != nil {
		return nil, err
	}
	f, err := os.CreateTemp(b.data, "cache-*.txt") // The scratch folder may have no disk behind it.
	if err != nil {
		return nil, err
	}
	for piece := range slices.Chunk(text, 4096) {
		if _, err = f.Write(piece); err != nil {
			break
		}
	}
	if err = errors.Join(err, f.Sync()); err != nil {
		return nil, errors.Join(err, f.Close(), os.Remove(f.Name()))
	}
	return f, nil
}

// inCopy returns searches with f in place of code.txt.
func inCopy(searches []search, f *os.File) []search {
	searches = slices.Clone(searches)
	for i, s := range searches {
		if s.input == "code.txt" {
			searches[i].input = filepath.Base(f.Name())
		}
	}
	return searches
}

// readBack leaves a file in the cache as reading it from disk does.
func readBack(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	if err := errors.Join(f.Sync(), dropPages(f)); err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, f)
	return err
}

// cold returns c with the pages of f dropped before each run.
func cold(c contender, f *os.File) contender {
	return contender{c.name, func(limit time.Duration, check bool) (sample, error) {
		dropErr := dropPages(f)
		s, err := c.run(limit, check)
		return s, errors.Join(dropErr, err)
	}}
}
