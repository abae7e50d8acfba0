package fastx

import (
	"strings"
	"sync"
)

// ParseBED reads the regions of BED, or of a format that begins like it, such as narrowPeak. It
// takes the record, start, end and name, which tabs, spaces, commas or semicolons may separate. It passes
// over comments, track and browser lines, and a first row of headings. If that calls the fourth column a width, a start
// is taken to count from 1 where the width says so. A fault is an *Error. It works on up to so many goroutines.
func ParseBED(text string, workers int) ([]Region, error) {
	const leastPart = 32 << 10
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	lines, fourth := 0, nameColumn
	for line := range strings.Lines(text) {
		var cells bedCells
		if cells.read(line); !cells.isComment() {
			if !cells.isHeading() {
				break
			}
			fourth = cells.fourthColumn()
		}
		text, lines = text[len(line):], lines+1
	}

	parts := make([]bedPart, max(min(workers, len(text)/leastPart), 1))
	for i := range parts {
		size := len(text) / (len(parts) - i)
		rest, _, _ := strings.Cut(text[size:], "\n")
		size = min(size+len(rest)+1, len(text))
		parts[i].text, parts[i].linesBefore, text = text[:size], lines, text[size:]
		lines += strings.Count(parts[i].text, "\n")
	}
	// Each part fills its own stretch of one list, which has room for every line.
	room := make([]Region, lines+1)
	var parsing sync.WaitGroup
	for i := range parts[1:] {
		parsing.Go(func() { parts[i+1].parse(room, fourth) })
	}
	parts[0].parse(room, fourth)
	parsing.Wait()

	regions := parts[0].regions[:0]
	for _, part := range parts {
		if part.err != nil {
			return nil, part.err
		}
		regions = append(regions, part.regions...)
	}
	return regions, nil
}

// A bedPart is some whole lines, and what they give.
type bedPart struct {
	text        string
	linesBefore int
	regions     []Region
	err         error
}

func (p *bedPart) parse(room []Region, fourth fourthColumn) {
	regions, number := room[p.linesBefore:][:0], int64(p.linesBefore)
	var cells bedCells
	for line := range strings.Lines(p.text) {
		number++
		if cells.read(strings.TrimSuffix(line, "\n")); cells.isComment() {
			continue
		}
		regions = regions[:len(regions)+1]
		if err := cells.parse(&regions[len(regions)-1], fourth); err != nil {
			p.err = &Error{number, err}
			break
		}
	}
	p.regions = regions
}
