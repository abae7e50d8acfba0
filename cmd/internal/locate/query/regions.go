package query

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/corpus/fastx"
)

// A RegionFile is what --regions names.
type RegionFile struct {
	Name string
	List []fastx.Region
}

func (f *Flags) readRegions(name string, open Opener) (*RegionFile, error) {
	if name == "" {
		return nil, cli.Usagef("--regions needs the name of a file")
	}
	content, err := ReadAll(name, open)
	if err != nil {
		return nil, err
	}
	list, err := fastx.ParseBED(content, f.Workers)
	if err != nil {
		return nil, cli.FileError(name, err)
	}
	if len(list) == 0 {
		f.warnf("%s: warning: it has no regions, so nothing is searched", cli.Escape(name))
	}
	f.taken = append(f.taken, fmt.Sprintf("%s: %d regions", name, len(list)))
	return &RegionFile{name, list}, nil
}

// appendRegionName appends the name of a region, or else its place, counted from 1.
func appendRegionName(dst []byte, r *fastx.Region) []byte {
	if r.Name != "" {
		return append(dst, r.Name...)
	}
	dst = strconv.AppendInt(append(append(dst, r.Record...), ':'), r.Start+1, 10)
	return strconv.AppendInt(append(dst, '-'), r.End, 10)
}

// A Census is what some input has shown of the records that regions lie on. It is plain data.
type Census struct {
	Found   []RecordLength // the records that have regions
	Renamed []string       // those that would have, under another usual name
	Example string         // the ID of any record
}

// A RecordLength is the ID of a record, and the number of its letters.
type RecordLength struct {
	ID     string
	Length int64
}

// Add adds what other input has shown.
func (c *Census) Add(other Census) {
	c.Found, c.Renamed = append(c.Found, other.Found...), append(c.Renamed, other.Renamed...)
	c.Example = cmp.Or(c.Example, other.Example)
}

// CensusTaker returns a fastx.Options.SawRecord that adds to c.
func (q *Query) CensusTaker(c *Census) func(id string, length int64) {
	if q.regions == nil {
		return nil
	}
	plain := map[string]bool{}
	for id := range q.regions.Records() {
		plain[plainName(id)] = true
	}
	return func(id string, length int64) {
		c.Example = cmp.Or(c.Example, id)
		if len(q.regions.On(id)) > 0 {
			c.Found = append(c.Found, RecordLength{id, length})
		} else if plain[plainName(id)] {
			c.Renamed = append(c.Renamed, id)
		}
	}
}

// plainName is the same for the names that UCSC, Ensembl and NCBI give a record: chr1 and 1, chrM and MT, an accession with and without its version.
func plainName(id string) string {
	id, _, _ = strings.Cut(strings.TrimPrefix(strings.ToLower(id), "chr"), ".")
	if id == "mt" {
		return "m"
	}
	return id
}

// CheckRegions reports it if the regions do not fit the input, once c has seen all of that.
func (q *Query) CheckRegions(c *Census) (warning string, err error) {
	if q.regions == nil {
		return "", nil
	}
	if err := q.checkNames(c); err != nil {
		return "", cli.FileError(q.Regions.Name, err)
	}
	clipped := 0
	for _, record := range c.Found {
		for _, i := range q.regions.On(record.ID) {
			r := &q.regions.List[i]
			if r.End <= record.Length {
				continue
			}
			place := fmt.Sprintf("%.80q from %d to %d", r.Record, r.Start, r.End)
			if r.Start >= record.Length {
				return "", cli.FileError(q.Regions.Name, fmt.Errorf("the region on %s lies beyond that record's %d letters; is it of another assembly?", place, record.Length))
			}
			clipped++
			warning = cmp.Or(warning, fmt.Sprintf("%s: warning: the region on %s is cut short at that record's end, %d", cli.Escape(q.Regions.Name), place, record.Length))
		}
	}
	if clipped > 1 {
		warning += fmt.Sprintf("; %d are in all", clipped)
	}
	return warning, nil
}

// checkNames reports it if a region is on a record that never came.
func (q *Query) checkNames(c *Census) error {
	known := make(map[string]bool, len(c.Found))
	for _, record := range c.Found {
		known[record.ID] = true
	}
	var missing []string
	for id := range q.regions.Records() {
		if !known[id] {
			missing = append(missing, id)
		}
	}
	if len(missing) == 0 {
		return nil
	}
	message := fmt.Sprintf("the input has no record %.80q", missing[0])
	if i := slices.IndexFunc(c.Renamed, func(id string) bool { return plainName(id) == plainName(missing[0]) }); i >= 0 {
		message += fmt.Sprintf(", but it has %.80q; give the regions the input's names", c.Renamed[i])
	} else if c.Example != "" {
		message += fmt.Sprintf("; it has such names as %.80q", c.Example)
	}
	if len(missing) > 1 {
		message += fmt.Sprintf(" (%d names are missing in all)", len(missing))
	}
	return errors.New(message)
}
