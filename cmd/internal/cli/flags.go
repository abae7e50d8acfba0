package cli

import (
	"errors"
	"math"
	"runtime"
	"strconv"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"
)

// maxThreads keeps a slip of the finger from allocating buffers without end.
const maxThreads = 1024

// Common holds the flags that every search has.
type Common struct {
	threads threadCount
	Stats   bool
}

// AddFlags declares -j and --stats.
func (c *Common) AddFlags(flags *pflag.FlagSet) {
	flags.VarP(&c.threads, "threads", "j", "use `N` threads (default: one per core); the output is the same")
	flags.BoolVar(&c.Stats, "stats", false, "report bytes, time, throughput and engine on standard error")
}

// Threads returns the number of workers to use, at least 1.
func (c *Common) Threads() int {
	if c.threads == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return int(c.threads)
}

type threadCount int

func (t *threadCount) String() string { return strconv.Itoa(int(*t)) }
func (t *threadCount) Type() string   { return "N" }

func (t *threadCount) Set(s string) error {
	n, err := strconv.Atoi(s)
	if err != nil || n < 0 || n > maxThreads {
		return errors.New("want a number from 1 to " + strconv.Itoa(maxThreads) + ", or 0 for one per core")
	}
	*t = threadCount(n)
	return nil
}

// A Size is a flag value that counts bytes, written as 4096, 64KiB or 2GB.
type Size int

func (s *Size) String() string { return humanize.IBytes(uint64(*s)) }
func (s *Size) Type() string   { return "SIZE" }

func (s *Size) Set(text string) error {
	n, err := humanize.ParseBytes(text)
	if err != nil || n == 0 {
		return errors.New("want a positive size such as 4096, 64KiB or 2GB")
	}
	*s = Size(min(n, math.MaxInt))
	return nil
}

// Switch declares a flag that takes no value and calls set, so that among flags
// which set the same thing the last one wins.
func Switch(flags *pflag.FlagSet, name, shorthand, usage string, set func()) {
	flags.BoolFuncP(name, shorthand, usage, func(value string) error {
		if value != "true" {
			return errors.New("it takes no value")
		}
		set()
		return nil
	})
}

// IsSwitch reports whether f takes no value.
func IsSwitch(f *pflag.Flag) bool { return f.NoOptDefVal == "true" }
