package grep

import (
	"errors"
	"os"
	"strings"
)

// A colorWhen is the value of --color.
type colorWhen uint8

const (
	colorUnset colorWhen = iota // like colorAuto, except for --gnu
	colorNever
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

func (c colorWhen) enabled(terminal, gnu bool) bool {
	switch term := os.Getenv("TERM"); {
	case c == colorAlways:
		return true
	case c == colorNever || !terminal || term == "dumb":
		return false
	case gnu:
		return term != ""
	}
	return os.Getenv("NO_COLOR") == ""
}
