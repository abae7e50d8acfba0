package main

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

func init() {
	register(suite{"scaling", 20, "grep on ten times the input, and its memory on huge pipes", scalingSuite})
	register(suite{"hostile", 21, "inputs that defeat the filters", hostileSuite})
}

var growthColumns = []string{"Arguments", "Small", "Large", "Growth", "Heap, small", "Heap, large"}

// growth times glush on an input and on one ten times as large.
func (b *bench) growth(args []string, small, large string) ([]string, error) {
	var seconds [2]float64
	var peaks [2][]float64
	for i, input := range []string{small, large} {
		c, err := b.glushCommand(args, input)
		if err != nil {
			return nil, err
		}
		s, err := b.time(b.contender(c))
		if err != nil {
			return nil, err
		}
		seconds[i] = s.seconds
		// Watching takes some of a core, so it has runs of its own.
		for range b.rounds {
			c.peak = new(memory)
			if _, err := b.contender(c).run(0, false); err != nil {
				return nil, err
			}
			peaks[i] = append(peaks[i], float64(c.peak.private))
		}
	}
	return []string{code(args[1:]...), duration(seconds[0]), duration(seconds[1]), times(seconds[1] / seconds[0]),
		megabytes(int64(median(peaks[0]))), megabytes(int64(median(peaks[1])))}, nil
}

var pipeColumns = []string{"Arguments", "Time", "Throughput", "Peak resident"}

// A stream is head, then copies of body, then tail.
type stream struct {
	head, body, tail []byte
	copies           int
}

func (s stream) size() int64 {
	return int64(len(s.head)+len(s.tail)) + int64(s.copies)*int64(len(s.body))
}

func (s stream) reader() io.Reader {
	var parts []io.Reader
	for _, part := range slices.Concat([][]byte{s.head}, slices.Repeat([][]byte{s.body}, s.copies), [][]byte{s.tail}) {
		parts = append(parts, bytes.NewReader(part))
	}
	return io.MultiReader(parts...)
}

// piped runs glush once on s, and checks that its output ends with want.
func (b *bench) piped(args []string, s stream, want string) ([]string, error) {
	c, err := b.glushCommand(args)
	if err != nil {
		return nil, err
	}
	c.stdin, c.peak = s.reader, new(memory)
	c.result = func(output []byte) string { return string(output[max(len(output)-len(want), 0):]) }
	got, err := b.contender(c).run(0, true)
	if err == nil && got.result != want {
		err = fmt.Errorf("RESULTS DIFFER: glush ends with %q, not %q", got.result, want)
	}
	return []string{code(args[1:]...), duration(got.seconds), throughput(s.size(), got.seconds), megabytes(c.peak.resident)}, err
}

func scalingSuite(b *bench) error {
	t := b.table("grep on 54 MB and on 537 MB", growthColumns...)
	for _, s := range standardSearches {
		if slices.Contains([]string{"rare literal", "no literal", "state blow-up", "10,000 words", "print numbered"}, s.name) {
			t.row(s.name, func() ([]string, error) {
				if err := b.need("words.txt"); err != nil {
					return nil, err
				}
				return b.growth(append(strings.Fields("grep -a "+s.flags), s.pattern), "code-tenth.txt", s.input)
			})
		}
	}

	t = b.table("grep on a pipe", pipeColumns...)
	t.row("5 GiB, offset of the last line", func() ([]string, error) {
		text, err := b.readInput("code-7m.txt")
		if err != nil {
			return nil, err
		}
		s := stream{body: text, copies: 5<<30/len(text) + 1, tail: []byte("the 1st needle\n")}
		return b.piped([]string{"grep", "-a", "-b", "[0-9]st needle"}, s, fmt.Sprintf("%d:%s", s.size()-int64(len(s.tail)), s.tail))
	})
	t.row("one line of 2 GiB", func() ([]string, error) {
		s := stream{head: []byte("first "), body: bytes.Repeat([]byte("and hay "), 1<<17), copies: 2048, tail: []byte("last\n")}
		return b.piped([]string{"grep", "-c", "first.*last"}, s, "1\n")
	})
	return nil
}

// hostileSuite gives each pattern a text in which it nearly matches everywhere.
func hostileSuite(b *bench) error {
	const size = 40_000_000
	periodic := func(unit string, width int) func() []byte {
		return func() []byte {
			line := strings.Repeat(unit, width/len(unit)) + "\n"
			return bytes.Repeat([]byte(line), size/len(line))
		}
	}
	random := func(letters string) func() []byte {
		return func() []byte {
			rng := rand.New(rand.NewPCG(1, 1))
			text := make([]byte, size)
			for i := range text {
				if text[i] = letters[rng.IntN(len(letters))]; i%1000 == 999 {
					text[i] = '\n'
				}
			}
			return text
		}
	}
	t := b.table("Inputs that defeat the filters, 40 MB", slices.Concat([]string{"Pattern"}, raceColumns, []string{"Throughput", "Growth from 4 MB"})...)
	for _, h := range []struct {
		name, pattern string
		text          func() []byte
		thrashes      bool // the peers would take minutes, so only the first is raced, on the small file
	}{
		{"a candidate at every byte", strings.Repeat("z", 24), periodic(strings.Repeat("z", 23)+"e", 1000), false},
		{"periodic text", strings.Repeat("qz", 10) + "zq" + strings.Repeat("qz", 3), periodic("qz", 1000), false},
		{"near misses of four literals", "xyxyxyxyy|yxyxyxyxx|xxyxyxyxy|yyxyxyxyx", periodic("xy", 1000), false},
		{"runs one short", `[0-9a-f]{32}`, periodic("0123456789abcdef0123456789abcde ", 1000), false},
		{"inner literal everywhere", `[A-Z].*ing[a-z]`, periodic("ing", 100_000), false},
		{"two letters at random", "abbabaabbaababbabaababbaabbabaab", random("ab"), false},
		{"thrashing DFA cache (race on 4 MB)", `(a|b)*a(a|b){30}$`, random("ab"), true},
		{"thrashing in both directions (race on 4 MB)", `(a[ab]{10}b[ab]{12}){9}`, random("ab"), true},
	} {
		t.row(h.name, func() ([]string, error) {
			text := h.text()
			large, small := filepath.Join(b.scratch, "large"), filepath.Join(b.scratch, "small")
			for path, data := range map[string][]byte{large: text, small: wholeLines(text, size/10)} {
				if err := os.WriteFile(path, data, 0o666); err != nil {
					return nil, err
				}
			}
			var races [2]race
			var seconds [2]float64
			for i, path := range [...]string{large, small} {
				var err error
				if races[i], err = b.grepRace(search{h.name, "-c", h.pattern, path}, grepMode{}); err != nil {
					return nil, err
				}
				s, err := b.time(races[i].ours)
				if seconds[i] = s.seconds; err != nil {
					return nil, err
				}
			}
			r := races[0]
			if h.thrashes {
				r = races[1]
				r.peers = r.peers[:min(1, len(r.peers))]
			}
			r.key, r.judge = "hostile "+h.pattern, nil
			_, cells, err := t.race(h.name, r)
			return slices.Concat([]string{code(h.pattern)}, cells, []string{throughput(size, seconds[0]), times(seconds[0] / seconds[1])}), err
		})
	}
	t.finish()
	return nil
}
