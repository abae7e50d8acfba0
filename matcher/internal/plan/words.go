package plan

import "github.com/glush/glush/matcher/internal/dfa"

// wordSearch is the strategy for fixed strings: a hashed filter and Aho-Corasick.
type wordSearch struct {
	searcher *Searcher
	at       int // no further match starts before
}

func (w *wordSearch) begin(_ []byte, at int) {
	w.at = at
	w.searcher.cursor.Reset()
}

func (w *wordSearch) next(text []byte, final bool, out []Match) int {
	words, settled := w.searcher.pattern.words(), len(text)
	if !final {
		settled = words.Settled(text)
	}
	for n := range out {
		start, end := -1, -1
		if w.at < settled {
			start, end, _ = words.Find(&w.searcher.cursor, text, w.at)
		}
		if start < 0 || start >= settled {
			w.at = max(w.at, settled)
			w.searcher.progress.done = final
			return n
		}
		out[n] = dfa.Known(start, end)
		w.at = end
	}
	return len(out)
}

func (w *wordSearch) decide(text []byte, at int) bool {
	w.begin(text, at)
	start, _, _ := w.searcher.pattern.words().Find(&w.searcher.cursor, text, at)
	return start >= 0
}

func (w *wordSearch) beginLines() { w.searcher.cursor.Reset() }

func (w *wordSearch) selectLines(ends []int, text []byte, at, most int) ([]int, int) {
	words, terminator := w.searcher.pattern.words(), w.searcher.pattern.settings.Options.Terminator
	for at < len(text) && len(ends) < most {
		start, end, _ := words.Find(&w.searcher.cursor, text, at)
		if start < 0 {
			return ends, len(text)
		}
		end = lineEnd(text, end, terminator)
		ends, at = append(ends, end), end+1
	}
	return ends, at
}
