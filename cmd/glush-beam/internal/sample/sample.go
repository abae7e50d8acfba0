// Package sample makes inputs for tests, and runs glush on them as the oracle.
package sample

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/grep"
	"github.com/glush/glush/cmd/internal/locate"
)

// Glush runs a command of glush. For grep it adds the flags that glush-beam implies.
func Glush(args ...string) (stdout, stderr string, status int) {
	if args[0] == "grep" {
		args = slices.Insert(slices.Clone(args), 1, "-aHb")
	}
	var out, errs strings.Builder
	root := &cobra.Command{Use: "glush"}
	root.AddCommand(grep.NewCommand(), locate.NewCommand())
	root.SetOut(&out)
	root.SetErr(&errs)
	status = cli.Execute(root, args)
	return out.String(), errs.String(), status
}

func pick[T any](rng *rand.Rand, from ...T) T { return from[rng.IntN(len(from))] }

func letters(rng *rand.Rand, from string, n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = from[rng.IntN(len(from))]
	}
	return b
}

// Log returns n lines, among them empty and long ones, and some that begin like an
// archive or a byte-order mark.
func Log(rng *rand.Rand, n int) []byte {
	text := []byte(pick(rng, "", "\ufeff") + "first error\n")
	end := pick(rng, "\n", "\r\n")
	for range n {
		for range pick(rng, 0, 1, 3, 8, 30) {
			text = append(text, pick(rng, "error ", "disk ", "id=17 ", "id=4", "ошибка ", "\x00", "\xff\xfe", "\ufeff", "\x1f\x8b\x08", "ok")...)
		}
		text = append(text, end...)
	}
	return append(text, pick(rng, "", "last error")...)
}

// FASTA returns records of up to n letters, as people write them.
func FASTA(rng *rand.Rand, records, n int) []byte {
	end := pick(rng, "\n", "\n", "\r\n", "\r")
	text := []byte(pick(rng, "", "", "\ufeff", end, "; GAATTC > all"+end))
	for r := range records {
		text = fmt.Appendf(text, ">%sr%d%s%s", pick(rng, "", " "), r, pick(rng, "", " GAATTC>GAATTC; 5' end", strings.Repeat("ACGT", 40)), end)
		seq := letters(rng, pick(rng, "ACGT", "ACGTacgtN"), pick(rng, 0, 5, n/4, n, n, rng.IntN(n)))
		for range len(seq) / 60 {
			copy(seq[rng.IntN(len(seq)):], pick(rng, "GAATTC", "GGATCCAAGT", "GGATCAAGT", "ATGAAATAA", strings.Repeat("A", 50)))
		}
		for line := range slices.Chunk(seq, pick(rng, 7, 60, 60, n)) {
			text = append(append(text, line...), end...)
			if rng.IntN(30) == 0 {
				text = append(text, pick(rng, end, "# GAATTC >x"+end, ";1"+end, "\u00a0 ")...)
			}
		}
		if len(seq) > 0 && rng.IntN(4) == 0 && bytes.HasSuffix(text, append(seq[len(seq)-1:], end...)) {
			text = text[:len(text)-len(end)] // as when files are joined
		}
	}
	return text
}

// FASTQ returns reads whose quality lines often begin with '@' or '+'.
func FASTQ(rng *rand.Rand, records int) (text []byte) {
	end, width := pick(rng, "\n", "\r\n"), pick(rng, 1000, 1000, 1000, 20)
	wrap := func(s []byte) []byte { return bytes.Join(slices.Collect(slices.Chunk(s, width)), []byte(end)) }
	for r := range records {
		seq := letters(rng, "ACGT", 10+rng.IntN(30))
		copy(seq[rng.IntN(len(seq)):], "GAATTC")
		name := fmt.Sprintf("read%d x", r)
		text = fmt.Appendf(text, "@%s%s%s%[2]s+%[4]s%[2]s%[5]s%[2]s", name, end, wrap(seq), pick(rng, "", name), wrap(letters(rng, "@+>FA", len(seq))))
	}
	return text
}

// Gzip returns data as one member.
func Gzip(data []byte) []byte { return member(data, gzip.HuffmanOnly, nil) }

func member(data []byte, level int, extra []byte) []byte {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, level)
	w.Extra = extra
	w.Write(data)
	w.Close()
	return out.Bytes()
}

// BGZF returns data in blocks of the given size, at a level of package gzip.
func BGZF(data []byte, blockSize, level int) (out []byte) {
	for content := range slices.Chunk(data, blockSize) {
		block := member(content, level, []byte("BC\x02\x00\x00\x00"))
		binary.LittleEndian.PutUint16(block[16:], uint16(len(block)-1))
		out = append(out, block...)
	}
	return append(out, "\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\xff\x06\x00BC\x02\x00\x1b\x00\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"...)
}
