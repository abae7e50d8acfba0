package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dlclark/regexp2"

	"github.com/glush/glush/bench/cpeers"
	"github.com/glush/glush/matcher"
)

func init() {
	register(suite{"logstash", 37, "the Perl dialect on Logstash's patterns, beside regexp2 and PCRE2-JIT", logstashSuite})
}

// A ruleEngine compiles a pattern into a job that tries it once on each text. The job
// counts the texts that match or, with groups, the groups that take part in their first matches.
// If the engine gives up on a text, the job ends there and returns -1.
type ruleEngine struct {
	name    string
	compile func(pattern string, texts []string, groups bool) (job func() int, err error)
}

func glushJob(pattern string, texts []string, groups bool) (func() int, error) {
	re, err := matcher.CompileWith(pattern, matcher.Options{Dialect: matcher.Perl})
	return func() (count int) {
		for _, text := range texts {
			if groups {
				count += groupsIn(re.FindStringSubmatchIndex(text))
			} else {
				count += oneIf(re.MatchString(text))
			}
		}
		return count
	}, err
}

// regexp2Job spares regexp2 the decoding of the texts. It gives up on a text that takes
// 20 ms, since a few would take minutes.
func regexp2Job(pattern string, texts []string, groups bool) (func() int, error) {
	re, err := regexp2.Compile(pattern, regexp2.RE2)
	if err != nil {
		return nil, err
	}
	re.MatchTimeout = 20 * time.Millisecond
	var decoded [][]rune
	for _, text := range texts {
		decoded = append(decoded, []rune(text))
	}
	countIn := func(text []rune) (count int, err error) {
		if !groups {
			matched, err := re.MatchRunes(text)
			return oneIf(matched), err
		}
		m, err := re.FindRunesMatch(text)
		if m != nil {
			for _, g := range m.Groups() {
				count += oneIf(len(g.Captures) > 0)
			}
		}
		return count, err
	}
	return func() (total int) {
		for _, text := range decoded {
			count, err := countIn(text)
			if err != nil {
				return -1
			}
			total += count
		}
		return total
	}, nil
}

// A ruleRun is the jobs of one engine, one for each pattern, and the seconds that each has taken in each run.
type ruleRun struct {
	jobs    []func() int
	seconds [][]float64
	// A job that gives up is taken to have its count in assumed, so it costs the engine only the time until then.
	assumed []int
	gaveUp  map[int]bool
}

func newRuleRun(e ruleEngine, rules ruleSet, groups bool) (*ruleRun, error) {
	r := &ruleRun{seconds: make([][]float64, len(rules.Patterns)), gaveUp: map[int]bool{}}
	for _, pattern := range rules.Patterns {
		job, err := e.compile(pattern, rules.Texts, groups)
		if err != nil {
			return nil, fmt.Errorf("%s: %.200w", e.name, err)
		}
		r.jobs = append(r.jobs, job)
	}
	return r, nil
}

// run does every job. Its result stands for the counts of them all.
func (r *ruleRun) run(time.Duration, bool) (sample, error) {
	var total float64
	var counts []byte
	for i, job := range r.jobs {
		start := time.Now()
		count := job()
		seconds := time.Since(start).Seconds()
		if count < 0 {
			count, r.gaveUp[i] = r.assumed[i], true
		}
		total, r.seconds[i] = total+seconds, append(r.seconds[i], seconds)
		counts = append(strconv.AppendInt(counts, int64(count), 10), '\n')
	}
	return sample{total, digest(counts)}, nil
}

// ratios returns for each pattern the median time of a peer over that of r.
func (r *ruleRun) ratios(peer *ruleRun) (ratios []float64) {
	for i, seconds := range r.seconds {
		ratios = append(ratios, median(peer.seconds[i])/median(seconds))
	}
	return ratios
}

func logstashSuite(b *bench) error {
	rules, err := b.readRules("logstash")
	if err != nil {
		return err
	}
	// One pattern repeats a repeat, which glush and PCRE2 both refuse.
	rules.Patterns = slices.DeleteFunc(rules.Patterns, func(pattern string) bool { return strings.Contains(pattern, ".?*") })
	regexp2.SetTimeoutCheckPeriod(5 * time.Millisecond)
	peers := []ruleEngine{{"regexp2", regexp2Job}}
	if len(cpeers.Engines) > 0 {
		peers = append(peers, ruleEngine{cpeers.PCRE2.String(), cpeers.FirstMatches})
	}
	title := fmt.Sprintf("Each of Logstash's %d patterns on each of %d texts", len(rules.Patterns), len(rules.Texts))
	t := b.table(title, "glush", "Peer", "Ratio", "Geometric mean by pattern", "Least", "Patterns that the peer gave up on")
	for _, call := range []string{"Match", "groups"} {
		for _, peer := range peers {
			t.row(call+", "+peer.name, func() ([]string, error) { return b.raceRules(rules, peer, call == "groups") })
		}
	}
	return nil
}

func (b *bench) raceRules(rules ruleSet, peer ruleEngine, groups bool) ([]string, error) {
	ours, err := newRuleRun(ruleEngine{"glush", glushJob}, rules, groups)
	if err != nil {
		return nil, err
	}
	theirs, err := newRuleRun(peer, rules, groups)
	if err != nil {
		return nil, err
	}
	for _, job := range ours.jobs {
		for range 1 + 20_000/len(rules.Texts) { // until it is warm, as in the suite ruleset
			job()
		}
		theirs.assumed = append(theirs.assumed, job())
	}
	o, err := b.run(race{ours: contender{"glush", ours.run}, peers: []contender{{peer.name, theirs.run}}})
	if err != nil {
		return nil, err
	}
	ratios := ours.ratios(theirs)
	return []string{duration(o.ours), duration(o.theirs), times(o.ratio), times(geometricMean(ratios)), times(slices.Min(ratios)), strconv.Itoa(len(theirs.gaveUp))}, nil
}
