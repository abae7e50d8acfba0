package locate

import (
	"path/filepath"
	"strings"

	"github.com/glush/glush/cmd/internal/locate/query"
	"github.com/glush/glush/corpus/fastx"
	"github.com/glush/glush/matcher/motif"
	"github.com/glush/glush/matcher/plot"
)

func isSVG(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".svg" || extension == ".svgz"
}

func newMap(q *query.Query) *plot.Map {
	names := make([]string, len(q.Motifs))
	for i, m := range q.Motifs {
		names[i] = m.Name
	}
	if q.Options.Protein {
		return plot.New(names, motif.Forward)
	}
	return plot.New(names, q.Options.Strand)
}

// draw adds a batch to the map.
func (s *search) draw(b *fastx.Batch, hits []query.Hit) {
	for i := range b.Parts {
		p := &b.Parts[i]
		for ; len(hits) > 0 && hits[0].Part == i; hits = hits[1:] {
			s.plot.Add(hits[0].Hit, p.Position(hits[0].Start))
		}
		if !p.Last {
			continue
		}
		name := p.ID()
		if len(name) == 0 {
			name = []byte(query.Unnamed)
		}
		if s.ShowFile {
			name = append([]byte(s.file+": "), name...)
		}
		s.plot.EndRecord(name, p.Position(p.To))
	}
}
