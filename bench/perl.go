package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode/utf8"
)

func init() {
	register(suite{"perl", 16, `lookaround, \K and backreferences, beside grep -P, rg -P and ugrep -P`, perlSuite})
	register(suite{"counts", 17, "a large count beside a small one", countsSuite})
}

// serviceLog is the input that makeServiceLog writes.
const serviceLog = "service.log"

var perlSearches = []search{
	{"included files", "-o", `#include <\K[^>]+`, "code.txt"},
	{"addresses in code", "-c", `(?<![\d.])\d+(\.\d+){3}(?![\d.])`, "code.txt"},
	{"one word without another", "-c", `^(?=.*struct)(?!.*const)`, "code.txt"},
	{"doubled words", "-c", `\b(\w+) \1\b`, "code.txt"},
	{"not followed by", "-n", `kmalloc\((?!.*GFP_KERNEL)`, "code.txt"},
	{"name before a suffix", "-o", `\w+(?=_unlock\()`, "code.txt"},
	{"atomic group", "-c", `\b(?>[A-Z_]+)\d++\b`, "code.txt"},
	{"value of a key", "-o", `key=\K\S+`, serviceLog},
	{"between quotes", "-o", `(?<=msg=")[^"]*(?=")`, serviceLog},
	{"addresses in a log", "-o", `(?<![\d.])\d+(\.\d+){3}(?![\d.])`, serviceLog},
	{"number before a unit", "-o", `\d+(?=ms\b)`, serviceLog},
	{"errors but for some", "-n", `^(?=.*ERROR)(?!.*timeout)`, serviceLog},
	{"two equal fields", "-c", `user=(\w+) .*owner=\1\b`, serviceLog},
}

func perlSuite(b *bench) error {
	t := b.table("grep -P", append([]string{"Arguments"}, raceColumns...)...)
	for _, s := range perlSearches {
		t.row(s.name, func() ([]string, error) {
			r, err := b.perlRace(s)
			if err != nil {
				return nil, err
			}
			_, cells, err := t.race(s.name, r)
			return append([]string{code(s.flags, s.pattern)}, cells...), err
		})
	}
	t.finish()
	return nil
}

// perlRace gives the peers their fastest mode, bytes.
func (b *bench) perlRace(s search) (race, error) {
	input := s.input
	if input == serviceLog {
		input = filepath.Join(b.scratch, serviceLog)
		if _, err := os.Stat(input); err != nil {
			if err := os.WriteFile(input, makeServiceLog(), 0o666); err != nil {
				return race{}, err
			}
		}
	}
	args := slices.Concat([]string{"-a", "-P"}, strings.Fields(s.flags), []string{s.pattern})
	key := "grep " + strings.Join(args, " ") + " " + s.input
	ours, err := b.glushCommand(append([]string{"grep"}, args...), input)
	args = append(args, input)

	rg := []string{b.peer("rg"), "--no-config", "--no-unicode", "--include-zero"}
	locale := []string{"LC_ALL=C"}
	peers := b.contenders(
		command{name: "ripgrep", argv: slices.Concat(rg, args)},
		command{name: "ripgrep --no-mmap", argv: slices.Concat(rg, []string{"--no-mmap"}, args)},
		command{name: "GNU grep", argv: slices.Concat([]string{b.peer("grep")}, args), env: locale},
		command{name: "ugrep", argv: slices.Concat([]string{b.peer("ugrep"), "-U"}, args), env: locale},
	)
	r := race{key: key, ours: b.contender(ours), peers: peers}
	// Glush reads UTF-8, so beyond ASCII its \w and \b are not the peers'.
	if rg[0] != "" && s.input != serviceLog && (strings.Contains(s.pattern, `\w`) || strings.Contains(s.pattern, `\b`)) {
		r.judge = new(b.contender(command{name: "ripgrep", argv: slices.Concat(rg, []string{"--unicode"}, args)}))
	}
	return r, err
}

// makeServiceLog returns 128 MiB of a web service's log, in key=value form.
func makeServiceLog() []byte {
	rng := rand.New(rand.NewPCG(14, 14))
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	users := make([]string, 200)
	for i := range users {
		users[i] = randomWord(rng, lowerCase, 4+rng.IntN(6))
	}
	var log bytes.Buffer
	for now := time.Date(2024, 3, 12, 0, 0, 0, 0, time.UTC); log.Len() < 128<<20; {
		now = now.Add(time.Duration(rng.IntN(200)) * time.Millisecond)
		level, message := pick("INFO", "INFO", "INFO", "DEBUG", "WARN"), pick("request served", "served from the cache", "redirected to sign in")
		if rng.IntN(20) == 0 {
			level, message = "ERROR", pick("upstream timeout", "connection reset by peer", "permission denied")
		}
		fmt.Fprintf(&log, "%s %s client=10.%d.%d.%d agent=app/%d.%d.%d user=%s path=/api/v2/%s/%d owner=%s took=%dms",
			now.Format("2006-01-02T15:04:05.000Z"), level, rng.IntN(256), rng.IntN(256), rng.IntN(256), rng.IntN(9), rng.IntN(20), rng.IntN(10),
			pick(users...), pick("orders", "items", "accounts"), rng.IntN(1e6), pick(users...), rng.IntN(900))
		if rng.IntN(4) == 0 {
			fmt.Fprintf(&log, " key=%016x", rng.Uint64())
		}
		fmt.Fprintf(&log, " msg=%q\n", message)
	}
	return log.Bytes()
}

// countsSuite times a count that takes a counter beside one that is written out, on
// code as it is and on code in which one line in a hundred is long.
func countsSuite(b *bench) error {
	const small, large = 300, 5000
	t := b.table("grep -c with a large count", "`.{300}`", "`.{5000}`", "Ratio of their times")
	for _, input := range []struct {
		name, source string
		change       func([]byte) []byte
	}{
		{"code.txt", "code.txt", nil},
		{"some long lines", "code-64m.txt", withLongLines},
	} {
		t.row(input.name, func() ([]string, error) {
			text, err := b.readInput(input.source)
			if err != nil {
				return nil, err
			}
			path := input.source
			if input.change != nil {
				text, path = input.change(text), filepath.Join(b.scratch, "long-lines.txt")
				if err := os.WriteFile(path, text, 0o666); err != nil {
					return nil, err
				}
			}
			var counts []contender
			for _, n := range []int{small, large} {
				c, err := b.lineCounter(n, path, text)
				if err != nil {
					return nil, err
				}
				counts = append(counts, c)
			}
			ratio, seconds, err := b.over(counts[1], counts[0])
			return []string{duration(seconds), duration(ratio * seconds), times(ratio)}, err
		})
	}
	return nil
}

// lineCounter returns a run of glush that counts the lines of at least n characters in
// the file at path, once its count has been checked against the file's text.
func (b *bench) lineCounter(n int, path string, text []byte) (contender, error) {
	ours, err := b.glushCommand([]string{"grep", "-a", "-c", fmt.Sprintf(".{%d}", n)}, path)
	if err != nil {
		return contender{}, err
	}
	lines := 0
	for line := range bytes.Lines(text) {
		lines += oneIf(len(line) >= n && utf8.RuneCount(chomp(line)) >= n)
	}
	c := b.contender(ours)
	s, err := c.run(0, true)
	if want := digest(fmt.Appendln(nil, lines)); err == nil && s.result != want {
		err = fmt.Errorf("RESULTS DIFFER: glush has %s, not %s", s.result, want)
	}
	return c, err
}

// withLongLines joins up to 400 lines into one, after every 99 that it leaves alone.
func withLongLines(text []byte) []byte {
	rng := rand.New(rand.NewPCG(5, 5))
	for rest := text; len(rest) > 0; {
		for i := range 99 + rng.IntN(400) {
			end := bytes.IndexByte(rest, '\n')
			if end < 0 || end == len(rest)-1 {
				return text
			}
			if i >= 99 {
				rest[end] = ' '
			}
			rest = rest[end+1:]
		}
	}
	return text
}
