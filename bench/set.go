package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/glush/glush/bench/cpeers"
	"github.com/glush/glush/matcher"
)

func init() {
	register(suite{"set", 34, "Set with 100 rules and with 100,000 literals, beside Hyperscan and RE2", setSuite})
}

func randomWord(rng *rand.Rand, letters string, n int) string {
	word := make([]byte, n)
	for i := range word {
		word[i] = letters[rng.IntN(len(letters))]
	}
	return string(word)
}

const lowerCase = "abcdefghijklmnopqrstuvwxyz"

// secretRules returns rules of the shapes that secret scanners use, and a
// secret for each.
func secretRules() (rules, secrets []string) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 100 {
		vendor, key := randomWord(rng, lowerCase, 3+i%5), randomWord(rng, "0123456789abcdef", 32)
		shape := [][2]string{
			{`\b%s_[0-9A-Za-z]{32}\b`, "%s_%s"},
			{`(?i)%s[a-z_]{0,12}\s*[=:]\s*["'][0-9a-f]{32}["']`, "%s_token = '%s'"},
			{`https://hooks\.%s\.example/[0-9A-Za-z/]{24,48}`, "https://hooks.%s.example/%s"},
			{`(sk|pk)-%s-(live|test)-[0-9a-z]{20,}`, "sk-%s-live-%s"},
		}[i%4]
		rules, secrets = append(rules, fmt.Sprintf(shape[0], vendor)), append(secrets, fmt.Sprintf(shape[1], vendor, key))
	}
	return rules, secrets
}

func blocklist() (names []string) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100_000 {
		names = append(names, randomWord(rng, lowerCase, 8+rng.IntN(12)))
	}
	return names
}

func setSuite(b *bench) error {
	t := b.table("Set: which patterns match in 2 MB of code", "glush", "Hyperscan", "RE2", "Over the best C")
	rules, secrets := secretRules()
	blocked := blocklist()
	for _, c := range []struct {
		name              string
		patterns, planted []string
		model             cpeers.Model
	}{
		{"100 rules", rules, secrets, cpeers.Which},
		{"100 rules, a call a line", rules, secrets, cpeers.GrepWhich},
		{"100 rules and an awkward one", append(slices.Clone(rules), `[a-q][^u-z\n]{13}x[0-9]{9}`), secrets, cpeers.Which},
		{"100,000 literals", blocked, blocked, cpeers.Which},
	} {
		t.row(c.name, func() ([]string, error) {
			source, err := b.readInput("code-7m.txt")
			if err != nil {
				return nil, err
			}
			var text []byte
			for i, line := range bytes.SplitAfter(wholeLines(source, 2e6), []byte("\n")) {
				if text = append(text, line...); i%2000 == 0 {
					text = append(text, c.planted[i/2000%len(c.planted)]+"\n"...)
				}
			}
			set, err := matcher.CompileSet(c.patterns, matcher.Options{})
			if err != nil {
				return nil, err
			}
			ours := repeated("glush", func() (count int) {
				if c.model == cpeers.Which {
					return len(set.Which(text))
				}
				for line := range bytes.Lines(text) {
					count += len(set.Which(chomp(line)))
				}
				return count
			})
			o, _, err := t.race(c.name, race{key: "set " + c.name, ours: ours, peers: cContenders(c.patterns, false, c.model, text)})
			return slices.Concat([]string{duration(o.ours)}, cTimes(o, cpeers.Hyperscan, cpeers.RE2), []string{times(o.ratio)}), err
		})
	}
	t.finish()
	return nil
}
