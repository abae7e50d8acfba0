package motif

import (
	"bytes"
	"io"
)

// AppendMatched appends the letters of a hit in text, as read on its strand and
// in the text's case. Opposite an A stands U if the hit's letters have U and no T.
func AppendMatched(dst, text []byte, h Hit) []byte {
	letters := text[h.Start:min(h.End, len(text))]
	if h.End > len(text) || bytes.IndexByte(letters, '\n') >= 0 {
		start, end := sequenceAround(text, h.Start)
		letters = appendLaps(nil, text[start:end], h.Start-start, h.End-h.Start)
	}
	dst = appendStrand(dst, letters, h.Strand)
	if h.Strand == Reverse && isRNA(lettersIn(letters)) {
		spellAsRNA(dst[len(dst)-len(letters):])
	}
	return dst
}

// WriteMatched writes what AppendMatched appends, without holding it.
func WriteMatched(w io.Writer, text []byte, h Hit) error {
	start, end := h.Start, h.End
	if h.End > len(text) || bytes.IndexByte(text[h.Start:h.End], '\n') >= 0 {
		start, end = sequenceAround(text, h.Start)
	}
	var v view
	v.openCircle(text[start:end], Forward)
	from, length, seen := h.Start-start, h.End-h.Start, uint8(0)
	if h.Strand == Reverse {
		for at := 0; at < length; at += windowSize {
			seen |= lettersIn(v.read(from+at, from+min(at+windowSize, length)))
		}
		v.strand = Reverse
		from = v.place(from, from+length) // The mapping is its own inverse.
	}
	for at := 0; at < length; at += windowSize {
		letters := v.read(from+at, from+min(at+windowSize, length))
		if isRNA(seen) {
			spellAsRNA(letters)
		}
		if _, err := w.Write(letters); err != nil {
			return err
		}
	}
	return nil
}

// The letters that tell DNA from RNA.
const (
	sawT = 1 << iota
	sawU
)

var tellingLetters = [256]uint8{'T': sawT, 't': sawT, 'U': sawU, 'u': sawU}

// lettersIn returns which of them text has. It has no branch on a letter, which could not be predicted.
func lettersIn(text []byte) (seen uint8) {
	for _, c := range text {
		seen |= tellingLetters[c]
	}
	return seen
}

// isRNA reports whether lettersIn has seen U and no T.
func isRNA(seen uint8) bool { return seen == sawU }

func spellAsRNA(letters []byte) {
	for i, c := range letters {
		if c|0x20 == 't' {
			letters[i] += 'u' - 't'
		}
	}
}
