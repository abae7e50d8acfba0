package fastx

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/glush/glush/internal/input"
	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/mechanism/mechanismtest"
	"github.com/glush/glush/internal/randseq"
	"github.com/glush/glush/internal/seqfile"
	"github.com/glush/glush/internal/seqfile/seqtest"
)

// indexedFASTA returns a file and its .fai.
func indexedFASTA(records []seqtest.Record, width int, eol string) (file, index string) {
	for _, r := range records {
		file += ">" + r.Name + " a remark" + eol
		index += fmt.Sprintf("%s\t%d\t%d\t%d\t%d\n", r.Name, len(r.Letters), len(file), width, width+len(eol))
		for line := range slices.Chunk([]byte(r.Letters), width) {
			file += string(line) + eol
		}
	}
	return file, index
}

// openFile returns content as a plain file.
func openFile(t *testing.T, content string) io.Reader {
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	source, err := input.Open(path, input.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { source.Close() })
	return source
}

func mustRegions(t *testing.T, list ...Region) *Regions {
	regions, err := NewRegions(list)
	if err != nil {
		t.Fatal(err)
	}
	return regions
}

// readRegions returns a line for each region, with its ID, name and letters.
func readRegions(r io.Reader, opts Options) (lines []string, err error) {
	letters := ""
	err = Scan(r, opts, func(int, *Batch, *int) {}, func(b *Batch, _ *int) error {
		for _, p := range b.Parts {
			if p.From < p.To && p.Position(p.From) != int64(len(letters)) {
				return fmt.Errorf("a part begins at %d, after %d letters", p.Position(p.From), len(letters))
			}
			if letters += string(b.Text[p.From:p.To]); p.Last {
				lines, letters = append(lines, fmt.Sprintf("%s %s %s", p.ID(), opts.Regions.List[p.Region].Name, letters)), ""
			}
		}
		return nil
	})
	return lines, err
}

func TestRegionsHaveTheirLettersInEveryFormat(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.JoinedReads)
	for seed := range 80 {
		r := randseq.New(seed)
		var records []seqtest.Record
		var list []Region
		for _, name := range []string{"z", "a", "m"} {
			length := r.IntN(1 << r.IntN(19))
			records = append(records, seqtest.Record{Name: name, Letters: r.Letters("ACGTACGTacgtNn", length)})
			for range r.IntN(12) {
				start := r.IntN(length + 5)
				list = append(list, Region{name, int64(start), int64(start + r.IntN(1<<r.IntN(12))), fmt.Sprint(len(list))})
			}
		}
		opts := Options{Regions: mustRegions(t, list...), BlockSize: 10 + r.IntN(1<<r.IntN(14)), Overlap: r.IntN(20), Workers: 1 + r.IntN(3)}
		var want []string
		sorted := slices.SortedStableFunc(slices.Values(list), func(a, b Region) int { return cmp.Compare(a.Start, b.Start) })
		for _, record := range records {
			for _, region := range sorted {
				if region.Record != record.Name {
					continue
				}
				n := int64(len(record.Letters))
				want = append(want, fmt.Sprintf("%s %s %s", record.Name, region.Name, record.Letters[min(region.Start, n):min(region.End, n)]))
			}
		}
		fasta, index := indexedFASTA(records, 20+r.IntN(70), r.Of("\n", "\r\n"))
		twoBit := seqtest.TwoBit([]binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian}[seed%2], uint32(r.IntN(2)), records...)
		opts.FASTAIndex = index
		for name, in := range map[string]io.Reader{
			"FASTA": strings.NewReader(fasta), "indexed FASTA": openFile(t, fasta), "FASTA with an old index": openFile(t, "\n"+fasta),
			"2bit": strings.NewReader(twoBit), "indexed 2bit": openFile(t, twoBit),
		} {
			var seen string
			opts.SawRecord = func(id string, length int64) {
				if record := records[len(seen)]; len(opts.Regions.On(id)) == 0 || length == int64(len(record.Letters)) {
					seen += id
				}
			}
			if got, err := readRegions(in, opts); err != nil || !slices.Equal(got, want) || seen != "zam" {
				t.Fatalf("seed %d, %s: saw %q, %v\ngot  %.60q\nwant %.60q", seed, name, seen, err, got, want)
			}
		}
	}
}

func TestAnIndexSparesTheRestOfTheFile(t *testing.T) {
	records := []seqtest.Record{{Name: "empty"}, {Name: "b", Letters: "AC"}, {Name: "a", Letters: strings.Repeat("ACGT", 10_000)}}
	fasta, index := indexedFASTA(records, 60, "\r\n")
	twoBit := seqtest.TwoBit(binary.LittleEndian, 0, records...)
	for _, damaged := range []string{fasta[:30_000] + "%" + fasta[30_001:], twoBit[:len(twoBit)-5000]} {
		opts := Options{Regions: mustRegions(t, Region{"a", 1, 6, "near"}), FASTAIndex: index}
		if got, err := readRegions(openFile(t, damaged), opts); err != nil || !slices.Equal(got, []string{"a near CGTAC"}) {
			t.Errorf("got %q, %v", got, err)
		}
		opts.Regions = mustRegions(t, Region{"a", 28_000, 31_000, "damaged"})
		if _, err := readRegions(openFile(t, damaged), opts); err == nil {
			t.Error("the damage in a region goes unnoticed")
		}
	}
}

func TestFinishedRecordsAreNotHeld(t *testing.T) {
	var records []seqtest.Record
	var list []Region
	for _, name := range []string{"a", "b", "c", "d"} {
		records, list = append(records, seqtest.Record{Name: name, Letters: strings.Repeat("ACgt", 100)}), append(list, Region{name, 0, 400, ""})
	}
	opts := Options{Regions: mustRegions(t, list...), BlockSize: 300}
	in := newIntake(openFile(t, seqtest.TwoBit(binary.LittleEndian, 0, records...)), opts.BlockSize)
	reader, release := newRegionReader(in, in.unreadFile(), seqfile.TwoBit, opts)
	defer release()
	for block, last := reader.NewBlock(), false; !last; {
		_, last = block.Read()
		block.Decode()
		if _, err := block.Pieces(); err != nil {
			t.Fatal(err)
		}
		held, opened := 0, reader.(*fetcher).records.list
		for i := range opened {
			if opened[i].Record != nil {
				held++
			}
		}
		if held != 1 {
			t.Fatalf("%d records are held", held)
		}
	}
}

func TestRegionsThatMakeNoSenseAreRefused(t *testing.T) {
	for _, region := range []Region{{"a", -1, 5, ""}, {"a", 6, 5, ""}} {
		if _, err := NewRegions([]Region{region}); err == nil {
			t.Errorf("%v is taken", region)
		}
	}
}

func TestRegionsAreOrderedByStartsOfAnySize(t *testing.T) {
	r, list := randseq.New(1), make([]Region, 2000)
	for i := range list {
		list[i] = Region{r.Of("a", "b", "c"), r.Int64N(1 << r.IntN(63)), math.MaxInt64, ""}
	}
	regions := mustRegions(t, list...)
	for _, id := range []string{"a", "b", "c", "d"} {
		var want []int32
		for i := range list {
			if list[i].Record == id {
				want = append(want, int32(i))
			}
		}
		slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(list[a].Start, list[b].Start) })
		if got := regions.On(id); !slices.Equal(got, want) {
			t.Errorf("on %s: got %v, want %v", id, got, want)
		}
	}
}

func TestBEDAsItIsSaved(t *testing.T) {
	want := []Region{{"c", 0, 100_000, "p"}, {"d", 5, 9, ""}}
	for _, text := range []string{
		"c\t0\t100000\tp\t0\t+\nd\t5\t9\t.\n",
		"browser position c:1-9\r\ntrack name=x color=0,0,9\r\n# note\r\nc  0 100000 p\r\n\r\nd 5\t9",
		"chrom,start,end,name\r\"c\",0,1e+05,\"p\"\rd,5.0,9,\r,,,\r",
		"c 0 100000 p 0 + 0 9 255,0,0\nd\t5\t9E+00\n",
		"\"c,0,100000,\"\"p\"\"\"\n\"d\t5\t9\"\n",
		"\"c\" 0 100000 \"p\"\nd; \"5\" ;9\n",
	} {
		if got, err := ParseBED(text, 1); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"c,0,\"1,206\"\n":           `"1,206" is not`,
		"c,0,9223372036854775807\n": "too large",
		"c\t1\n":                    "line 1: a line of BED needs",
		"\nc\t9\t1\n":               "line 2: the region ends at 1",
		"c\t\t5\t7\n":               `"" is not`,
		"c\t-1\t5\n":                `"-1" is not`,
		"c\t1.000\t2.000\n":         `"1.000" is not`,
		"c\t1 000\t2 000\n":         `"1 000" is not`,
		"c\tsource\tgene\t1\n":      `"source" is not`,
	} {
		if _, err := ParseBED(text, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestNamesInBEDKeepTheirPunctuation(t *testing.T) {
	for text, want := range map[string]Region{
		`c,1,5,"TP53,exon1"`:            {"c", 1, 5, "TP53,exon1"},
		`c,1,5,p;q;r`:                   {"c", 1, 5, "p;q;r"},
		`c;1;5;p,q,r`:                   {"c", 1, 5, "p,q,r"},
		`"c,d";1;5;"a ""b"";c";9`:       {"c,d", 1, 5, `a "b";c`},
		`"c" 1 5 "my peak"`:             {"c", 1, 5, "my peak"},
		"c\t1\t5\tgene \"x\"":           {"c", 1, 5, `gene "x"`},
		"c\t1\t5\t\"open\t7":            {"c", 1, 5, `"open`},
		"chr,start,end,score\nc,1,5,5":  {"c", 1, 5, ""},
		"chr,start,end,length\nc,1,5,4": {"c", 1, 5, ""},
		"chr,start,end,width\nc,1,5,5":  {"c", 0, 5, ""},
	} {
		if got, err := ParseBED(text, 1); err != nil || !slices.Equal(got, []Region{want}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestAnIndexThatMissesARecordIsNotUsed(t *testing.T) {
	const file = ">a\nGAATTCAA\n>a\nCCGAATTC\n>b\nTTTT\n>c\nAC\n"
	for index, what := range map[string]string{
		"a\t8\t3\t8\t9\nb\t4\t27\t4\t5\nc\t2\t35\t2\t3\n":                 "a repeated name",
		"a\t8\t3\t8\t9\nx\t8\t15\t8\t9\nb\t4\t27\t4\t5\nc\t2\t35\t2\t3\n": "a record that has been renamed",
		"a\t8\t15\t8\t9\nb\t4\t27\t4\t5\nc\t2\t35\t2\t3\n":                "the first record",
		"a\t8\t3\t8\t9\n": "the last records",
	} {
		opts := Options{Regions: mustRegions(t, Region{"a", 0, 3, "p"}), FASTAIndex: index}
		if got, err := readRegions(openFile(t, file), opts); err != nil || !slices.Equal(got, []string{"a p GAA", "a p CCG"}) {
			t.Errorf("without %s: got %q, %v", what, got, err)
		}
	}
}

func TestAnIndexOfVeryManyRecordsIsCheckedWhereItMatters(t *testing.T) {
	var fasta, index []byte
	for i := range 21_000 {
		if i == 9000 {
			fasta = fmt.Appendf(fasta, ">00007\n%s\n", strings.Repeat("G", 2000))
		}
		fasta = fmt.Appendf(fasta, ">%05d\n", i)
		index = fmt.Appendf(index, "%05d\t4\t%d\t4\t5\n", i, len(fasta))
		fasta = append(fasta, "ACGT\n"...)
	}
	opts := Options{Regions: mustRegions(t, Region{"00007", 0, 3, "p"}), FASTAIndex: string(index)}
	if got, err := readRegions(openFile(t, string(fasta)), opts); err != nil || !slices.Equal(got, []string{"00007 p ACG", "00007 p GGG"}) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestLongBEDIsTheSameOnAnyNumberOfGoroutines(t *testing.T) {
	r := randseq.New(1)
	text, want := []byte("track x\nchrom\tstart\tend\n"), []Region(nil)
	for i := range int64(20_000) {
		if r.OneIn(500) {
			text = append(text, r.Of("\n", "# a note\n")...)
		}
		text, want = fmt.Appendf(text, "c\t%d\t%d\n", i, 2*i), append(want, Region{"c", i, 2 * i, ""})
	}
	for workers := range 9 {
		if got, err := ParseBED(string(text[:len(text)-workers%2]), workers); err != nil || !slices.Equal(got, want) {
			t.Errorf("%d workers: got %d regions, %v", workers, len(got), err)
		}
		twice := string(text) + string(text) + "c\t1\n"
		if _, err := ParseBED(twice, workers); err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("line %d:", bytes.Count(text, []byte("\n"))+2)) {
			t.Errorf("%d workers: got %v", workers, err)
		}
	}
}
