package grep

import (
	"errors"
	"os"
	"strings"
)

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

// A color is the escape sequences around a piece of output. The zero color is none.
type color struct{ on, off string }

func (c *color) paint(dst []byte, text string) []byte {
	return append(append(append(dst, c.on...), text...), c.off...)
}

// A role is why a line is printed. It indexes what differs between the two.
type role uint8

const (
	selectedLine role = iota
	contextLine
)

// A palette holds the colours of GREP_COLORS.
type palette struct {
	match, line                     [2]color // by role
	name, number, offset, separator color
}

// newPalette applies settings, in the syntax of GREP_COLORS, to GNU grep's colours.
func newPalette(settings string, invert bool) palette {
	codes := map[string]string{"ms": "01;31", "mc": "01;31", "fn": "35", "ln": "32", "bn": "32", "se": "36"}
	erase, swap := "\x1b[K", false
	for setting := range strings.SplitSeq(settings, ":") {
		name, code, hasCode := strings.Cut(setting, "=")
		if strings.Trim(code, "0123456789;") != "" {
			break // GNU grep stops at what a terminal might take for a command
		}
		switch {
		case name == "ne":
			erase = ""
		case name == "rv":
			swap = invert
		case name == "mt" && hasCode:
			codes["ms"], codes["mc"] = code, code
		case hasCode:
			codes[name] = code
		}
	}
	if swap {
		codes["sl"], codes["cx"] = codes["cx"], codes["sl"]
	}
	get := func(name string) color {
		if codes[name] == "" {
			return color{}
		}
		return color{"\x1b[" + codes[name] + "m" + erase, "\x1b[m" + erase}
	}
	return palette{
		match: [2]color{get("ms"), get("mc")}, line: [2]color{get("sl"), get("cx")},
		name: get("fn"), number: get("ln"), offset: get("bn"), separator: get("se"),
	}
}
