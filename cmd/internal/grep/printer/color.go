package printer

import "strings"

// A color is the escape sequences around a piece of output. The zero color is none.
type color struct{ on, off string }

func (c *color) paint(dst []byte, text string) []byte {
	return append(append(append(dst, c.on...), text...), c.off...)
}

// A Palette holds the colours of GREP_COLORS.
type Palette struct {
	match, line                     [2]color // by searcher.Role
	name, number, offset, separator color
}

// NewPalette applies settings, in the syntax of GREP_COLORS, to GNU grep's colours.
func NewPalette(settings string, invert bool) *Palette {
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
	return &Palette{
		match: [2]color{get("ms"), get("mc")}, line: [2]color{get("sl"), get("cx")},
		name: get("fn"), number: get("ln"), offset: get("bn"), separator: get("se"),
	}
}
