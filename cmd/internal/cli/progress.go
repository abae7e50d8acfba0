package cli

import (
	"fmt"
	"io"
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
	measure func() (done, total int64)
	timer   *time.Timer
	done    int64 // at the last tick
	width   int   // of the line on the screen, or 0
	midLine bool  // results left the cursor inside a line
}

// ShowProgress reports progress on standard error from a second from now until
// Close, if that is a terminal. Another goroutine calls measure for the bytes done
// and the bytes in all, 0 if unknown.
func (c *Console) ShowProgress(measure func() (done, total int64)) {
	if isTerminal(c.stderr) && os.Getenv("TERM") != "dumb" {
		c.startProgress(measure)
	}
}

func (c *Console) startProgress(measure func() (done, total int64)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.progress.measure = measure
	c.progress.timer = time.AfterFunc(progressDelay, c.tick)
}

func (c *Console) tick() {
	c.mu.Lock()
	defer c.mu.Unlock()
	p := &c.progress
	if p.measure == nil {
		return
	}
	done, total := p.measure()
	// A search that waits for input, as behind tail -f, is not working.
	if done == p.done || p.midLine {
		c.hideProgress()
	} else {
		c.drawProgress(progressLine(done, total, time.Since(c.start)))
	}
	p.done = done
	p.timer.Reset(progressInterval)
}

func progressLine(done, total int64, elapsed time.Duration) string {
	amount := humanize.IBytes(uint64(done))
	if 0 < total && done <= total {
		amount += fmt.Sprintf(" of %s (%d%%)", humanize.IBytes(uint64(total)), 100*done/total)
	}
	return "glush: " + amount + ", " + rate(done, elapsed)
}

// drawProgress replaces the progress line. The cursor goes back to its start, so
// that a program further down the pipeline writes over it rather than after it.
func (c *Console) drawProgress(line string) {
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
	c.progress.measure = nil
	c.hideProgress()
}
