package grep

import (
	"errors"
	"os"
	"strings"
)

// A colorWhen is the value of --color.
type colorWhen uint8

const (
	colorNever colorWhen = iota
	colorAuto
	colorAlways
)

func (c *colorWhen) set(value string) error {
	switch strings.ToLower(value) {
	case "never", "no", "none":
		*c = colorNever
	case "auto", "tty", "if-tty":
		*c = colorAuto
	case "always", "yes", "force":
		*c = colorAlways
	default:
		return errors.New("want one of auto, always, never")
	}
	return nil
}

func (c colorWhen) enabled(terminal bool) bool {
	return c == colorAlways || c == colorAuto && terminal && os.Getenv("TERM") != "dumb" && os.Getenv("NO_COLOR") == ""
}
