package plot

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/glush/glush/matcher/motif"
)

// The layout, in pixels.
const (
	width       = 960
	margin      = 12
	left        = 200 // where records begin
	span        = 690 // of the longest
	trackHeight = 12
	lineHeight  = 16
	leastBar    = 2.5 // width
	leastTick   = 1.5

	// A record is drawn to the scale of the longest, unless that is over so many times as long.
	mostShrinking = 12
)

// colours can be told apart with the common kinds of colour blindness (Okabe and Ito).
var colours = [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b07c00", "#3a9bd1", "#444444"}

// A drawing is a map on its way to SVG.
type drawing struct {
	*Map
	body    bytes.Buffer
	y       int
	longest int64
	peaks   []float64 // by motif: the hits per letter that fill the height of a track
}

// WriteSVG draws the records that have ended.
func (m *Map) WriteSVG(w io.Writer) error {
	d := &drawing{Map: m, y: margin, longest: 1, peaks: make([]float64, len(m.motifs))}
	records := slices.SortedFunc(slices.Values(m.kept), func(a, b record) int { return cmp.Compare(a.number, b.number) })
	for _, r := range records {
		d.longest = max(d.longest, r.length)
	}
	for _, r := range records {
		for i := range r.tracks {
			for _, b := range r.tracks[i].bars(r.length, d.scale(r)) {
				d.peaks[i/len(m.strands)] = max(d.peaks[i/len(m.strands)], b.density)
			}
		}
	}
	for _, r := range records {
		d.record(r)
	}
	d.notes()
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="10" fill="#222">
<rect width="100%%" height="100%%" fill="#fff"/>
%[3]s</svg>
`, width, d.y+margin, d.body.Bytes())
	return err
}

func (d *drawing) hasOwnScale(r record) bool { return r.length < d.longest/mostShrinking }

// scale returns the pixels for a letter.
func (d *drawing) scale(r record) float64 {
	if d.hasOwnScale(r) {
		return span / float64(max(r.length, 1))
	}
	return span / float64(d.longest)
}

func (d *drawing) text(x float64, y int, attributes, text string) {
	fmt.Fprintf(&d.body, `<text x="%.1f" y="%d"%s>`, x, y, attributes)
	xml.EscapeText(&d.body, []byte(text)) // A Buffer does not fail.
	d.body.WriteString("</text>\n")
}

const (
	atEnd    = ` text-anchor="end"`
	inMiddle = ` text-anchor="middle"`
	faint    = ` fill="#666"`
)

// shorten keeps a name within its room.
func shorten(name string, most int) string {
	if runes := []rune(name); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return name
}

func (d *drawing) record(r record) {
	title := shorten(r.name, 90) + "  ·  " + humanize.Comma(r.length)
	if d.hasOwnScale(r) {
		title += "  ·  enlarged"
	}
	d.y += lineHeight
	d.text(margin, d.y-4, ` font-size="12" font-weight="bold"`, title)
	scale := d.scale(r)
	for i, name := range d.motifs {
		colour := colours[i%len(colours)]
		d.text(left-18, d.y+len(d.strands)*trackHeight/2+3, atEnd+` fill="`+colour+`"`, shorten(name, 23))
		for j, strand := range d.strands {
			t := new(track)
			if r.tracks != nil {
				t = &r.tracks[i*len(d.strands)+j]
			}
			d.track(t, r.length, scale, strand, colour, d.peaks[i])
		}
		d.y += 3
	}
	d.axis(r.length, scale)
}

func (d *drawing) track(t *track, length int64, scale float64, strand motif.Strand, colour string, peak float64) {
	const height = trackHeight - 1
	end, sign := left+float64(length)*scale, "+"
	if strand == motif.Reverse {
		sign = "−"
	}
	d.text(left-8, d.y+9, inMiddle+faint, sign)
	d.text(end+8, d.y+9, faint, humanize.Comma(t.hits))
	fmt.Fprintf(&d.body, `<rect x="%d" y="%d" width="%.1f" height="%d" fill="#eee"/>`+"\n", left, d.y, end-left, height)
	var path strings.Builder
	box := func(from, to int64, y, height float64) {
		fmt.Fprintf(&path, "M%.1f %.1fh%.2fv%.1fh-%.2[3]fz", left+float64(from)*scale, y, max(float64(to-from)*scale, leastTick), height)
	}
	for _, tick := range t.ticks {
		box(tick.start, min(tick.end, length), float64(d.y), height)
		if tick.end > length { // across the origin
			box(0, min(tick.end-length, length), float64(d.y), height)
		}
	}
	for _, b := range t.bars(length, scale) {
		// The two strands grow away from the line between them.
		filled, y := max(height*b.density/peak, 1), float64(d.y)
		if strand == motif.Forward {
			y += height - filled
		}
		box(b.start, b.end, y, filled)
	}
	if path.Len() > 0 {
		fmt.Fprintf(&d.body, `<path fill="%s" d="%s"/>`+"\n", colour, &path)
	}
	d.y += trackHeight
}

type bar struct {
	start, end int64
	density    float64 // hits per letter
}

// bars joins the bins until they can be seen, and returns those that have hits.
func (t *track) bars(length int64, scale float64) (bars []bar) {
	bins, size := t.bins, int64(1)<<t.shift
	for len(bins) > 0 && float64(size)*scale < leastBar {
		bins, size = halved(bins), 2*size
	}
	for i, hits := range bins {
		start := int64(i) * size
		end := min(start+size, length)
		if hits > 0 {
			// A sliver at the end of the record must not pass for a peak.
			bars = append(bars, bar{start, end, float64(hits) / float64(max(end-start, size/2))})
		}
	}
	return bars
}

func (d *drawing) axis(length int64, scale float64) {
	const leastApart = 70 // pixels
	step := int64(1)
	for i := 0; float64(step)*scale < leastApart; i++ {
		step = step * [...]int64{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10
	}
	fmt.Fprintf(&d.body, `<path stroke="#999" d="M%d %d.5h%.1f`, left, d.y-2, float64(length)*scale)
	for at := int64(0); at <= length; at += step {
		fmt.Fprintf(&d.body, "M%.1f %dv4", left+float64(at)*scale, d.y-2)
	}
	d.body.WriteString(`"/>` + "\n")
	for at := int64(0); at <= length; at += step {
		d.text(left+float64(at)*scale, d.y+11, inMiddle+faint+` font-size="9"`, position(at, step))
	}
	d.y += lineHeight
}

// position writes a multiple of step briefly.
func position(at, step int64) string {
	switch {
	case at > 0 && step >= 500_000:
		return strconv.FormatFloat(float64(at)/1e6, 'f', -1, 64) + " M"
	case at > 0 && step >= 1000:
		return humanize.Comma(at/1000) + " k"
	}
	return humanize.Comma(at)
}

func (d *drawing) notes() {
	note := func(format string, args ...any) {
		d.y += lineHeight - 2
		d.text(margin, d.y, faint, fmt.Sprintf(format, args...))
	}
	note("A tick is a hit. A track with over %d hits shows their density instead. The number after a track counts its hits.", mostTicks)
	for i, peak := range d.peaks {
		if peak > 0 {
			note("A full bar of %s is %s hits in 1,000 letters.", shorten(d.motifs[i], 60), strconv.FormatFloat(roundToThree(1000*peak), 'f', -1, 64))
		}
	}
	if hidden := d.ended - int64(len(d.kept)); hidden > 0 {
		note("%s more records, which are no longer or have no hits, are not drawn.", humanize.Comma(hidden))
	}
}

// roundToThree keeps three significant digits.
func roundToThree(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
	return rounded
}
