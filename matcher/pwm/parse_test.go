package pwm

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

const first = "[[1 2 3 4] [5 0 0 5]]"

var files = []struct{ text, want string }{
	{">M1\tone\nA [ 1 5 ]\nC [ 2 0 ]\nG [ 3 0 ]\nT [ 4 5 ]\n", "[{M1 one " + first + "}]"},
	{"T: 4 5\r\nA: 1 5\r\ng| 3 0\r\nC 2 0", "[{ " + first + "}]"},
	{"# counts\n1 5\n2 0\n\n3 0\n4 5\n", "[{ " + first + "}]"},
	{"1,2,3,4\n5, 0, 0, 5\n", "[{ " + first + "}]"},
	{"Pos\tU\tG\tC\tA\n1\t4\t3\t2\t1\n2\t5\t0\t0\t5\n", "[{ " + first + "}]"},
	{">ACGT\tone/Homer\t6.1\t-20\n1 0 0 0\n0 1 0 0\n0 0 1 0\n.5 0 0 .5\n", "[{one/Homer [[1 0 0 0] [0 1 0 0] [0 0 1 0] [0.5 0 0 0.5]]}]"},
	{">a\n1 5\n2 0\n3 0\n4 5\n>b\n1 1 1 1\n0 0 0 0\n0 0 0 2\n0 0 0 0\n", "[{a " + first + "} {b [[1 0 0 0] [1 0 0 0] [1 0 0 0] [1 0 2 0]]}]"},
	{"MEME version 5\nALPHABET= ACGT\nA 0.3 C 0.2 G 0.2 T 0.3\nMOTIF M1 one\nletter-probability matrix: alength= 4 w= 1 nsites= 8\n.25 .25 0 .5\nURL x\nMOTIF b\nletter-probability matrix:\n1 0 0 0\n",
		"[{M1 one [[2 2 0 4]]} {b [[20 0 0 0]]}]"},
	{"VV x\n//\nAC M1\nXX\nID one\nP0 A C G T\n01 1 2 3 4 N\n02 5 0 0 5 W\nXX\n//\n", "[{M1 one " + first + "}]"},

	{"", "it holds no matrix"},
	{"1 2 3 4\n4 3 2 1\n1 2 3 4\n4 3 2 1\n", "line 1: a matrix of four by four"},
	{"1 2 3\n4 5 6\n7 8 9\n", "this one has 3 rows of 3"},
	{"1 2 3\n4 5 6\n7 8 9\n1 2\n", "line 4: the row has 2 numbers"},
	{"1 2 3 4\n1 2 3\n", "line 2: a position needs 4 numbers"},
	{"A 1\nC 1\nG 1\nG 1\n", "not labelled A, C, G and T"},
	{"0,5;0,5;0;0\n", `"0,5" stands where a number should`},
	{">a\n1.2 -0.5 0 0\n", "negative number"},
	{">a\n0 0 0 0\n", "only zeros"},
	{">a\nNaN 1 1 1\n", "no count"},
	{">a\n>b\n1 2 3 4\n", `line 1: matrix "a": it has 0 positions`},
	{">a\nGAATTC\n", `"GAATTC" stands where a number should`},
	{"MEME version 4\nALPHABET= ACDEFGHIKLMNPQRSTVWY\n", "the alphabet is"},
	{"MEME version 4\nMOTIF a\n", "no letter-probability matrix"},
	{"MOTIF a\nletter-probability matrix: w= 2\n1 0 0 0\n", "w= 2, but 1 rows follow"},
	{"ID a\nPO A C G T\n01 1 2 3 4\n", "truncated"},
	{"ID a\nPO A C G T\n01 1 2 3 4\n03 1 2 3 4\n//\n", "position 3 is out of order"},
}

func TestEveryFormatAndItsFaults(t *testing.T) {
	for _, c := range files {
		matrices, err := Parse(c.text)
		if err == nil && fmt.Sprint(matrices) != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gives %v, %v; want %s", c.text, matrices, err, c.want)
		}
	}
}

func TestPublishedFiles(t *testing.T) {
	for name, want := range map[string]string{
		"MA0056.1.transfac":              "1 MA0056.1 MZF1 TGGGGA",
		"MA0099.3.jaspar":                "1 MA0099.3 FOS::JUN ATGAGTCATC",
		"SRF.pfm":                        "1  GCCCATATATGG",
		"jaspar-vertebrates.columns.pfm": "838 MA0004.1_MA0004.1.Arnt CACGTG",
		"minimal_test.meme":              "3 KRP TGTGATCGAGGTCACACTT",
		"transfac.dat":                   "2 motif1 CAACAGGTGGTG",
	} {
		text, err := os.ReadFile("../../../shared/data/matrices/" + name)
		if err != nil {
			t.Skip("the samples are not here")
		}
		if matrices, err := Parse(string(text)); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := fmt.Sprint(len(matrices), " ", matrices[0].Name, " ", matrices[0].Consensus()); got != want {
			t.Errorf("%s gives %s", name, got)
		}
	}
}

// FuzzParse checks that whatever is read can be searched for, and finds its consensus.
func FuzzParse(f *testing.F) {
	for _, c := range files {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		matrices, err := Parse(text)
		if err != nil || len(text) > 500 {
			return
		}
		for _, opts := range []Options{{PValue: 1}, {Pseudocount: 0.1, MinScore: -1e-6}} {
			set, err := Compile(matrices[:1], opts)
			if err != nil {
				t.Fatal(err)
			}
			consensus := []byte(matrices[0].Consensus())
			s := set.NewSearcher()
			if len(s.Find(consensus)) == 0 {
				t.Fatalf("%v misses its consensus with %+v", matrices[0], opts)
			}
			if p := s.Scores()[0].PValue; !(p >= 0 && p <= 1) {
				t.Fatalf("%v has a p-value of %v", matrices[0], p)
			}
		}
	})
}
