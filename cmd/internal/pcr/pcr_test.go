package pcr

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/cli/clitest"
	"github.com/glush/glush/cmd/internal/locate/manualtest"
	"github.com/glush/glush/internal/oracle"
	"github.com/glush/glush/internal/randseq"
	"github.com/glush/glush/matcher/pcr"
)

func TestMain(m *testing.M) { clitest.Main(m, NewCommand) }

func TestScripts(t *testing.T) { clitest.Run(t) }

func TestManualShowsRealOutput(t *testing.T) {
	t.Chdir("../../..")
	manualtest.Check(t, "docs/sequences.md", NewCommand)
	manualtest.Check(t, "docs/pcr.md", NewCommand)
}

func amplify(t *testing.T, input string, args ...string) string {
	t.Helper()
	var out, messages bytes.Buffer
	cmd := NewCommand()
	cmd.SetIn(strings.NewReader(input))
	cmd.SetOut(&out)
	cmd.SetErr(&messages)
	if cli.Execute(cmd, args) == cli.StatusError {
		t.Fatalf("%q: %s", args, &messages)
	}
	return out.String()
}

// naiveProducts reads each strand from the forward primer on, and returns the rows of the
// table, and those of FASTA without the primers.
func naiveProducts(id, seq string, pair pcr.Pair, o pcr.Options) (rows, inserts []string) {
	site := func(primer, letters string) (mismatches int, ok bool) {
		tail := max(len(primer)-o.Exact3Prime, 0)
		mismatches = randseq.Mismatches(primer, letters)
		return mismatches, mismatches <= o.Mismatches && randseq.Mismatches(primer[tail:], letters[tail:]) == 0
	}
	n, f, r := len(seq), len(pair.Forward), len(pair.Reverse)
	for s, read := range []string{seq, randseq.Reverse(seq)} {
		if o.Circular {
			read += read
		}
		for from := 0; from < n && from+f <= len(read); from++ {
			forward, ok := site(pair.Forward, read[from:])
			for size := max(f+1, r+1, int(o.MinSize)); ok && size <= min(n, int(o.MaxSize), len(read)-from); size++ {
				reverse, ok := site(pair.Reverse, randseq.Reverse(read[from+size-r:from+size]))
				start := []int{from, (2*n - from - size) % n}[s]
				if ok {
					rows = append(rows, fmt.Sprintf("%s\t%s/%s\t%c\t%d\t%d\t%d\t%d\t%d", id, pair.Forward, pair.Reverse, "+-"[s], start+1, start+size, size, forward, reverse))
					inserts = append(inserts, read[from+f:from+max(size-r, f)])
				}
			}
		}
	}
	return rows, inserts
}

func TestProductsAgreeWithANaivePairing(t *testing.T) {
	defer func() { blockSize = 0 }()
	found := 0
	for round := range 200 {
		r := randseq.New(round)
		o := pcr.Options{Mismatches: r.IntN(3), Exact3Prime: r.IntN(2) * r.IntN(12), MinSize: r.Int64N(40), MaxSize: 40 + r.Int64N(300), Circular: r.OneIn(2)}
		args := strings.Fields(fmt.Sprintf("-m %d --exact-3prime %d --min-size %d --max-size %d --circular=%v -j %d", o.Mismatches, o.Exact3Prime, o.MinSize, o.MaxSize, o.Circular, 1+r.IntN(3)))
		var pairs []pcr.Pair
		var primers []string
		for range 1 + r.IntN(3) {
			p := pcr.Pair{Forward: r.Letters("ACGTACGTRN", 7+r.IntN(6)), Reverse: r.Letters("ACGT", 7+r.IntN(6))}
			pairs, primers, args = append(pairs, p), append(primers, p.Forward, p.Reverse), append(args, "--forward", p.Forward, "--reverse", p.Reverse)
		}
		var file string
		var rows, inserts []string
		for record := range 1 + r.IntN(3) {
			id, seq := fmt.Sprint("r", record), r.Planted("ACGTacgtN", r.IntN(800), primers...)
			turn := r.IntN(len(seq) + 1)
			seq = seq[turn:] + seq[:turn]
			file += r.FASTA(id, seq)
			for _, p := range pairs {
				moreRows, moreInserts := naiveProducts(id, seq, p, o)
				rows, inserts = append(rows, moreRows...), append(inserts, moreInserts...)
			}
		}
		blockSize = 1 + r.IntN(1<<r.IntN(12))
		found += len(rows)
		got := strings.Split(strings.TrimSpace(amplify(t, file, args...)), "\n")[1:]
		if slices.Sort(rows); !slices.Equal(slices.Sorted(slices.Values(got)), rows) {
			t.Fatalf("round %d, %q in\n%s\ngot  %q\nwant %q", round, args, file, got, rows)
		}
		got = nil
		for line := range strings.Lines(amplify(t, file, append(args, "--fasta", "--trim-primers")...)) {
			if line[0] != '>' {
				got = append(got, strings.TrimSpace(line))
			}
		}
		if slices.Sort(inserts); !slices.Equal(slices.Sorted(slices.Values(got)), inserts) {
			t.Fatalf("round %d, %q in\n%s\ngot  %q\nwant %q", round, args, file, got, inserts)
		}
	}
	if found < 1000 {
		t.Errorf("only %d products were compared", found)
	}
}

func TestProductsAreThoseOfIpcress(t *testing.T) {
	const forward, reverse = "GTGYCAGCAGCCGCGGTAA", "GGACTACNVGGGTATCTAAT"
	r, dir := randseq.New(1), t.TempDir()
	file := r.FASTA("r", r.Planted("ACGT", 3000, forward, reverse))
	for name, text := range map[string]string{"t.fa": file, "pair": "p " + forward + " " + reverse + " 50 300\n"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.Command(oracle.Program(t, "ipcress"), "pair", "t.fa", "--mismatch", "2", "--pretty", "no")
	cmd.Dir = dir
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	var want, got []string // the start from 0, and the size
	for line := range strings.Lines(string(out)) {
		if f := strings.Fields(line); len(f) == 11 && (f[10] == "forward" || f[10] == "revcomp") {
			want = append(want, f[5]+" "+f[3])
		}
	}
	for line := range strings.Lines(amplify(t, file, "--forward", forward, "--reverse", reverse, "-m", "2", "--min-size", "50", "--max-size", "300", "--bed")) {
		var start, end int
		fmt.Sscanf(line, "r\t%d\t%d", &start, &end)
		got = append(got, fmt.Sprint(start, end-start))
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) || len(want) < 20 {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}
