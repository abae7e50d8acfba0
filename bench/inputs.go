package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A recipe makes an input at path. The content must never change, because
// inputs are kept: give new content a new name.
type recipe func(b *bench, path string) error

func recipeFor(name string) recipe {
	switch name {
	case "linux":
		return unpackLinux
	case "code.txt":
		return content(concatenateLinux)
	case "code-7m.txt":
		return derived("code.txt", func(text []byte) []byte { return wholeLines(text, 7<<20) })
	case "code-tenth.txt":
		return derived("code.txt", func(text []byte) []byte { return wholeLines(text, len(text)/10) })
	case "tiny.txt":
		return derived("code-7m.txt", func(text []byte) []byte { return wholeLines(text, 1000) })
	case "code.txt.gz":
		return compressed("gzip", "code.txt", 128<<20)
	case "code-64m.txt":
		return derived("code.txt", func(text []byte) []byte { return wholeLines(text, 64<<20) })
	case "code-64m.txt.zst":
		return compressed("zstd", "code-64m.txt", 0)
	case "code-64m.txt.bz2":
		return compressed("bzip2", "code-64m.txt", 0)
	case "code-64m.txt.xz":
		return compressed("xz", "code-64m.txt", 0, "-c", "-1", "-T2")
	case "code-64m-one-block.txt.xz":
		return compressed("xz", "code-64m.txt", 0, "-c", "-1", "-T1")
	case "words.txt":
		return content(chooseWords)
	case "russian.txt":
		return subtitles("ru-sampled.txt")
	case "chinese.txt":
		return subtitles("zh-sampled.txt")
	case "genomes.fa":
		return gunzipped("ragout-examples", "usr/share/doc/ragout/examples/*/references/*.fasta.gz", 1)
	case "genomes.fa.bgz":
		return compressed("bgzip", "genomes.fa", 0)
	case "genomes-x10.fa":
		return derived("genomes.fa", func(text []byte) []byte { return bytes.Repeat(text, 10) })
	case "genomes-joined.fa":
		return derived("genomes.fa", func(text []byte) []byte { return fasta("joined", bases(text)) })
	case "genomes-gaps.fa":
		return derived("genomes.fa", withGaps)
	case "genomes-masked.fa":
		return derived("genomes.fa", softMasked)
	case "genomes.2bit":
		return derived("genomes.fa", toTwoBit)
	case "genomes-masked.2bit":
		return derived("genomes-masked.fa", toTwoBit)
	case "reads.sam":
		return derived("reads.fq", toSAM)
	case "reads.bam":
		return compressed("samtools", "reads.sam", 0, "view", "-b", "--no-PG", "-")
	case "sorted.sam":
		return derived("genomes.fa", sortedSAM)
	case "sorted.bam":
		return compressed("samtools", "sorted.sam", 0, "view", "-b", "--no-PG", "-")
	case "probes-1000.fa":
		return derived("genomes.fa", func(text []byte) []byte { return probes(text, 1000) })
	case "probes-20.fa":
		return derived("genomes.fa", func(text []byte) []byte { return probes(text, 20) })
	case "reads.fq":
		return gunzipped("bowtie2-examples", "usr/share/doc/bowtie2/examples/reads/reads_[12].fq.gz", 40)
	case "reads-1.fq", "reads-2.fq":
		return gunzipped("bowtie2-examples", "usr/share/doc/bowtie2/examples/reads/"+strings.ReplaceAll(name, "-", "_")+".gz", 40)
	case "reads-1.fq.gz", "reads-2.fq.gz":
		return compressed("gzip", strings.TrimSuffix(name, ".gz"), 0)
	case "genomes-x10.2bit":
		return derived("genomes.fa", largeTwoBit)
	case "peaks.bed":
		return derived("genomes.fa", func(text []byte) []byte { return peaks(text, 500, "") })
	case "peaks.narrowPeak":
		return derived("genomes.fa", func(text []byte) []byte { return peaks(text, 200, "\t500\t.\t5.12345\t12.34567\t9.87654\t100") })
	case "genomes-masked-x10.2bit":
		return derived("genomes-masked.fa", largeTwoBit)
	case "barcodes.txt":
		return content(randomBarcodes)
	case "barcoded.fq":
		return derived("barcodes.txt", barcodedReads)
	case "one-read.fq":
		return derived("barcoded.fq", func(text []byte) []byte { return wholeLines(text, 215) })
	case "reads.fq.gz":
		return compressed("gzip", "reads.fq", 0)
	}
	return nil
}

// need makes those of the named inputs that are not there yet. An absolute path
// is the caller's own file.
func (b *bench) need(names ...string) error {
	for _, name := range names {
		path := filepath.Join(b.data, name)
		if _, err := os.Stat(path); err == nil || filepath.IsAbs(name) {
			continue
		}
		build := recipeFor(name)
		if build == nil {
			return fmt.Errorf("no recipe for the input %s", name)
		}
		fmt.Fprintln(os.Stderr, "bench: making", path)
		partial := path + ".partial"
		os.RemoveAll(partial)
		if err := build(b, partial); err != nil {
			return fmt.Errorf("making %s: %w", name, err)
		}
		if err := os.Rename(partial, path); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) readInput(name string) ([]byte, error) {
	if err := b.need(name); err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(b.data, name))
}

func content(produce func(b *bench) ([]byte, error)) recipe {
	return func(b *bench, path string) error {
		data, err := produce(b)
		if err != nil {
			return err
		}
		return os.WriteFile(path, data, 0o666)
	}
}

func derived(source string, change func([]byte) []byte) recipe {
	return content(func(b *bench) ([]byte, error) {
		data, err := b.readInput(source)
		if err != nil {
			return nil, err
		}
		return change(data), nil
	})
}

// compressed uses the real tool, whose output is what people have. It takes
// the first size bytes of source, or all if size is 0. The default argument is -c.
func compressed(tool, source string, size int, args ...string) recipe {
	if args == nil {
		args = []string{"-c"}
	}
	return content(func(b *bench) ([]byte, error) {
		if b.peer(tool) == "" {
			return nil, fmt.Errorf("%w: %s is not installed", errSkipped, tool)
		}
		data, err := b.readInput(source)
		if err != nil {
			return nil, err
		}
		if size > 0 {
			data = wholeLines(data, size)
		}
		cmd := exec.Command(b.peer(tool), args...)
		cmd.Stdin = bytes.NewReader(data)
		return cmd.Output()
	})
}

func subtitles(name string) recipe {
	return content(func(b *bench) ([]byte, error) {
		text, err := b.readRebar(name)
		return bytes.Repeat(text, (256<<20)/(len(text)+1)), err
	})
}

func (b *bench) readRebar(name string) ([]byte, error) {
	data, err := os.ReadFile(filepath.Join(b.rebar, name))
	if err != nil {
		return nil, fmt.Errorf("%w: %v; -rebar names the folder", errSkipped, err)
	}
	return data, nil
}

// wholeLines returns the complete lines within the first size bytes.
func wholeLines(text []byte, size int) []byte {
	return text[:bytes.LastIndexByte(text[:min(size-1, len(text))], '\n')+1]
}

// debianFiles unpacks a Debian package, without installing it, and returns its
// files that match pattern.
func (b *bench) debianFiles(pkg, pattern string) ([]string, error) {
	if b.peer("apt-get") == "" {
		return nil, fmt.Errorf("%w: it comes from the Debian package %s, and there is no apt-get", errSkipped, pkg)
	}
	dir, err := os.MkdirTemp(b.scratch, pkg)
	if err == nil {
		err = runTool(dir, "sh", "-c", `apt-get download "$0" && dpkg-deb -x "$0"_*.deb .`, pkg)
	}
	files, _ := filepath.Glob(filepath.Join(dir, pattern))
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("%s has no %s", pkg, pattern)
	}
	return files, err
}

func unpackLinux(b *bench, path string) error {
	files, err := b.debianFiles("linux-source-6.1", "usr/src/linux-source-6.1.tar.xz")
	if err != nil {
		return err
	}
	if err := os.Mkdir(path, 0o777); err != nil {
		return err
	}
	// Debian's .gitignore hides the whole tree.
	return runTool(path, "tar", "-xJf", files[0], "--strip-components=1", "--exclude=linux-source-6.1/.gitignore")
}

func concatenateLinux(b *bench) ([]byte, error) {
	const size = 512 << 20
	if err := b.need("linux"); err != nil {
		return nil, err
	}
	var paths []string
	err := filepath.WalkDir(filepath.Join(b.data, "linux"), func(path string, d fs.DirEntry, err error) error {
		if err == nil && d.Type().IsRegular() && slices.Contains([]string{".c", ".h", ".rst"}, filepath.Ext(path)) {
			paths = append(paths, path)
		}
		return err
	})
	slices.Sort(paths)
	var text []byte
	for ; err == nil && len(paths) > 0 && len(text) < size; paths = paths[1:] {
		var data []byte
		data, err = os.ReadFile(paths[0])
		text = append(text, data...)
	}
	return wholeLines(text, size), err
}

// chooseWords takes every third long word of a dictionary.
func chooseWords(b *bench) ([]byte, error) {
	files, err := b.debianFiles("wamerican", "usr/share/dict/american-english")
	if err != nil {
		return nil, err
	}
	dictionary, err := os.ReadFile(files[0])
	var words []byte
	for i, word := range regexp.MustCompile(`(?m)^[a-z]{8,}\n`).FindAll(dictionary, 3*10_000) {
		if i%3 == 2 {
			words = append(words, word...)
		}
	}
	return words, err
}

func gunzipped(pkg, pattern string, copies int) recipe {
	return content(func(b *bench) ([]byte, error) {
		files, err := b.debianFiles(pkg, pattern)
		if err != nil {
			return nil, err
		}
		var members []byte
		for _, file := range files {
			data, err := os.ReadFile(file)
			if err != nil {
				return nil, err
			}
			members = append(members, data...)
		}
		r, err := gzip.NewReader(bytes.NewReader(members))
		if err != nil {
			return nil, err
		}
		text, err := io.ReadAll(r)
		return bytes.Repeat(text, copies), err
	})
}

// bases returns the sequences of a FASTA text, joined.
func bases(text []byte) []byte {
	var all []byte
	for line := range bytes.Lines(text) {
		if line[0] != '>' {
			all = append(all, bytes.TrimSpace(line)...)
		}
	}
	return all
}

func fasta(name string, sequence []byte) []byte {
	text := []byte(">" + name + "\n")
	for line := range slices.Chunk(sequence, 70) {
		text = append(append(text, line...), '\n')
	}
	return text
}

// withGaps turns every other four megabases into N, as in a draft assembly.
func withGaps(text []byte) []byte {
	sequence := bases(text)
	for i := range sequence {
		if i/4_000_000%2 == 1 {
			sequence[i] = 'N'
		}
	}
	return fasta("gaps", sequence)
}

// probes takes 20 bases at even steps along the genome of E. coli K-12.
func probes(text []byte, n int) []byte {
	_, record, _ := strings.Cut(string(text), ">K-12-MG1655\n")
	sequence := bases([]byte(record))
	var list []byte
	for i := 0; i < n && i*4600+20 <= len(sequence); i++ {
		list = append(list, fasta(fmt.Sprint("probe", i+1), sequence[i*4600:][:20])...)
	}
	return list
}
