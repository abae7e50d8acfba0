package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

func init() {
	register(suite{"locate", 40, "the standard motif scans, against seqkit", locateSuite("locate, against seqkit", standardScans)})
	register(suite{"locate-more", 41, "further motifs of those kinds", locateSuite("locate, further motifs", furtherScans)})
	register(suite{"locate-approx", 42, "mismatches against fuzznuc, edits against edlib", approximateSuite})
	register(suite{"locate-scaling", 43, "ten times the input, runs of N, a 3 Gbp record", locateScalingSuite})
}

// A scan is a workload of glush locate.
type scan struct {
	name   string
	args   string
	seqkit string // what seqkit needs besides
	input  string
}

var standardScans = []scan{
	{"exact site", "-p GAATTC", "", "genomes.fa"},
	{"degenerate primer", "-p GTGYCAGCMGCCGCGGTAA", "-d", "genomes.fa"},
	{"2 mismatches", "-m 2 -p GTGCCAGCAGCCGCGGTAA", "", "genomes.fa"},
	{"promoter regex", "-r -p TTGAC[ACGT]{15,19}TATAAT", "", "genomes.fa"},
	{"1,000 probes", "-f probes-1000.fa", "-F", "genomes.fa"},
	{"20 probes, 3 mismatches", "-m 3 -f probes-20.fa", "", "genomes.fa"},
	{"reads", "-p GGCGGCGACCTC", "", "reads.fq"},
	{"gzip reads", "-p GGCGGCGACCTC", "", "reads.fq.gz"},
	{"bgzf genomes", "-p GCTGGTGG", "", "genomes.fa.bgz"},
}

var furtherScans = []scan{
	{"dense site", "-p GATC", "", "genomes.fa"},
	{"three sites", "-p GGATCC -p AAGCTT -p GCGGCCGC", "", "genomes.fa"},
	{"site with a gap", "-p GGCCNNNNNGGCC", "-d", "genomes.fa"},
	{"long probe", "-p AGAGTTTGATCATGGCTCAGATTGAACGCTGGCGGCAGGCCTAACACATGCAAGTCGAACGGTAACAGG", "", "genomes.fa"},
	{"1,000 probes, 1 mismatch", "-m 1 -f probes-1000.fa", "", "genomes.fa"},
	{"terminator regex", "-r -p GCCCGC[ACGT]{3,8}GCGGGCT{4}", "", "genomes.fa"},
}

func (b *bench) locateCommand(args []string, input string) (command, error) {
	if i := slices.Index(args, "-f"); i >= 0 {
		if err := b.need(args[i+1]); err != nil {
			return command{}, err
		}
	}
	return b.glushCommand(append([]string{"locate"}, args...), input)
}

func locateSuite(title string, scans []scan) func(*bench) error {
	return func(b *bench) error {
		t := b.table(title, append([]string{"Arguments"}, raceColumns...)...)
		for _, s := range scans {
			t.row(s.name, func() ([]string, error) {
				args := strings.Fields(s.args)
				ours, err := b.locateCommand(args, s.input)
				if err != nil {
					return nil, err
				}
				ours.result = digestColumns("seqID", 0, 1, 3, 4, 5, 6)
				if last := len(args) - 1; strings.Contains(args[last], ",") {
					args[last] = `"` + args[last] + `"` // seqkit reads -p as CSV
				}
				argv := slices.Concat([]string{b.peer("seqkit"), "locate"}, strings.Fields(s.seqkit), args, []string{s.input})
				seqkit := command{name: "seqkit", argv: argv, result: ours.result}
				_, cells, err := t.race(s.name, race{key: strings.Join(argv[1:], " "), ours: b.contender(ours), peers: b.contenders(seqkit)})
				return append([]string{code(s.args)}, cells...), err
			})
		}
		t.finish()
		t.chart()
		return nil
	}
}

func approximateSuite(b *bench) error {
	t := b.table("locate, approximate", slices.Concat([]string{"Arguments"}, raceColumns, []string{"Throughput"})...)
	row := func(name, args, input string, result func([]byte) string, peer command) {
		t.row(name, func() ([]string, error) {
			ours, err := b.locateCommand(strings.Fields(args), input)
			if err != nil {
				return nil, err
			}
			ours.result = result
			o, cells, err := t.race(name, race{key: peer.name + " " + args, ours: b.contender(ours), peers: b.contenders(peer)})
			if err != nil {
				return nil, err
			}
			text, err := b.readInput(input)
			return slices.Concat([]string{code(args)}, cells, []string{figure(float64(len(bases(text)))/o.ours/1e9) + " Gbp/s"}), err
		})
	}

	for _, m := range []struct{ name, mismatches, motif string }{
		{"degenerate primer, 2 mismatches", "2", "GTGYCAGCMGCCGCGGTAA"},
		{"guide and PAM, 3 mismatches", "3", "GAGTCCGAGCAGAAGAAGAANGG"},
	} {
		row(m.name, "-m "+m.mismatches+" -p "+m.motif, "genomes.fa", digestColumns("seqID", 4, 5, 3), command{
			name: "fuzznuc",
			argv: []string{b.peer("fuzznuc"), "-sequence", "genomes.fa", "-pattern", m.motif, "-pmismatch", m.mismatches,
				"-complement", "-rformat", "excel", "-outfile", "stdout", "-auto"},
			result: digestColumns("SeqName", 1, 2, 4),
		})
	}

	// edlib reads one record. Its time is the one that it reports for the search
	// alone; glush's includes starting, and reading the file.
	const query = "GTGCCAGCAGCCGCGGTAAT"
	queryFile := filepath.Join(b.scratch, "query.fa")
	if err := os.WriteFile(queryFile, fasta("query", []byte(query)), 0o666); err != nil {
		return err
	}
	row("3 edits, one strand, one thread", "-j 1 -P -k 3 -p "+query, "genomes-joined.fa", bestEndsOfGlush, command{
		name:   "edlib",
		argv:   []string{b.peer("edlib-aligner"), "-m", "HW", "-k", "3", queryFile, "genomes-joined.fa"},
		result: bestEndsOfEdlib,
		seconds: func(output []byte) (seconds float64) {
			_, rest, _ := bytes.Cut(output, []byte("Cpu time of searching:"))
			fmt.Sscan(string(rest), &seconds)
			return seconds
		},
	})
	return nil
}

// bestEndsOfGlush keeps the hits at the least distance, which are all that edlib reports.
func bestEndsOfGlush(output []byte) string {
	ends := map[string][]string{}
	best := ""
	for line := range strings.Lines(string(output)) {
		if row := strings.Fields(line); len(row) == 8 && row[0] != "seqID" {
			ends[row[7]] = append(ends[row[7]], row[5])
			best = min(cmp.Or(best, row[7]), row[7])
		}
	}
	return digest(fmt.Append(nil, best, ends[best]))
}

// bestEndsOfEdlib counts from 1, and keeps the last of neighbouring ends.
func bestEndsOfEdlib(output []byte) string {
	var best string
	_, scores, _ := strings.Cut(string(output), "#0:")
	fmt.Sscan(scores, &best)
	var ends []int
	for _, m := range regexp.MustCompile(`(\d+)\)`).FindAllStringSubmatch(scores, -1) {
		end, _ := strconv.Atoi(m[1])
		if n := len(ends); n > 0 && ends[n-1] == end {
			ends = ends[:n-1]
		}
		ends = append(ends, end+1)
	}
	return digest(fmt.Append(nil, best, ends))
}

func locateScalingSuite(b *bench) error {
	scans := append(slices.Clone(standardScans[:6]), scan{name: "3 edits", args: "-k 3 -p GTGCCAGCAGCCGCGGTAAT"})
	t := b.table("locate on 48 Mbp and on 480 Mbp", growthColumns...)
	for _, s := range scans {
		t.row(s.name, func() ([]string, error) {
			if err := b.need("probes-20.fa", "probes-1000.fa"); err != nil {
				return nil, err
			}
			return b.growth(strings.Fields("locate "+s.args), "genomes.fa", "genomes-x10.fa")
		})
	}

	t = b.table("locate when half of the bases are N, in runs of 4 Mbp", "Without N", "With N", "Hits without", "Hits with")
	for _, s := range scans {
		t.row(s.name, func() ([]string, error) {
			cells := make([]string, 4)
			for i, input := range []string{"genomes-joined.fa", "genomes-gaps.fa"} {
				c, err := b.locateCommand(strings.Fields(s.args), input)
				if err != nil {
					return nil, err
				}
				c.result = func(output []byte) string { return strconv.Itoa(bytes.Count(output, []byte("\n")) - 1) }
				got, err := b.time(b.contender(c))
				if err != nil {
					return nil, err
				}
				cells[i], cells[2+i] = duration(got.seconds), got.result
			}
			return cells, nil
		})
	}

	b.table("locate on a pipe", pipeColumns...).row("one record of 3 Gbp", func() ([]string, error) {
		text, err := b.readInput("genomes-joined.fa")
		if err != nil {
			return nil, err
		}
		const motif = "ACGTTGCATGCCGATAGCTAGGATCCAA"
		head, body, _ := bytes.Cut(text, []byte("\n"))
		length := int64(len(bases(body)))
		copies := 3e9/length + 1
		s := stream{head: []byte(string(head) + "\n"), body: body, copies: int(copies), tail: []byte(motif + "\n")}
		want := fmt.Sprintf("+\t%d\t%d\t%s\t0\n", copies*length+1, copies*length+int64(len(motif)), motif)
		return b.piped([]string{"locate", "-m", "1", "-p", motif}, s, want)
	})
	return nil
}
