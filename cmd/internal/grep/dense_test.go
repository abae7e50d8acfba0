package grep

import (
	"encoding/json"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/mechanism/mechanismtest"
)

// The matches of a long line reach the printer in parts.
func TestLongLineIsPrintedWithAllItsMatches(t *testing.T) {
	const n = 25_000
	t.Setenv("GREP_COLORS", "ne:ms=1")
	line := strings.Repeat("ab-", n)
	red := func(s string) string { return "\x1b[1m" + s + "\x1b[m" }
	var offsets, rows strings.Builder
	for i := range n {
		fmt.Fprintf(&offsets, "%d:b\n", 3*i+1)
		fmt.Fprintf(&rows, "1:%d:%sb%s\n", 3*i+2, "…", "…")
	}
	for flags, want := range map[string]string{
		"-o a --and b":                    strings.Repeat("a\nb\n", n),
		"-ob (?<=a)b":                     offsets.String(),
		"--count-matches (?<=a)b":         fmt.Sprintln(n),
		"--column b":                      "1:2:" + line + "\n",
		"--color=always b":                strings.Repeat("a"+red("b")+"-", n) + "\n",
		"--replace=$1$1 (b)":              strings.Repeat("abb-", n) + "\n",
		"--color=always --replace=xy a|-": strings.Repeat(red("xy")+"b"+red("xy"), n) + "\n",
		"--passthru --replace= b":         strings.Repeat("a-", n),
		"-h --vimgrep -M1 b":              rows.String(),
	} {
		for _, how := range []string{"-j2", "--multiline"} {
			if strings.Contains(flags, "--and") && how == "--multiline" {
				continue
			}
			if got := runGlush(0, line, append(strings.Fields(flags), how)...); got != (outcome{stdout: want}) {
				t.Errorf("%s %s: %d bytes, want %d\n%v", flags, how, len(got.stdout), len(want), got)
			}
		}
	}
}

func TestLongLineIsWholeInJSON(t *testing.T) {
	const n = 20_000
	for _, unit := range []string{"é\"\x01b", "\xffxyb"} {
		line := strings.Repeat(unit, n)
		var message struct {
			Data struct {
				Lines struct {
					Text  string
					Bytes []byte
				}
				Submatches []struct{ End int }
			}
		}
		got := runGlush(0, line, "--json", "b").stdout
		if err := json.Unmarshal([]byte(strings.Split(got, "\n")[1]), &message); err != nil {
			t.Fatal(err)
		}
		d := message.Data
		if d.Lines.Text+string(d.Lines.Bytes) != line || len(d.Submatches) != n || d.Submatches[n-1].End != len(line) {
			t.Errorf("%q: %d matches, or the wrong text", unit, len(d.Submatches))
		}
		if !strings.Contains(got, fmt.Sprintf(`"matches":%d}`, n)) {
			t.Errorf("%q: wrong total", unit)
		}
	}
}

// A heapWatcher is an output that notes the largest live heap at a few of its writes.
type heapWatcher struct {
	writes  int
	largest int64
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func (w *heapWatcher) Write(p []byte) (int, error) {
	if w.writes++; w.writes <= 2 {
		w.largest = max(w.largest, liveHeap())
	}
	return len(p), nil
}

func TestDenseMatchesAreNotAllHeld(t *testing.T) {
	const size = 1 << 20
	long, empty := strings.Repeat("a", size), strings.Repeat("\n", size)
	for flags, text := range map[string]string{
		"--color=always a": long, "--replace=xyz a": long, "-ob a --and a": long, "--multiline -ob a": long, `--multiline --json \n`: empty,
	} {
		liveHeap() // A pool is emptied by the second collection.
		before := liveHeap()
		var w heapWatcher
		execute(0, strings.NewReader(text), &w, io.Discard, strings.Fields(flags)...)
		if held := w.largest - before; w.writes == 0 || held > 24*size {
			t.Errorf("%s holds %d bytes for each byte", flags, held/size)
		}
	}
}

func TestLinesFromDenseMatchesAreThoseSelected(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.MatchesFirst)
	defer mechanism.MatchesFirst.Switch(true)
	g := newGenerator(12)
	for range rounds(600) {
		terminator := g.pick("\n", "\n", "\r\n", "\x00")
		text := strings.ReplaceAll(g.text(6000, terminator), "c", g.pick("c", "é", "\r"))
		args := append(g.flags(5, "-n", "-b", "-w", "-x", "-i", "-AN", "-BN", "--bytes", "--passthru"), g.pick("-o", "-o", "--count-matches", "--color=always", "--vimgrep"), "-j2", "-")
		args = append(args, "-e", g.pick(`x`, `^.{2}`, `.$`, `$`, `^`, `x*`, `[^x]`, `\b`, `\B`, `\s|\w+`, `.\K.*?(?=x|$)`, `(?<!a)$`, `.*`, `\r|x`), "-e", g.pick(`^$`, `zz`))
		if terminator == "\x00" {
			args = append(args, "-z")
		}
		size := 4200 + g.IntN(2000)
		mechanism.MatchesFirst.Switch(false)
		want := runGlush(size, text, args...)
		mechanism.MatchesFirst.Switch(true)
		if got := runGlush(size, text, args...); got != want || got.status == 2 {
			t.Fatalf("%q on lines that end in %q: the output differs; status %d, %s", args, terminator, got.status, got.stderr)
		}
	}
}

func TestReplacedLinesAreThoseOfTheGeneralPrinter(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.ReplacedLines)
	defer mechanism.ReplacedLines.Switch(true)
	g := newGenerator(13)
	for range rounds(300) {
		text := g.text(200, g.pick("\n", "\r\n"))
		args := append(g.flags(3, "-n", "-H", "-v", "-w", "-AN", "-BN", "-mN", "--passthru"), g.pick("--replace=<$0>", "--replace=", "--replace=$1\n"), "-j2", g.pick(`(a)`, `x*`, `^.`, `(\w)$`), "-")
		size := 50 + g.IntN(2000)
		mechanism.ReplacedLines.Switch(false)
		want := runGlush(size, text, args...)
		mechanism.ReplacedLines.Switch(true)
		if got := runGlush(size, text, args...); got != want {
			t.Fatalf("%q in %q:\ngot  %q\nwant %q", args, text, got.stdout, want.stdout)
		}
	}
}
