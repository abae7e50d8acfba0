// Package guide finds the sites of CRISPR guides: places where a guide, with some
// mismatches or bulges, lies beside a PAM that matches exactly.
//
// Texts, hits and pieces are as in package motif, but a sequence may be cut anywhere.
// A hit spans the guide and its PAM, and its Distance is that of the guide alone.
// With edits there is one hit for each PAM: the closest alignment of the guide that
// adjoins it, and of equally close ones the longest.
package guide

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/glush/glush/matcher/motif"
)

// Options say what counts as a site.
type Options struct {
	PAM       string // in IUPAC codes, such as NGG
	FivePrime bool   // the PAM precedes the guide, as for Cas12a

	// These are as in motif.Options. Distance and Edits apply to the guide alone.
	Strand                   motif.Strand
	Distance                 int
	Edits                    bool
	CaseSensitive, Ambiguous bool
}

// A Set is compiled guides. It is safe for concurrent use.
//
// A PAM before a guide is, on the other strand, a PAM after its reverse complement.
// So only the second kind is searched for, and the strands are swapped for the first.
type Set struct {
	opts   Options
	guides *motif.Set
	// pam says, by strand and letter of the PAM, which bytes of the text match it there.
	pam [motif.Reverse + 1][][256]bool
}

// Compile prepares guides for searching. A fault in one of them is a *motif.Error.
func Compile(guides []string, opts Options) (*Set, error) {
	exact := motif.Options{CaseSensitive: opts.CaseSensitive, Ambiguous: opts.Ambiguous}
	if _, err := motif.Compile([]string{opts.PAM}, exact); err != nil {
		return nil, fmt.Errorf("the PAM %.40q: %w", opts.PAM, errors.Unwrap(err))
	}
	s := &Set{opts: opts}
	near := exact
	near.Strand, near.Distance, near.Edits, near.Overlapping = s.swap(opts.Strand), opts.Distance, opts.Edits, true
	patterns := make([]string, len(guides))
	for i, guide := range guides {
		patterns[i] = s.orient(guide)
	}
	var err error
	if s.guides, err = motif.Compile(patterns, near); err != nil {
		if fault, ok := errors.AsType[*motif.Error](err); ok && opts.FivePrime {
			// Report the guide as it was given.
			_, err = motif.Compile(guides[fault.Index:][:1], near)
			if own, ok := errors.AsType[*motif.Error](err); ok {
				own.Index = fault.Index
			}
		}
		return nil, err
	}
	s.learnPAM(exact)
	return s, nil
}

// orient returns what is searched for in place of letters.
func (s *Set) orient(letters string) string {
	if !s.opts.FivePrime {
		return letters
	}
	return string(motif.AppendMatched(nil, []byte(letters), motif.Hit{End: len(letters), Strand: motif.Reverse}))
}

// swap converts between the strand of a site and that of what is searched for.
func (s *Set) swap(strand motif.Strand) motif.Strand {
	if !s.opts.FivePrime || strand != motif.Forward && strand != motif.Reverse {
		return strand
	}
	return motif.Forward + motif.Reverse - strand
}

// learnPAM asks package motif what each letter of the PAM matches.
func (s *Set) learnPAM(exact motif.Options) {
	var everyByte []byte
	for c := range byte(128) {
		everyByte = append(everyByte, c)
	}
	for _, letter := range s.orient(s.opts.PAM) {
		var matches [motif.Reverse + 1][256]bool
		set, _ := motif.Compile([]string{string(letter)}, exact) // The whole PAM has compiled.
		for _, h := range set.NewSearcher().Find(everyByte) {
			matches[h.Strand][h.Start] = true
		}
		s.pam[motif.Forward] = append(s.pam[motif.Forward], matches[motif.Forward])
		s.pam[motif.Reverse] = append(s.pam[motif.Reverse], matches[motif.Reverse])
	}
	slices.Reverse(s.pam[motif.Reverse])
}

// Overlap returns the number of letters that a piece needs beyond a cut.
func (s *Set) Overlap() int { return s.guides.Overlap() + len(s.opts.PAM) }

// Engine describes how the search is done, for people.
func (s *Set) Engine() string { return s.guides.Engine() }

// A Searcher holds the working memory of one search at a time.
type Searcher struct {
	set     *Set
	guides  *motif.Searcher
	hits    []motif.Hit
	letters []byte
}

// NewSearcher returns a Searcher for one goroutine.
func (s *Set) NewSearcher() *Searcher { return &Searcher{set: s, guides: s.guides.NewSearcher()} }

// Find returns the sites in text, ordered by start, end, guide and strand. The slice
// is valid until the next search.
func (s *Searcher) Find(text []byte) []motif.Hit {
	s.hits = s.hits[:0]
	for _, h := range s.guides.Find(text) {
		site, pamAt := s.set.extend(h)
		if site.Start >= 0 && site.End <= len(text) && s.set.isPAM(h.Strand, text, pamAt) {
			s.hits = append(s.hits, site)
		}
	}
	return s.sorted()
}

// FindCircular is like Find, but takes each sequence of text for a circle. A site
// starts within its sequence, may end beyond it, and is no longer than it.
func (s *Searcher) FindCircular(text []byte) []motif.Hit {
	s.hits = s.hits[:0]
	start, end := 0, -1 // of the circle
	for _, h := range s.guides.FindCircular(text) {
		for h.Start > end {
			circle, _, _ := bytes.Cut(text[end+1:], []byte{'\n'})
			start, end = end+1, end+1+len(circle)
		}
		site, pamAt := s.set.extend(h)
		length := end - start
		if site.End-site.Start > length || !s.set.isPAM(h.Strand, text[start:end], (pamAt-start+length)%length) {
			continue
		}
		if site.Start < start {
			site.Start, site.End = site.Start+length, site.End+length
		}
		s.hits = append(s.hits, site)
	}
	return s.sorted()
}

// extend returns the site that a hit of a guide would make, and where its PAM would begin.
func (s *Set) extend(h motif.Hit) (site motif.Hit, pamAt int) {
	site = h
	site.Strand = s.swap(h.Strand)
	if h.Strand == motif.Forward {
		site.End += len(s.opts.PAM)
		return site, h.End
	}
	site.Start -= len(s.opts.PAM)
	return site, site.Start
}

// isPAM reads from text[at] on, and after the end of text from its start.
func (s *Set) isPAM(strand motif.Strand, text []byte, at int) bool {
	for i := range s.pam[strand] {
		if !s.pam[strand][i][text[(at+i)%len(text)]] {
			return false
		}
	}
	return true
}

func (s *Searcher) sorted() []motif.Hit {
	slices.SortFunc(s.hits, func(a, b motif.Hit) int {
		return cmp.Or(a.Start-b.Start, a.End-b.End, a.Motif-b.Motif, int(a.Strand)-int(b.Strand))
	})
	return s.hits
}

// AppendCIGAR is like that of motif.Searcher. It covers the PAM too, which is all matches.
func (s *Searcher) AppendCIGAR(dst, text []byte, site motif.Hit) []byte {
	pam := len(s.set.opts.PAM)
	site.Strand = s.set.swap(site.Strand)
	s.letters = motif.AppendMatched(s.letters[:0], text, site)
	guide := motif.Hit{End: len(s.letters) - pam, Motif: site.Motif, Distance: site.Distance, Strand: motif.Forward}

	type operation struct {
		count int
		kind  byte
	}
	var operations []operation
	count := 0
	for _, c := range s.guides.AppendCIGAR(nil, s.letters, guide) {
		if '0' <= c && c <= '9' {
			count = 10*count + int(c-'0')
		} else {
			operations, count = append(operations, operation{count, c}), 0
		}
	}
	if last := &operations[len(operations)-1]; last.kind == '=' {
		last.count += pam
	} else {
		operations = append(operations, operation{pam, '='})
	}
	if s.set.opts.FivePrime {
		slices.Reverse(operations)
	}
	for _, o := range operations {
		dst = append(strconv.AppendInt(dst, int64(o.count), 10), o.kind)
	}
	return dst
}
