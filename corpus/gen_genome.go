//go:build ignore

// This program writes sample.fa, a made-up genome: random bases with a few
// well-known motifs planted in them. Run it in this folder: go run gen_genome.go
package main

import (
	"bytes"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
)

func main() {
	var out bytes.Buffer
	rng := rand.NewPCG(1, 2)
	record := func(header string, length int, planted map[int]string) {
		seq := make([]byte, length)
		for i := range seq {
			seq[i] = "ACGT"[rng.Uint64()%4]
		}
		for at, letters := range planted {
			copy(seq[at:], letters)
		}
		fmt.Fprintf(&out, ">%s\n", header)
		for line := range slices.Chunk(seq, 70) {
			fmt.Fprintf(&out, "%s\n", line)
		}
	}
	record("chr generated chromosome", 12000, map[int]string{
		1000:  "TTGACAGCTAGCTCAGTCCTAGGTATAAT", // a promoter
		2090:  "GTGCCAGCAGCCGCGGTAA",           // the 16S primer 515F, across a line break
		4000:  "GAGTCCGAGCAGAAGAAGAAGGG",       // a Cas9 target and its PAM
		5000:  strings.Repeat("N", 300),        // a gap in the assembly
		7000:  "TTACCGCGGCGGCTGTCAC",           // 515F on the other strand, with a mismatch
		9000:  "CCTTTCTTCTTCTGCTCTAACTC",       // an off-target site, on the other strand
		11000: "GTGTCAGCAGCGCGGTAA",            // 515F with a base missing
	})
	record("plasmid generated circle", 2000, map[int]string{0: "TTC", 1997: "GAA"}) // EcoRI cuts at the origin
	if err := os.WriteFile("sample.fa", out.Bytes(), 0o666); err != nil {
		log.Fatal(err)
	}
}
