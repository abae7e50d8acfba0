package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

func init() {
	register(suite{"locate-scans", 49, "spacers, regions, barcodes and many matrices, each against its target", scansSuite})
}

// scanningGlush is a peer: the last release that scanned for every matrix by itself.
const scanningGlush = "glush-1db0328"

func scansSuite(b *bench) error {
	t := b.table("locate: spacers, regions, barcodes and matrices", "glush", "Against", "Its time", "Ratio", "Target")
	t.row("a spacer, 2 mismatches", func() ([]string, error) {
		ours, err := b.locateCommand(strings.Fields("-m 2 -p TTGACAN{15,19}TATAAT"), "genomes.fa")
		if err != nil {
			return nil, err
		}
		ours.result = closestAtEachStart("seqID", 3, 4, 5, 7)
		fuzznuc := command{name: "fuzznuc", result: closestAtEachStart("SeqName", 4, 1, 2, 6), argv: append([]string{b.peer("fuzznuc")},
			strings.Fields("-sequence genomes.fa -pattern TTGACAN(15,19)TATAAT -pmismatch 2 -complement -rformat excel -outfile stdout -auto")...)}
		_, cells, err := t.race("spacer", race{key: "fuzznuc spacer", ours: b.contender(ours), peers: b.contenders(fuzznuc)})
		return append(cells, "at least 20×"), err
	})

	for _, w := range [...]struct{ name, search, regions, genome string }{
		{"one site", "-p GAATTC", "peaks.bed", "genomes-x10.2bit"},
		{"one site, soft-masked", "-p GAATTC", "peaks.bed", "genomes-masked-x10.2bit"},
		{"one site, peaks of 200 bases", "-p GAATTC", "peaks.narrowPeak", "genomes-x10.2bit"},
		{"a spacer", "-m 2 -p TTGACAN{15,19}TATAAT", "peaks.bed", "genomes-x10.2bit"},
		{"one matrix, peaks of 200 bases", "--matrix", "peaks.narrowPeak", "genomes-x10.2bit"},
	} {
		t.row("1% of a 2bit genome, "+w.name, func() ([]string, error) {
			search := w.search
			if search == "--matrix" {
				path, err := b.jaspar("MA0099.3", 1)
				if err != nil {
					return nil, err
				}
				search += " " + path
			}
			seconds, err := b.timeInTurn(w.genome, w.regions, search+" --regions "+w.regions+" "+w.genome, search+" "+w.genome)
			if err != nil {
				return nil, err
			}
			return []string{duration(seconds[0]), "all 480 Mbp", duration(seconds[1]), times(seconds[1] / seconds[0]), "at least 5×"}, nil
		})
	}

	t.row("100,000 barcodes in a million reads, once loaded", func() ([]string, error) {
		const search = "--count -m 1 --within 1..16 "
		if err := b.need("one-read.fq"); err != nil {
			return nil, err
		}
		seconds, err := b.timeInTurn("barcoded.fq", "barcodes.txt",
			search+"-f barcodes.txt barcoded.fq", search+"-f barcodes.txt one-read.fq", search+"-p ACGTTGCATGCCGATA barcoded.fq")
		if err != nil {
			return nil, err
		}
		loaded := seconds[0] - seconds[1]
		return []string{duration(loaded), "one motif", duration(seconds[2]), times(seconds[2] / loaded), "at least 0.33×"}, nil
	})

	t.row("100 matrices, one thread", func() ([]string, error) {
		path, err := b.jaspar("MA0004.1", 100)
		if err != nil {
			return nil, err
		}
		// With a threshold of their own, the two programs have the same hits.
		ours, err := b.locateCommand([]string{"-j", "1", "--pvalue", "0.0001", "--matrix", path}, "genomes.fa")
		if err != nil {
			return nil, err
		}
		old := command{name: scanningGlush, argv: slices.Concat([]string{b.peer(scanningGlush)}, ours.argv[1:])}
		_, cells, err := t.race("matrices", race{ours: b.contender(ours), peers: b.contenders(old)})
		return append(cells, "2×"), err
	})
	return nil
}

// timeInTurn returns the median seconds of some runs of glush locate, which need two inputs.
func (b *bench) timeInTurn(sequences, other string, runs ...string) ([]float64, error) {
	if err := b.need(sequences, other); err != nil {
		return nil, err
	}
	samples := make([][]float64, len(runs))
	for range b.rounds {
		for i, args := range runs {
			c, err := b.glushCommand(strings.Fields("locate " + args))
			if err != nil {
				return nil, err
			}
			s, err := b.contender(c).run(0, false)
			if err != nil {
				return nil, err
			}
			samples[i] = append(samples[i], s.seconds)
		}
	}
	medians := make([]float64, len(runs))
	for i := range samples {
		medians[i] = median(samples[i])
	}
	return medians, nil
}

// closestAtEachStart returns a digest of the hits in some columns, without those that another
// from the same start beats. Programs name records differently, so those are only numbered.
func closestAtEachStart(header string, strand, start, end, distance int) func([]byte) string {
	return func(output []byte) string {
		best, records := map[string][]int{}, map[string]int{}
		for line := range strings.Lines(string(output)) {
			row := strings.Split(strings.TrimSpace(line), "\t")
			if len(row) <= distance || row[0] == header {
				continue
			}
			records[row[0]] = cmp.Or(records[row[0]], len(records)+1)
			from, _ := strconv.Atoi(row[start])
			to, _ := strconv.Atoi(row[end])
			mismatches, _ := strconv.Atoi(row[distance]) // fuzznuc has a dot for 0
			key, hit := fmt.Sprint(records[row[0]], "+", from), []int{mismatches, to - from}
			if row[strand] == "-" {
				key = fmt.Sprint(records[row[0]], "-", to)
			}
			if best[key] == nil || slices.Compare(hit, best[key]) < 0 {
				best[key] = hit
			}
		}
		var lines []byte
		for key, hit := range best {
			lines = fmt.Appendln(lines, key, hit)
		}
		return digestUnordered(lines)
	}
}

// chromosomes is how many copies of all bases of genomes.fa make the large genome.
const chromosomes = 10

func largeTwoBit(text []byte) []byte {
	var genome []byte
	for i, letters := 1, bases(text); i <= chromosomes; i++ {
		genome = append(append(fmt.Appendf(genome, ">chr%d\n", i), letters...), '\n')
	}
	return toTwoBit(genome)
}

// peaks returns unsorted regions of some size that cover 1% of the large genome. Each line ends with more.
func peaks(text []byte, size int, more string) (bed []byte) {
	length, rng := len(bases(text)), rand.New(rand.NewPCG(3, 3))
	for i := range chromosomes * length / 100 / size {
		start := rng.IntN(length - size)
		bed = fmt.Appendf(bed, "chr%d\t%d\t%d\tpeak%d%s\n", 1+rng.IntN(chromosomes), start, start+size, i, more)
	}
	return bed
}

func randomBarcodes(*bench) (list []byte, err error) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 100_000 {
		for range 16 {
			list = append(list, "ACGT"[rng.IntN(4)])
		}
		list = append(list, '\n')
	}
	return list, nil
}

// barcodedReads returns reads of 100 bases that begin with a barcode. In one of ten, a letter of it is drawn anew.
func barcodedReads(list []byte) (reads []byte) {
	barcodes, rng := bytes.Fields(list), rand.New(rand.NewPCG(5, 5))
	quality := strings.Repeat("I", 100)
	for i := range 1_000_000 {
		letters := bytes.Clone(barcodes[rng.IntN(len(barcodes))])
		if i%10 == 0 {
			letters[rng.IntN(len(letters))] = "ACGTN"[rng.IntN(5)]
		}
		for len(letters) < len(quality) {
			letters = append(letters, "ACGT"[rng.IntN(4)])
		}
		reads = fmt.Appendf(reads, "@read%d\n%s\n+\n%s\n", i, letters, quality)
	}
	return reads
}
