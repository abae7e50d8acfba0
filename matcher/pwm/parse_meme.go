package pwm

import (
	"slices"
	"strconv"
	"strings"
)

const defaultSites = 20

func (l line) opensMEMEMatrix() bool { return strings.HasPrefix(l.text, "letter-probability matrix") }

// setting returns the number after "name=" in a line, or 0.
func (l line) setting(name string) float64 {
	words := strings.Fields(strings.ReplaceAll(l.text, "=", " "))
	if i := slices.Index(words, name); i >= 0 && i+1 < len(words) {
		value, _ := strconv.ParseFloat(words[i+1], 64)
		return value
	}
	return 0
}

func parseMEME(lines []line) (matrices []Matrix, err error) {
	var header *line // of a motif whose matrix is yet to come
	unfinished := func() error { return header.errorf("the motif has no letter-probability matrix") }
	for i := 0; i < len(lines); i++ {
		switch l := &lines[i]; {
		case strings.HasPrefix(l.text, "ALPHABET="):
			if letters := strings.TrimSpace(l.text[len("ALPHABET="):]); letters != "ACGT" && letters != "ACGU" {
				return nil, l.errorf("the alphabet is %.40q, not ACGT", letters)
			}
		case l.fields[0] == "MOTIF" && len(l.fields) > 1:
			if header != nil {
				return nil, unfinished()
			}
			header = l
		case l.opensMEMEMatrix():
			rows := lines[i+1:]
			if n := slices.IndexFunc(rows, func(row line) bool {
				return !strings.ContainsAny(row.text[:1], "0123456789.") && !isNumber(row.fields[0])
			}); n >= 0 {
				rows = rows[:n]
			}
			m, err := memeMatrix(header, *l, rows)
			if err == nil {
				matrices, err = appendChecked(matrices, m, *l)
			}
			if err != nil {
				return nil, err
			}
			header, i = nil, i+len(rows)
		}
	}
	if header != nil {
		return nil, unfinished()
	}
	return matrices, nil
}

func memeMatrix(header *line, settings line, rows []line) (m Matrix, err error) {
	if header != nil {
		m.Name, _, _ = strings.Cut(strings.TrimPrefix(header.text, "MOTIF"), "width =")
	}
	if width := settings.setting("w"); width != 0 && width != float64(len(rows)) {
		return m, settings.errorf("w= %v, but %d rows follow", width, len(rows))
	}
	sites := settings.setting("nsites")
	if !(sites > 0) {
		sites = defaultSites
	}
	for _, row := range rows {
		counts, err := row.position(row.fields, alphabetical)
		if err != nil {
			return m, err
		}
		for base := range counts {
			counts[base] *= sites
		}
		m.Counts = append(m.Counts, counts)
	}
	return m, nil
}
