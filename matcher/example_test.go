package matcher_test

import (
	"fmt"
	"log"
	"strings"

	regexp "github.com/glush/glush/matcher"
)

// Only the import differs from a program that uses package regexp.
func Example() {
	re := regexp.MustCompile(`(?P<user>\w+)@(?P<host>[\w.]+)`)
	fmt.Println(re.FindStringSubmatch("write to root@example.org"))
	fmt.Println(re.ReplaceAllString("root@example.org", "$user at $host"))
	// Output:
	// [root@example.org root example.org]
	// root at example.org
}

func ExampleCompileWith() {
	re, err := regexp.CompileWith(`\w+`, regexp.Options{Unicode: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(re.FindAllString("naïve кот", -1))
	// Output: [naïve кот]
}

func ExampleRegexp_All() {
	re, text := regexp.MustCompile(`\d+`), []byte("7 of 120")
	fmt.Println(re.Count(text), "numbers")
	for start, end := range re.All(text) {
		fmt.Printf("%d: %s\n", start, text[start:end])
	}
	// Output:
	// 2 numbers
	// 0: 7
	// 5: 120
}

func ExampleRegexp_NewScanner() {
	s := regexp.MustCompile(`ERROR \w+`).NewScanner(strings.NewReader("ok\nERROR disk\nok\nERROR net\n"))
	for s.Scan() {
		start, end := s.Span()
		fmt.Println(start, end, s.Text())
	}
	if err := s.Err(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 3 13 ERROR disk
	// 17 26 ERROR net
}

func ExampleRegexp_NewStream() {
	s := regexp.MustCompile(`\d+`).NewStream(func(start, _ int64, text []byte) {
		fmt.Printf("%s at %d\n", text, start)
	})
	fmt.Fprint(s, "port 80")
	fmt.Fprint(s, "80, then 443")
	if err := s.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 8080 at 5
	// 443 at 16
}

func ExampleSet() {
	rules := []string{`key_[0-9a-f]{8}`, `(?i)password=\S+`, `BEGIN PRIVATE KEY`}
	set, err := regexp.CompileSet(rules, regexp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	text := []byte("Password=swordfish token=key_00c0ffee")
	fmt.Println(set.Which(text))
	for _, m := range set.FindAll(text) {
		fmt.Printf("rule %d: %s\n", m.Pattern, text[m.Start:m.End])
	}
	// Output:
	// [0 1]
	// rule 1: Password=swordfish
	// rule 0: key_00c0ffee
}

func ExampleLanguage() {
	word, keyword := regexp.MustCompile(`[a-z]\w*`), regexp.MustCompile(`if|for|func`)
	identifier := word.Whole().Difference(keyword.Whole())
	fmt.Println(identifier.MatchString("format"), identifier.MatchString("for"))
	// Output: true false
}

func ExampleLines() {
	lines, err := regexp.CompileLines(regexp.Query{Any: []string{`^GET`}, None: []string{`health`}}, regexp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	block := []byte("GET /health\nGET /users\nPUT /users\n")
	for _, line := range lines.AppendLines(nil, block) {
		fmt.Printf("%s\n", block[line.Start:line.End])
	}
	// Output: GET /users
}

func ExampleSet_NewScanner() {
	set, err := regexp.CompileSet([]string{`ERROR`, `user=(\w+)`}, regexp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for s := set.NewScanner(strings.NewReader("ERROR user=root\n")); s.Scan(); {
		fmt.Println(s.Pattern(), s.Text(), s.SubmatchIndex())
	}
	// Output:
	// 0 ERROR [0 5]
	// 1 user=root [6 15 11 15]
}

func ExampleSetMemoryLimit() {
	previous := regexp.SetMemoryLimit(1 << 20)
	defer regexp.SetMemoryLimit(previous)
	regexp.MustCompile(`\w+@\w+`).CountString(strings.Repeat("root@example ", 10_000))
	fmt.Println(regexp.MemoryInUse() <= 1<<20)
	// Output: true
}
