package cli

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

const (
	progressDelay    = time.Second
	progressInterval = 200 * time.Millisecond
)

// progress is the state of the progress line, guarded by Console.mu.
type progress struct {
	line    func() string // what to show now, if anything
	timer   *time.Timer
	width   int  // of the line on the screen, or 0
	midLine bool // results left the cursor inside a line
	// Results that go down a pipe may reach the screen through another program,
	// which erases nothing. So the line stays away while they flow.
	piped, flowing bool
}

// ShowProgress reports progress on standard error from a second from now until
// Close, if that is a terminal. Another goroutine calls measure for the bytes done
// and the bytes in all, 0 if unknown.
func (c *Console) ShowProgress(measure func() (done, total int64)) {
	if c.canShowProgress() {
		c.startProgress(c.bytesLine(measure))
	}
}

// ShowTime is ShowProgress for work that has no measure but the time it has taken.
func (c *Console) ShowTime() {
	if c.canShowProgress() {
		c.startProgress(c.timeLine)
	}
}

func (c *Console) canShowProgress() bool { return c.StderrIsTerminal() && os.Getenv("TERM") != "dumb" }

func (c *Console) startProgress(line func() string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.progress.line, c.progress.piped = line, isPipe(c.stdout)
	c.progress.timer = time.AfterFunc(progressDelay, c.tick)
}

// isPipe counts a socket too: some shells build pipelines of them.
func isPipe(w io.Writer) bool {
	f, ok := w.(interface{ Stat() (fs.FileInfo, error) })
	if !ok {
		return false
	}
	info, err := f.Stat()
	return err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0
}

func (c *Console) tick() {
	c.mu.Lock()
	defer c.mu.Unlock()
	p := &c.progress
	if p.line == nil {
		return
	}
	if line := p.line(); line == "" || p.midLine || p.flowing {
		c.hideProgress()
	} else {
		c.drawProgress(line)
	}
	p.flowing = p.flowing && c.flusher != nil
	p.timer.Reset(progressInterval)
}

// makeWay takes the progress line off the screen if results may appear there.
func (c *Console) makeWay(results []byte) {
	switch p := &c.progress; {
	case c.terminal:
		c.hideProgress()
		p.midLine = results[len(results)-1] != '\n'
	case p.piped:
		c.hideProgress()
		p.flowing = true
	}
}

func (c *Console) timeLine() string {
	return "glush: working for " + time.Since(c.start).Truncate(time.Second).String()
}

func (c *Console) bytesLine(measure func() (done, total int64)) func() string {
	var before int64
	return func() string {
		done, total := measure()
		if done == before {
			return "" // A search that waits for input, as behind tail -f, is not working.
		}
		before = done
		return progressLine(done, total, time.Since(c.start))
	}
}

func progressLine(done, total int64, elapsed time.Duration) string {
	amount := humanize.IBytes(uint64(done))
	if 0 < total && done <= total {
		amount += fmt.Sprintf(" of %s (%d%%)", humanize.IBytes(uint64(total)), 100*done/total)
	}
	return "glush: " + amount + ", " + rate(done, elapsed)
}

// drawProgress replaces the progress line, and puts the cursor back at its start.
func (c *Console) drawProgress(line string) {
	if line != "" {
		line = "   " + line // room for the terminal's echo of ^C
	}
	padding := strings.Repeat(" ", max(c.progress.width-len(line), 0))
	io.WriteString(c.stderr, "\r"+line+padding+"\r")
	c.progress.width = len(line)
}

func (c *Console) hideProgress() {
	if c.progress.width > 0 {
		c.drawProgress("")
	}
}

func (c *Console) stopProgress() {
	if c.progress.timer != nil {
		c.progress.timer.Stop()
	}
	c.progress.line = nil
	c.hideProgress()
}
