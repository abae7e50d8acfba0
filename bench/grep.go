package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

func init() {
	register(suite{"grep", 10, "the standard searches, on all cores", grepSuite("grep, all cores", standardSearches, grepMode{})})
	register(suite{"grep-more", 11, "further patterns of those kinds", grepSuite("grep, further patterns", furtherSearches, grepMode{})})
	register(suite{"grep-j1", 12, "the searches of code.txt, on one thread", grepSuite("grep -j 1", standardSearches, grepMode{flags: []string{"-j", "1"}})})
	register(suite{"grep-avx2", 13, "the searches of code.txt, without AVX-512", grepSuite("grep, GLUSH_CPU=avx2", standardSearches, grepMode{env: []string{"GLUSH_CPU=avx2"}})})
	register(suite{"trees", 13, "a source tree, with and without --gitignore", raceSuite("grep in a tree", treeSearches)})
	register(suite{"multiline", 13, "matches that span lines", multilineSuite})
	register(suite{"compressed", 13, "xz, bzip2 and zstd", raceSuite("grep in compressed files", compressedSearches)})
	register(suite{"boolean", 14, "--and and --not", booleanSuite})
	register(suite{"startup", 15, "a search of a tiny file", startupSuite})
}

// A search is a workload of glush grep.
type search struct {
	name    string
	flags   string // which the peers share, if they have the feature
	pattern string // or the file of -f
	input   string
}

// The first literalSearches of standardSearches are for literals.
const literalSearches = 6

var standardSearches = []search{
	{"rare literal", "-c", `PM_RESUME`, "code.txt"},
	{"common literal", "-c", `return`, "code.txt"},
	{"ignore case", "-c -i", `spin_lock_irqsave`, "code.txt"},
	{"four literals", "-c", `ERR_SYS|PME_TURN_OFF|LINK_REQ_RST|CFG_BME_EVT`, "code.txt"},
	{"inner literal", "-c", `[a-z_]+_unlock\([a-z&]+`, "code.txt"},
	{"whole word", "-c -w", `mutex`, "code.txt"},
	{"ipv4", "-c", `[0-9]{1,3}\.[0-9]{1,3}\.[0-9]{1,3}\.[0-9]{1,3}`, "code.txt"},
	{"email", "-c", `[A-Za-z0-9._-]+@[A-Za-z0-9.-]+\.[a-z]{2,4}`, "code.txt"},
	{"no literal", "-c", `[a-z]{5} [a-z]{5} [a-z]{5} [a-z]{5}`, "code.txt"},
	{"camel case", "-c", `[A-Z][a-z]+[A-Z][a-z]+[A-Z][a-z]+`, "code.txt"},
	{"state blow-up", "-c", `[a-q][^u-z]{13}x`, "code.txt"},
	{"10,000 words", "-c -F -f", "words.txt", "code.txt"},
	{"print numbered", "-n", `struct`, "code.txt"},
	{"invert", "-c -v", `;`, "code.txt"},
	{"only matching", "-o", `0x[0-9a-f]{8}`, "code.txt"},
	{"gzip", "-c", `spin_lock`, "code.txt.gz"},
	{"tree", "-r -l", `EXPORT_SYMBOL_GPL`, "linux"},
}

var furtherSearches = []search{
	{"line start", "-c", `^static (int|void) `, "code.txt"},
	{"line end", "-c", `\) \{$`, "code.txt"},
	{"blank lines", "-c", `^[[:space:]]*$`, "code.txt"},
	{"suffix", "-c", `[a-z]+_(init|exit|probe)\b`, "code.txt"},
	{"two literals", "-c", `unsigned.*flags`, "code.txt"},
	{"counted class", "-c", `[0-9a-f]{12}`, "code.txt"},
	{"two counted classes", "-c", `[A-Z]{6}_[0-9]{2,4}`, "code.txt"},
	{"long lines", "-c", `^[ -~]{120,}$`, "code.txt"},
	{"words, any case", "-c -i", `deadlock|livelock|starvation|race condition|overflow|underflow`, "code.txt"},
	{"word classes", "-c", `\w+ = \w+\(\w+\);`, "code.txt"},
	{"dense lines", "-c", `[a-z]`, "code.txt"},
	{"dense matches", "-o", `[0-9]+`, "code-tenth.txt"},
	{"context", "-n -C2", `kmalloc`, "code.txt"},
	{"Cyrillic literal", "-c", `Шерлок Холмс`, "russian.txt"},
	{"Cyrillic, any case", "-c -i", `инспектор|профессор`, "russian.txt"},
	{"Cyrillic classes", "-c", `[А-Я][а-я]+ [А-Я][а-я]+`, "russian.txt"},
	{"Chinese literals", "-c", `福尔摩斯|华生|莫里亚蒂`, "chinese.txt"},
	{"Chinese with a gap", "-c", `我.{2,6}你`, "chinese.txt"},
}

var treeSearches = []search{
	{"files with a literal", "-r -l", `EXPORT_SYMBOL_GPL`, "linux"},
	{"rare lines", "-r -n", `PM_RESUME`, "linux"},
	{"many lines", "-r -n", `[a-z_]+_unlock\(`, "linux"},
	{"files with a literal, --gitignore", "-r --gitignore -l", `EXPORT_SYMBOL_GPL`, "linux"},
	{"rare lines, --gitignore", "-r --gitignore -n", `PM_RESUME`, "linux"},
}

var multilineSearches = []search{
	{"two lines", "--multiline -n", `WARN.*\n.*ERROR`, "code.txt"},
	{"any space between", "--multiline -n", `spin_unlock\([^()]*\);\s+return\b`, "code.txt"},
	{"comments", "--multiline", `(?s)/\*\*\n.*?\*/`, "code.txt"},
	{"no literal", "--multiline", `[a-z]{8}\n[a-z]{8}`, "code.txt"},
}

var compressedSearches = []search{
	{"xz in blocks", "-c", `spin_lock`, "code-64m.txt.xz"},
	{"xz in one block", "-c", `spin_lock`, "code-64m-one-block.txt.xz"},
	{"bzip2", "-c", `spin_lock`, "code-64m.txt.bz2"},
	{"zstd", "-c", `spin_lock`, "code-64m.txt.zst"},
}

// raceSuite races searches that reading alone does not bound.
func raceSuite(title string, searches []search) func(*bench) error {
	return func(b *bench) error {
		b.raceSearches(title, searches, func(*race) {})
		return nil
	}
}

// raceSearches prints a table of races, each of which is first given to adapt.
func (b *bench) raceSearches(title string, searches []search, adapt func(*race)) {
	t := b.table(title, append([]string{"Arguments"}, raceColumns...)...)
	for _, s := range searches {
		t.row(s.name, func() ([]string, error) {
			r, err := b.grepRace(s, grepMode{})
			if err != nil {
				return nil, err
			}
			adapt(&r)
			_, cells, err := t.race(s.name, r)
			return append([]string{code(s.flags, s.pattern)}, cells...), err
		})
	}
	t.finish()
}

// A grepMode restricts glush. The peers search one file on one thread anyway.
type grepMode struct{ flags, env []string }

func grepSuite(title string, searches []search, mode grepMode) func(*bench) error {
	return func(b *bench) error {
		restricted := mode.flags != nil || mode.env != nil
		threads := runtime.NumCPU()
		if mode.flags != nil {
			threads = 1
		}
		floor, hasFloor, err := b.reading("code.txt", threads)
		b.report("building the reader", err)
		var reads, literals []float64
		t := b.table(title, slices.Concat([]string{"Arguments"}, raceColumns, []string{"Over reading"})...)
		for _, s := range searches {
			if restricted && s.input != "code.txt" {
				continue
			}
			t.row(s.name, func() ([]string, error) {
				r, err := b.grepRace(s, mode)
				if err != nil {
					return nil, err
				}
				// Left alone, a file lies in the cache as its last reader or writer left it.
				if s.input == "code.txt" {
					if err := readBack(filepath.Join(b.data, s.input)); err != nil && !errors.Is(err, errSkipped) {
						return nil, err
					}
				}
				_, cells, err := t.race(s.name, r)
				if err == nil && hasFloor && s.input == "code.txt" {
					var over, read float64
					over, read, err = b.over(r.ours, floor)
					cells, reads = append(cells, times(over)), append(reads, read)
					if slices.Contains(standardSearches[:literalSearches], s) {
						literals = append(literals, over)
					}
				}
				return append([]string{code(s.flags, s.pattern)}, cells...), err
			})
		}
		t.finish()
		if len(reads) > 0 {
			fmt.Printf("Only reading code.txt takes %s (threads: %d).\n", duration(median(reads)), threads)
		}
		if len(literals) > 0 {
			fmt.Printf("The %d searches for literals take %s that, as a geometric mean.\n", len(literals), times(geometricMean(literals)))
		}
		if !restricted {
			t.chart()
		}
		return nil
	}
}

// decompressingGreps are the scripts that run GNU grep on a compressed file.
var decompressingGreps = map[string]string{".gz": "zgrep", ".xz": "xzgrep", ".bz2": "bzgrep", ".zst": "zstdgrep"}

// grepRace gives each peer its fastest mode: bytes, unless the pattern needs UTF-8.
func (b *bench) grepRace(s search, mode grepMode) (race, error) {
	args := slices.Concat([]string{"-a"}, strings.Fields(s.flags), []string{s.pattern})
	if slices.Contains(args, "-f") {
		if err := b.need(s.pattern); err != nil {
			return race{}, err
		}
	}
	ours, err := b.glushCommand(slices.Concat([]string{"grep"}, mode.flags, args), s.input)
	ours.env = mode.env
	args = append(args, s.input)

	rg, ugrep, gnu := []string{b.peer("rg"), "--no-config"}, []string{b.peer("ugrep")}, []string{b.peer("grep")}
	if !slices.Contains(args, "-F") {
		gnu = append(gnu, "-E")
	}
	if slices.Contains(args, "-c") {
		rg = append(rg, "--include-zero")
	}
	rgArgs := args
	if i := slices.Index(args, "-r"); i >= 0 {
		rgArgs = slices.Concat([]string{"--no-ignore", "--hidden"}, args[:i], args[i+1:])
		ugrep = append(ugrep, "--hidden")
		ours.result = digestUnordered
	}
	if i := slices.Index(rgArgs, "--gitignore"); i >= 0 {
		rgArgs = slices.Concat(rgArgs[:i], []string{"--ignore", "--no-hidden", "--no-require-git"}, rgArgs[i+1:])
	}
	if script, ok := decompressingGreps[filepath.Ext(s.input)]; ok {
		rg, ugrep, gnu[0] = append(rg, "-z"), append(ugrep, "-z"), b.peer(script)
	}
	rg = append(rg, rgArgs...)
	judge := command{name: "ripgrep", argv: rg, result: ours.result}
	locale := []string{"LC_ALL=C.UTF-8"}
	needsUTF8 := strings.ContainsFunc(s.pattern, func(r rune) bool { return r > '~' }) &&
		(strings.ContainsAny(s.pattern, ".[") || slices.Contains(args, "-i"))
	if !needsUTF8 {
		rg, ugrep, locale = append(slices.Clip(rg), "--no-unicode"), append(ugrep, "-U"), []string{"LC_ALL=C"}
	}
	peers := []command{
		{name: "ripgrep --no-mmap", argv: append(slices.Clip(rg), "--no-mmap"), result: ours.result},
		{name: "ripgrep", argv: rg, result: ours.result},
		{name: "ugrep", argv: slices.Concat(ugrep, args), env: locale, result: ours.result},
		{name: "GNU grep", argv: append(gnu, args...), env: locale, result: ours.result},
	}
	if slices.Contains(args, "--gitignore") || slices.Contains(args, "--multiline") {
		peers = peers[:2] // The others have no flag of the same meaning.
	}
	if needsUTF8 && strings.Contains(s.pattern, "[") {
		peers = peers[:3] // GNU grep refuses such ranges in C.UTF-8.
	}
	if needsUTF8 {
		// ugrep's own engine miscounts some of these.
		peers = append(peers, command{name: "ugrep -P", argv: slices.Concat(ugrep, []string{"-P"}, args), env: locale})
	}
	r := race{key: "grep " + strings.Join(args, " "), ours: b.contender(ours), peers: b.contenders(peers...)}
	if judge.argv[0] != "" && !needsUTF8 {
		r.judge = new(b.contender(judge))
	}
	return r, err
}

func booleanSuite(b *bench) error {
	t := b.table("grep --and, --not", append([]string{"Arguments"}, raceColumns...)...)
	for _, q := range []struct{ name, a, b, c string }{
		{"common terms", "struct", "static", "const"},
		{"rare term first", "spin_lock", "flags", "irqsave"},
		{"rare term second", "int", "kmalloc", "GFP_KERNEL"},
		{"classes", "0x[0-9a-f]{4}", "[A-Z]{4}_", "define"},
	} {
		t.row(q.name, func() ([]string, error) {
			args := []string{q.a, "--and", q.b, "--not", q.c}
			ours, err := b.glushCommand(append([]string{"grep", "-a"}, args...), "code.txt")
			if err != nil {
				return nil, err
			}
			var peers []command
			if rg := b.peer("rg"); rg != "" {
				const script = `r() { exec "$0" --no-config --no-unicode -a "$@"; }; r "$4" "$1" code.txt | r "$2" | r -v "$3"`
				for _, reading := range []string{"--no-mmap", "--mmap"} {
					peers = append(peers, command{name: "ripgrep " + reading + " pipeline", argv: []string{"sh", "-c", script, rg, q.a, q.b, q.c, reading}})
				}
			}
			peers = append(peers, command{name: "ugrep", argv: []string{b.peer("ugrep"), "-a", "-U", "-e", q.a, "--and", q.b, "--andnot", q.c, "code.txt"}})
			_, cells, err := t.race(q.name, race{key: "boolean " + code(args...), ours: b.contender(ours), peers: b.contenders(peers...)})
			return append([]string{code(args...)}, cells...), err
		})
	}
	t.finish()
	return nil
}

func startupSuite(b *bench) error {
	t := b.table("Start-up, on a file of 1 kB", "Arguments", "glush", "ripgrep", "Difference")
	for _, s := range []search{
		{"literal", "-c", `kernel`, "tiny.txt"},
		{"classes", "-n", `[A-Z][a-z]+ [a-z]{2,}`, "tiny.txt"},
		{"Unicode words", "-n -i", `\w+ing\b`, "tiny.txt"},
	} {
		t.row(s.name, func() ([]string, error) {
			r, err := b.grepRace(s, grepMode{})
			if err != nil {
				return nil, err
			}
			r.peers = slices.DeleteFunc(r.peers, func(c contender) bool { return !strings.HasPrefix(c.name, "ripgrep") })
			r.rounds = 20 * b.rounds
			o, err := b.run(r)
			return []string{code(s.flags, s.pattern), duration(o.ours), duration(o.theirs), fmt.Sprintf("%+.2f ms", 1000*(o.ours-o.theirs))}, err
		})
	}
	return nil
}
