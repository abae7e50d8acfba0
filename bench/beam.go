package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

func init() {
	register(suite{"beam", 90, "the overhead of glush-beam over glush, on one machine", beamSuite})
}

// The first has next to no input, and so shows the cost of starting.
var beamScans = []struct{ name, args, input string }{
	{"start-up", "grep spin_lock", "tiny.txt"},
	{"literal", "grep EXPORT_SYMBOL_GPL", "code.txt"},
	{"no literal", `grep [0-9a-f]{12}`, "code.txt"},
	{"many rows", "grep return", "code.txt"},
	{"gzip", "grep EXPORT_SYMBOL_GPL", "code.txt.gz"},
	{"FASTA", "locate -m 2 -p GTGYCAGCMGCCGCGGTAA", "genomes-x10.fa"},
	{"BGZF FASTA", "locate -p GCTGGTGG", "genomes.fa.bgz"},
	{"FASTQ", "locate -p GGCGGCGACCTC", "reads.fq"},
}

// beamPieces is how many pieces each input is cut into, so that the figures hold the
// cost of cutting, as they would for far larger files.
const beamPieces = 8

// glushBeam returns the glush-beam that lies beside glush, or else builds one.
func (b *bench) glushBeam() (string, error) {
	glush, err := b.glush()
	if err != nil {
		return "", err
	}
	if path, err := exec.LookPath(glush + "-beam"); err == nil {
		return filepath.Abs(path)
	}
	path := filepath.Join(b.scratch, "glush-beam")
	return path, runTool(filepath.Join(b.root, "cmd", "glush-beam"), "env", "CGO_ENABLED=0", "go", "build", "-o", path, ".")
}

func beamSuite(b *bench) error {
	program, err := b.glushBeam()
	if err != nil {
		return err
	}
	t := b.table("glush-beam: its time, and that over glush's", "Arguments", "Stored size", "glush", "Direct runner", "Prism", "One thread, direct")
	for _, s := range beamScans {
		t.row(s.name, func() ([]string, error) {
			args := strings.Fields(s.args)
			if args[0] == "grep" {
				args = append(args, "-aHb")
			}
			ours, err := b.glushCommand(args, s.input)
			if err != nil {
				return nil, err
			}
			info, err := os.Stat(filepath.Join(b.data, s.input))
			if err != nil {
				return nil, err
			}
			base, err := b.time(b.contender(ours))
			if err != nil {
				return nil, err
			}
			cells := []string{code(s.args), megabytes(info.Size()), duration(base.seconds)}
			argv := slices.Concat([]string{program}, args, []string{s.input, fmt.Sprintf("--split-size=%d", max(info.Size()/beamPieces, 1<<20))})
			// Prism runs in a network namespace of its own, which glush-beam makes.
			for _, flag := range []string{"--runner=direct", "--runner=prism", "--threads=1"} {
				got, err := b.time(b.beamContender(append(argv, flag)))
				switch {
				case err != nil && strings.Contains(err.Error(), "network of its own"):
					cells = append(cells, "no namespace")
				case err != nil:
					return nil, err
				case got.result != base.result:
					return nil, fmt.Errorf("RESULTS DIFFER: with %s, glush-beam has %s, not %s", flag, got.result, base.result)
				case flag == "--threads=1":
					cells = append(cells, duration(got.seconds)+", "+throughput(info.Size(), got.seconds))
				default:
					cells = append(cells, duration(got.seconds)+", "+times(got.seconds/base.seconds))
				}
			}
			return cells, nil
		})
	}
	return nil
}

// beamContender returns a run of glush-beam, whose result is its shards, joined.
func (b *bench) beamContender(argv []string) contender {
	dir := filepath.Join(b.scratch, "shards")
	c := b.contender(command{
		name: "glush-beam",
		argv: append(slices.Clone(argv), "--output", filepath.Join(dir, "part")),
		env:  []string{"TMPDIR=" + b.scratch},
		result: func([]byte) string {
			var joined bytes.Buffer
			shards, _ := os.ReadDir(dir)
			for _, shard := range shards {
				rows, _ := os.ReadFile(filepath.Join(dir, shard.Name())) // A failure shows as a wrong result.
				joined.Write(rows)
			}
			return digest(joined.Bytes())
		},
	})
	return contender{c.name, func(limit time.Duration, check bool) (sample, error) {
		os.RemoveAll(dir) // untimed, as is the removal of glush's output
		return c.run(limit, check)
	}}
}
