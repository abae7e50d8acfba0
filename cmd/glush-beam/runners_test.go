package main

import (
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/glush/glush/cmd/glush-beam/internal/netns"
	"github.com/glush/glush/cmd/glush-beam/internal/netns/netnstest"
	"github.com/glush/glush/cmd/glush-beam/internal/sample"
	"github.com/glush/glush/cmd/internal/cli"
)

// corpora returns globs for logs and for sequences, each stored in every way.
func corpora(t *testing.T) (logs, sequences string) {
	rng := rand.New(rand.NewPCG(1, 1))
	dir := writeFiles(t, map[string][]byte{
		"log [1]":   sample.Log(rng, 30),
		"log.bgz":   sample.BGZF(sample.Log(rng, 30), 300, gzip.HuffmanOnly),
		"log.gz":    sample.Gzip(sample.Log(rng, 30)),
		"log.empty": nil,
		"seq.fa":    sample.FASTA(rng, 4, 600),
		"seq.bgz":   sample.BGZF(sample.FASTA(rng, 4, 600), 200, gzip.HuffmanOnly),
		"seq.fq":    sample.FASTQ(rng, 10),
		"seq.fq.gz": sample.Gzip(sample.FASTQ(rng, 10)),
	})
	return filepath.Join(dir, "log*"), filepath.Join(dir, "seq*")
}

func forEachRunner(t *testing.T, test func(t *testing.T, flags string)) {
	t.Run("default", func(t *testing.T) { test(t, "") })
	t.Run("prism", func(t *testing.T) {
		netnstest.Need(t)
		test(t, "--runner prism ")
	})
}

func TestShardsAreGlushsOutputAtEverySplitSize(t *testing.T) {
	logs, sequences := corpora(t)
	forEachRunner(t, func(t *testing.T, runner string) {
		for size, least := range map[string]int{"3": 15, "64": 15, "701": 6, "1GiB": 4} {
			for search, glob := range map[string]string{"grep error": logs, "locate -m 1 -p GAATTC": sequences} {
				shards, messages := comparison{search: search, glob: glob, beam: runner + "--split-size " + size}.run(t)
				if shards < least || messages != "" {
					t.Errorf("%s in pieces of %s: only %d shards, or messages: %s", search, size, shards, messages)
				}
			}
		}
	})
}

func TestFlagsMeanWhatTheyDoInGlush(t *testing.T) {
	logs, sequences := corpora(t)
	forEachRunner(t, func(t *testing.T, runner string) {
		for search, glob := range map[string]string{
			"grep -ciw -e ERROR --not disk":          logs,
			"grep -L absent":                         logs,
			"grep -oh --bytes -e \xff\xfe -e id=.":   logs,
			"locate --count -p GAATTC,GGATCCAAGTCCC": sequences,
			"locate -k 1 --json -p GGATCCAAGT":       sequences,
			"locate -v -p GGATCCAAGT":                sequences,
			"locate -p CCCCCCCCCCCCCCCCCC":           sequences,
		} {
			comparison{search: search, glob: glob, beam: runner + "--split-size 200"}.run(t)
		}
	})
}

func TestCorruptInputFailsTheJobAndIsNamed(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	good := sample.FASTQ(rng, 30)
	flipped, zipped := sample.BGZF(good, 300, gzip.NoCompression), sample.Gzip(good)
	flipped[len(flipped)/2] ^= 1
	forEachRunner(t, func(t *testing.T, runner string) {
		for cause, data := range map[string][]byte{
			"truncated gzip data":     zipped[:len(zipped)/2],
			"corrupt gzip data":       flipped,
			"is truncated":            good[:len(good)-5],
			`has "7" in its sequence`: []byte(">a\n" + strings.Repeat("GAATTC\n", 100) + "GA7\n"),
		} {
			dir, out := writeFiles(t, map[string][]byte{"a": good, "bad one": data, "c": good}), t.TempDir()
			args := append(strings.Fields("locate -p GAATTC --split-size 500 "+runner), "--output", filepath.Join(out, "part"), dir)
			messages, status := execute(t, command(t, args...))
			named := strings.HasPrefix(messages, "glush: "+filepath.Join(dir, "bad one")+": ")
			if status != cli.StatusError || !named || !strings.Contains(messages, cause) || strings.Count(messages, "\n") != 1 {
				t.Errorf("%s: status %d and messages %q", cause, status, messages)
			}
			if shards, _ := filepath.Glob(filepath.Join(out, "part*")); len(shards) > 0 {
				t.Errorf("%s: a failed job left %q", cause, shards)
			}
		}
	})
}

func TestShardsOfAnEarlierRunAreReplaced(t *testing.T) {
	dir := writeFiles(t, map[string][]byte{"in": []byte("a1\na2\na3\nb\n"), "part-1-of-2": nil})
	for _, pattern := range []string{"a", "b"} {
		cmd := command(t, "grep", "--split-size=1", "--output=./part", pattern, "in")
		cmd.Dir = dir
		if messages, status := execute(t, cmd); status != 0 {
			t.Fatal(messages)
		}
	}
	for _, mine := range []string{"in", "part-1-of-2"} {
		if err := os.Remove(filepath.Join(dir, mine)); err != nil {
			t.Error(err)
		}
	}
	if got, _ := joinShards(t, dir); got != "in:9:b\n" {
		t.Errorf("got %q", got)
	}
}

func TestDraftsOfAKilledRunAreRemovedButNotThoseForAnotherOutput(t *testing.T) {
	killed, other := &job{ID: "killed", Output: "part"}, &job{ID: "other", Output: "part2"}
	stale, live := killed.newDraftName(), other.newDraftName()
	dir := writeFiles(t, map[string][]byte{"in": []byte("a\n"), stale: nil, live: nil})
	cmd := command(t, "grep", "--output=./part", "a", "in")
	cmd.Dir = dir
	succeed(t, cmd)
	if left, _ := filepath.Glob(filepath.Join(dir, ".*")); len(left) != 1 || filepath.Base(left[0]) != live {
		t.Errorf("the drafts are %q, want %q", left, live)
	}
}

func TestMistakesAreRefusedByName(t *testing.T) {
	dir := writeFiles(t, map[string][]byte{"in": []byte("a\n"), "o-00000-of-00001": nil})
	for args, want := range map[string]string{
		"grep -in a in":                    "-n (--line-number) cannot be used in a distributed run",
		"grep -3 a in":                     "-C (--context) cannot be used",
		"grep -m1 a in":                    "-m (--max-count) cannot be used",
		"grep --multiline a in":            "--multiline cannot be used",
		"grep a( in":                       "missing closing )",
		"grep a":                           "no input",
		"grep a -":                         "standard input",
		"grep a in absent*":                "absent*: no file matches",
		"grep a ftp://host/in":             "ftp://host/in: unknown file system",
		"grep a .":                         "o-00000-of-00001: input file is also the output",
		"grep a in --output=":              "give --output PREFIX",
		"grep a in --split-size 0":         "--split-size",
		"grep a in --async":                "--async needs a runner",
		"grep a in --runner hadoop":        `unknown runner "hadoop"`,
		"grep a in --runner FlinkRunner":   "needs the --endpoint",
		"locate -p A -v --mate in in":      "--mate cannot be used",
		"locate -p A --plot a.svg in":      "--plot cannot be used",
		"pcr --forward A in":               "pcr cannot be used",
		"locate -p GAATTC --bed --gff in":  "--bed and --gff cannot be used together",
		"locate -p GAATTC --encoding x in": `unknown encoding "x"`,

		"grep a in --dry_run":                                       "--dry_run needs --runner dataflow",
		"grep a in --dry_run --runner prism":                        "--dry_run needs --runner dataflow",
		"grep a in --dry_run --runner flink --endpoint 127.0.0.1:1": "--dry_run needs --runner dataflow",
		"locate -p A in --template_location t":                      "--template_location needs --runner dataflow",
		"grep a in --runner prism --output \xff":                    "is not UTF-8",
		"grep a in --output " + strings.Repeat("o", 250):            "file name too long",
	} {
		fields := strings.Fields(args)
		cmd := command(t, append([]string{fields[0], "--output=o"}, fields[1:]...)...)
		cmd.Dir = dir
		if messages, status := execute(t, cmd); status != cli.StatusError || !strings.Contains(messages, want) {
			t.Errorf("%s: status %d and %q, want %q", args, status, messages, want)
		}
	}
	if _, err := os.Stat(filepath.Join(dir, "o-00000-of-00001")); err != nil {
		t.Errorf("a mistake cost the earlier output: %v", err)
	}
}

func TestDefaultRunnerHasNoSocketAndPrismItsOwnNetwork(t *testing.T) {
	netnstest.Need(t)
	logs, _ := corpora(t)
	_, messages := comparison{search: "grep error", glob: logs, env: []string{roleVariable + "=unreliable"}}.run(t)
	if !strings.Contains(messages, "sockets: 0 ") {
		t.Errorf("on the default runner: %s", messages)
	}
	ours, err := os.Readlink("/proc/self/ns/net")
	if err != nil {
		t.Fatal(err)
	}
	_, messages = comparison{search: "grep error", glob: logs, beam: "--runner prism", env: []string{roleVariable + "=unreliable", netns.Mark + "="}}.run(t)
	if strings.Contains(messages, "sockets: 0 ") || !strings.Contains(messages, "network: net:") || strings.Contains(messages, ours) {
		t.Errorf("on Prism, started from %s: %s", ours, messages)
	}
}

// reportNetwork tells what TestDefaultRunnerHasNoSocketAndPrismItsOwnNetwork asks.
func reportNetwork() {
	descriptors, _ := filepath.Glob("/proc/self/fd/*")
	sockets := 0
	for _, fd := range descriptors {
		if target, _ := os.Readlink(fd); strings.HasPrefix(target, "socket:") {
			sockets++
		}
	}
	network, _ := os.Readlink("/proc/self/ns/net")
	fmt.Fprintf(os.Stderr, "sockets: %d network: %s\n", sockets, network)
}
