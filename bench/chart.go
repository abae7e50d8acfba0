package main

import (
	"fmt"
	"html"
	"math"
	"slices"
)

// drawChart returns an SVG with a panel of bars for each series. The scale is
// logarithmic and bars start at 1×, so that a loss is as plain as a win.
func drawChart(all []series) []byte {
	const width, left, right, rowHeight = 820, 290, 750, 18
	var body []byte
	add := func(format string, args ...any) { body = fmt.Appendf(body, format+"\n", args...) }
	y := 0
	for _, s := range all {
		low := math.Floor(math.Log2(min(slices.Min(s.ratios), 1)))
		high := math.Ceil(math.Log2(max(slices.Max(s.ratios), 2)))
		x := func(ratio float64) float64 { return left + (right-left)*(math.Log2(ratio)-low)/(high-low) }

		add(`<text x="12" y="%d" font-size="15" font-weight="bold">%s</text>`, y+26, html.EscapeString(s.title))
		add(`<text x="12" y="%d" fill="#555">Times as fast as the peer. %s.</text>`, y+44, html.EscapeString(s.summary()))
		y += 56
		bottom := y + rowHeight*len(s.ratios)
		for power := low; power <= high; power++ {
			tick, colour := math.Exp2(power), "#ddd"
			if power == 0 {
				colour = "#333"
			}
			add(`<path d="M%.1f %dV%d" stroke="%s"/>`, x(tick), y, bottom, colour)
			add(`<text x="%.1f" y="%d" text-anchor="middle" fill="#555">%.4g×</text>`, x(tick), bottom+14, tick)
		}
		for i, ratio := range s.ratios {
			from, to, colour := x(1), x(ratio), "#2f6fb3"
			if ratio < 1 {
				from, to, colour = to, from, "#d1603d"
			}
			add(`<text x="%d" y="%d" text-anchor="end">%s</text>`, left-8, y+13, html.EscapeString(s.names[i]))
			add(`<rect x="%.1f" y="%d" width="%.1f" height="12" fill="%s"/>`, from, y+3, to-from, colour)
			add(`<text x="%.1f" y="%d">%s</text>`, to+5, y+13, times(ratio))
			y += rowHeight
		}
		y += 26
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12">
<rect width="100%%" height="100%%" fill="#fff"/>
%[3]s</svg>
`, width, y, body)
}
