package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/glush/glush/internal/seqfile/seqtest"
)

func init() {
	register(suite{"locate-formats", 44, "2bit against the same FASTA, BAM against samtools fasta in a pipe", formatsSuite})
}

func formatsSuite(b *bench) error {
	t := b.table("locate in 2bit and BAM", append([]string{"Arguments"}, raceColumns...)...)
	row := func(name, args, input string, peer func(args []string) (command, error)) {
		t.row(name, func() ([]string, error) {
			ours, err := b.locateCommand(strings.Fields(args), input)
			if err != nil {
				return nil, err
			}
			theirs, err := peer(strings.Fields(args))
			if err != nil {
				return nil, err
			}
			// The peer is glush too, so its time is not remembered.
			_, cells, err := t.race(name, race{ours: b.contender(ours), peers: b.contenders(theirs), rounds: 3 * b.rounds})
			return append([]string{code(args)}, cells...), err
		})
	}
	onFASTA := func(input string) func([]string) (command, error) {
		return func(args []string) (command, error) {
			c, err := b.locateCommand(args, input)
			c.name = "glush on FASTA"
			return c, err
		}
	}
	piped := func(input string) func([]string) (command, error) {
		return func(args []string) (command, error) {
			c, err := b.locateCommand(args, input)
			if err != nil {
				return c, err
			}
			script := fmt.Sprintf(`"$0" fasta %s | "$@"`, input)
			c.name, c.argv = "samtools fasta and glush", append([]string{"sh", "-c", script, b.peer("samtools")}, c.argv[:len(c.argv)-1]...)
			return c, err
		}
	}
	row("2bit, exact site", "-p GAATTC", "genomes.2bit", onFASTA("genomes.fa"))
	row("2bit, one thread", "-j 1 -p GAATTC", "genomes.2bit", onFASTA("genomes.fa"))
	row("2bit, 2 mismatches", "-m 2 -p GTGCCAGCAGCCGCGGTAA", "genomes.2bit", onFASTA("genomes.fa"))
	row("2bit, half soft-masked", "-p GAATTC", "genomes-masked.2bit", onFASTA("genomes-masked.fa"))
	row("BAM, random qualities", "-p GGCGGCGACCTC", "reads.bam", piped("reads.bam"))
	row("BAM, sorted, binned qualities", "-p GGCGGCGACCTC", "sorted.bam", piped("sorted.bam"))
	return nil
}

// toTwoBit converts FASTA.
func toTwoBit(text []byte) []byte {
	var records []seqtest.Record
	for record := range bytes.SplitSeq(text[1:], []byte("\n>")) {
		header, lines, _ := bytes.Cut(record, []byte("\n"))
		records = append(records, seqtest.Record{Name: string(bytes.Fields(header)[0]), Letters: string(bases(lines))})
	}
	return []byte(seqtest.TwoBit(binary.LittleEndian, 0, records...))
}

// softMasked puts half of the bases in lower case, in runs of 300 on average, as the repeats of a mammal are.
func softMasked(text []byte) []byte {
	sequence, rng := bytes.ToUpper(bases(text)), rand.New(rand.NewPCG(1, 1))
	for rest := sequence; len(rest) > 1200; {
		rest = rest[rng.IntN(600):]
		rest = rest[copy(rest, bytes.ToLower(rest[:rng.IntN(600)])):]
	}
	return fasta("masked", sequence)
}

// toSAM turns FASTQ of four lines a read into pairs, with every other read on the reverse strand.
func toSAM(text []byte) []byte {
	out := []byte("@HD\tVN:1.6\n@SQ\tSN:ref\tLN:100000000\n")
	lines := bytes.Split(text, []byte("\n"))
	for n := 0; 4*n+3 < len(lines); n++ {
		letters, quality := lines[4*n+1], lines[4*n+3]
		out = fmt.Appendf(out, "pair%d\t%d\tref\t%d\t60\t%dM\t=\t%[3]d\t0\t%[5]s\t%s\tNM:i:0\n", n/2, [...]int{99, 147}[n%2], 1+n, len(letters), letters, quality)
	}
	return out
}

// sortedSAM covers the first 5 Mbp of a genome 30 times with reads of 150 bases. As
// on current sequencers, qualities have four values, and most are the best.
func sortedSAM(text []byte) []byte {
	const reads, length = 1_000_000, 150
	genome, rng := bases(text), rand.New(rand.NewPCG(2, 2))
	out := []byte("@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:ref\tLN:100000000\n")
	quality := make([]byte, length)
	for n := range reads {
		for i := range quality {
			quality[i] = "#,,:::F"[min(rng.IntN(75), 6)]
		}
		at, flags := 5*n+rng.IntN(5), [...]int{99, 147, 83, 163}[rng.IntN(4)]
		out = fmt.Appendf(out, "A00100:7:HXXXXXXXX:%d:%d:%d:%d\t%d\tref\t%d\t60\t%dM\t=\t%d\t0\t%s\t%s\tNM:i:0\tAS:i:150\tRG:Z:lane\n",
			1+rng.IntN(4), 1101+rng.IntN(1500), rng.IntN(32000), rng.IntN(37000), flags, 1+at, length, 1+at+rng.IntN(400), genome[at:at+length], quality)
	}
	return out
}
