package matcher

import (
	"bufio"
	"bytes"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/glush/glush/internal/oracle"
	"github.com/glush/glush/internal/race"
	"github.com/glush/glush/internal/randpat"
)

// A pcreCase is a pattern, and texts of printable ASCII and tabs.
type pcreCase struct {
	expr  string
	texts []string
}

var pcreGroup = regexp.MustCompile(`^ ?(\d+)([:+]) (.*)$`)

// checkAgainstPCRE2 compares the first match and its groups on each text with pcre2test's.
func checkAgainstPCRE2(t *testing.T, cases []pcreCase) {
	var script bytes.Buffer
	for _, c := range cases {
		// PCRE2 is asked for its plain meaning, without its own optimizations.
		fmt.Fprintf(&script, "/%x/hex,utf,dollar_endonly,dupnames,no_auto_possess,no_start_optimize,no_dotstar_anchor,allaftertext\n", c.expr)
		for _, text := range c.texts {
			for _, b := range []byte(text) {
				fmt.Fprintf(&script, `\x%02x`, b)
			}
			script.WriteString("\\\n")
		}
		script.WriteString("\n")
	}
	cmd := exec.Command(oracle.Program(t, "pcre2test"), "-q")
	cmd.Stdin = &script
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	// Each text is echoed, and followed by the text of each group and of all that comes after it.
	// A pattern that PCRE2 refuses has no results.
	var all [][][]string
	lines := bufio.NewScanner(bytes.NewReader(out))
	for lines.Buffer(nil, 1<<20); lines.Scan(); {
		switch line := lines.Text(); {
		case strings.HasPrefix(line, "/"):
			all = append(all, nil)
		case strings.HasPrefix(line, `\`):
			all[len(all)-1] = append(all[len(all)-1], nil)
		case line != "" && len(all[len(all)-1]) > 0:
			results := all[len(all)-1]
			results[len(results)-1] = append(results[len(results)-1], strings.ReplaceAll(line, `\x{09}`, "\t"))
		}
	}
	compared := 0
	for i, c := range cases {
		re := way{}.compile(t, perl, c.expr)
		for j, result := range all[i] {
			if want, ok := pcreSlots(result, len(c.texts[j]), re.slots()); ok {
				same(t, "FindStringSubmatchIndex", re, []byte(c.texts[j]), re.FindStringSubmatchIndex(c.texts[j]), want)
				compared++
			}
		}
	}
	if total := len(cases) * len(cases[0].texts); compared < total*9/10 {
		t.Errorf("PCRE2 answered only %d of %d searches", compared, total)
	}
}

// pcreSlots reads pcre2test's lines for one text. It reports false if PCRE2 gave up.
func pcreSlots(lines []string, size, count int) (slots []int, ok bool) {
	if len(lines) == 0 {
		return nil, false
	}
	if lines[0] == "No match" {
		return nil, true
	}
	for range count {
		slots = append(slots, -1)
	}
	length := 0
	for _, line := range lines {
		m := pcreGroup.FindStringSubmatch(line)
		if m == nil {
			return nil, false
		}
		group, _ := strconv.Atoi(m[1])
		if m[2] == ":" {
			length = len(m[3])
		} else {
			slots[2*group+1] = size - len(m[3])
			slots[2*group] = slots[2*group+1] - length
		}
	}
	return slots, true
}

func TestRandomPerlPatternsAgreeWithPCRE2(t *testing.T) {
	var cases []pcreCase
	trials(t, 4_000, func(src *randpat.Source, _ way) {
		p := src.Perl(1+src.IntN(4), false)
		c := pcreCase{expr: []string{"", "", "", `(?<=(a)|(.)b)`, `(?<=(?:(a)|(b)){2})`}[src.IntN(5)] + p.Expr}
		for range 4 {
			c.texts = append(c.texts, strings.Map(printable, string(src.Text(12))))
		}
		if p.Portable {
			cases = append(cases, c)
		}
	})
	checkAgainstPCRE2(t, cases)
}

// printable replaces a character that pcre2test would print as an escape.
func printable(r rune) rune {
	if r != '\t' && (r < ' ' || r > '~') {
		return 'b'
	}
	return r
}

func TestLogstashAgreesWithPCRE2(t *testing.T) {
	patterns, all := readRules(t, "logstash")
	if testing.Short() || race.Enabled {
		all = all[:10]
	}
	var texts []string
	for i, text := range all {
		if i%(1+len(all)/30) == 0 && strings.Map(printable, text) == text && !strings.Contains(text, `\x{`) {
			texts = append(texts, text)
		}
	}
	var cases []pcreCase
	for _, expr := range patterns {
		if !strings.Contains(expr, ".?*") { // A repeat of a repeat, which PCRE2 refuses too.
			cases = append(cases, pcreCase{expr, texts})
		}
	}
	checkAgainstPCRE2(t, cases)
}

func TestNoseyParkersRulesCompile(t *testing.T) {
	patterns, _ := readRules(t, "noseyparker")
	if _, err := CompileSet(patterns, perl); err != nil {
		t.Error(err)
	}
}
