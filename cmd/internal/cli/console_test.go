package cli

import (
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// screen is a terminal that standard output and standard error share.
type screen struct {
	lines  [][]rune
	column int
}

func (s *screen) Write(p []byte) (int, error) {
	for _, r := range string(p) {
		line := &s.lines[len(s.lines)-1]
		switch {
		case r == '\n':
			s.lines, s.column = append(s.lines, nil), 0
		case r == '\r':
			s.column = 0
		case s.column < len(*line):
			(*line)[s.column] = r
			s.column++
		default:
			*line = append(*line, r)
			s.column++
		}
	}
	return len(p), nil
}

// testConsole returns a console, and a function that checks its screen after a time.
func testConsole(t *testing.T, terminal bool) (*Console, func(after time.Duration, want string)) {
	s := &screen{lines: [][]rune{nil}}
	c := &Console{start: time.Now(), stdout: s, stderr: s, terminal: terminal}
	return c, func(after time.Duration, want string) {
		t.Helper()
		time.Sleep(after)
		synctest.Wait()
		c.mu.Lock()
		defer c.mu.Unlock()
		var lines []string
		for _, line := range s.lines {
			lines = append(lines, strings.TrimRight(string(line), " "))
		}
		if got := strings.Join(lines, "\n"); got != want {
			t.Errorf("screen is %q, want %q", got, want)
		}
	}
}

func TestProgressNeverGarblesResults(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, expect := testConsole(t, true)
		c.startProgress(c.bytesLine(func() (int64, int64) { return min(time.Since(c.start).Milliseconds(), 1400) << 20, 4000 << 20 }))
		expect(progressDelay-1, "")
		expect(1, "   glush: 1000 MiB of 3.9 GiB (25%), 1000 MiB/s")
		c.Write([]byte("half"))
		expect(progressInterval, "half")
		c.Write([]byte(" a line\n"))
		expect(progressInterval, "half a line\n   glush: 1.4 GiB of 3.9 GiB (35%), 1000 MiB/s")
		expect(progressInterval, "half a line\n") // it has stalled
		c.Warnf("note")
		c.Close(true, nil)
		expect(time.Minute, "half a line\nglush: note\n")
	})
}

func TestProgressMakesWayForPipedResults(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	defer w.Close()
	synctest.Test(t, func(t *testing.T) {
		c, expect := testConsole(t, false) // as with | cat
		c.startProgress(c.timeLine)
		c.progress.piped = isPipe(w)
		expect(progressDelay, "   glush: working for 1s")
		c.Write([]byte("one\n"))
		expect(0, "one\n")
		expect(progressInterval*3/4, "one\n")
		c.Write([]byte("two\n")) // in the buffer at the next tick
		expect(progressInterval*5/4, "one\ntwo\n")
		expect(progressInterval*3, "one\ntwo\n   glush: working for 2s")
		c.Close(true, nil)
		expect(0, "one\ntwo\n")
	})
}

func TestBufferedResultsDoNotWaitLong(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, expect := testConsole(t, false)
		c.Write([]byte("o"))
		c.Write([]byte("ne\n"))
		expect(0, "o")
		expect(flushDelay, "one\n")
		c.Write([]byte("two\n"))
		c.Error(ErrNotFound)
		expect(0, "one\ntwo\nglush: not found\n")
		if err := c.Close(true, nil); err != ErrReported {
			t.Errorf("Close = %v", err)
		}
	})
}

func TestPointAtShowsTheNeighbourhood(t *testing.T) {
	got := PointAt(strings.Repeat("é", 50)+"\t("+strings.Repeat("b", 50), 101)
	want := "    ..." + strings.Repeat("é", 35) + " (" + strings.Repeat("b", 35) + "...\n" + strings.Repeat(" ", 43) + "^"
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
