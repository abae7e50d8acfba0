package matcher

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestEqualRegexpsStayDeeplyEqualInUse(t *testing.T) {
	const expr = `(\w+)@(\w+)\.org`
	used, unused := MustCompile(expr), MustCompile(expr)
	used.FindAllStringSubmatch(strings.Repeat("mail root@example.org ", 5000), -1)
	used.LiteralPrefix()
	if !reflect.DeepEqual(used, unused) || !reflect.DeepEqual(used.Copy(), unused) {
		t.Error("use has made a Regexp differ from its equal")
	}
	longest := MustCompile(expr)
	longest.Longest()
	folded, _ := CompileWith(expr, Options{IgnoreCase: true})
	for _, other := range []*Regexp{MustCompile(expr + "$"), longest, folded} {
		if reflect.DeepEqual(unused, other) {
			t.Errorf("%#q with %+v is taken as equal", other, other.settings)
		}
	}
}

func TestZeroValuesWork(t *testing.T) {
	var re Regexp
	re.Longest()
	prefix, complete := re.LiteralPrefix()
	if got := fmt.Sprintf("%q %v %q %d %d", prefix, complete, re.Copy(), re.NumSubexp(), re.SubexpIndex("a")); got != `"" false "" 0 -1` {
		t.Error(got)
	}
	var set Set
	if set.MatchString("a") || set.WhichString("a") != nil || set.FindAll(nil) != nil || set.NewScanner(strings.NewReader("a")).Scan() {
		t.Error("the zero Set has a match")
	}
	var none Language
	if none.MatchString("") || !none.Complement().MatchString("a") {
		t.Error("the zero Language is not empty")
	}
	var s Scanner
	if s.Scan() || s.Err() != nil || s.Text() != "" || s.Pattern() != 0 || s.SubmatchIndex() != nil {
		t.Error("the zero Scanner has a match")
	}
}

func TestASliceKeptFromAllSubmatchIndexIsTheCallers(t *testing.T) {
	re := MustCompile(`(\w)(\d)`)
	var afterBreak, afterEnd []int
	for slots := range re.AllSubmatchIndex([]byte("a1 b2")) {
		afterBreak = slots
		break
	}
	for slots := range re.AllSubmatchIndex([]byte("a1 b2")) {
		afterEnd = slots
	}
	for _, other := range []*Regexp{re, MustCompile(`(x)(y)`)} {
		for range other.AllSubmatchIndex([]byte("         xy z9")) {
		}
	}
	if !slices.Equal(afterBreak, []int{0, 2, 0, 1, 1, 2}) || !slices.Equal(afterEnd, []int{3, 5, 3, 4, 4, 5}) {
		t.Errorf("a later search has left %v and %v", afterBreak, afterEnd)
	}
}

func TestAnErrorInAListNamesThePattern(t *testing.T) {
	exprs := []string{"a", "b", "c(d"}
	_, fromAny := CompileAny(exprs, Options{})
	_, fromSet := CompileSet(exprs, Options{})
	for _, err := range []error{fromAny, fromSet} {
		if e, ok := err.(*PatternError); !ok || e.Index != 2 || err.Error() != "pattern 2, `c(d`: missing closing )" {
			t.Errorf("got %v", err)
		}
	}
	if _, err := CompileWith("c(d", Options{}); err.Error() != "missing closing )" {
		t.Errorf("got %v", err)
	}
}

func TestTheCallbackStopsAStreamByClosingIt(t *testing.T) {
	for _, stopAt := range []string{"1", "22", "333"} {
		var got []string
		var s *Stream
		s = MustCompile(`\d+`).NewStream(func(_, _ int64, text []byte) {
			if got = append(got, string(text)); string(text) == stopAt {
				if err := s.Close(); err != nil {
					t.Error(err)
				}
			}
		})
		_, err := io.WriteString(s, "1 22 333")
		if closed := errors.Is(err, fs.ErrClosed); closed != (stopAt != "333") || s.Close() != nil {
			t.Errorf("stopping at %s: Write returned %v", stopAt, err)
		}
		if n, err := s.Write([]byte("4 ")); n != 0 || !errors.Is(err, fs.ErrClosed) {
			t.Errorf("stopping at %s: a later Write took %d bytes, with error %v", stopAt, n, err)
		}
		if want := []string{"1", "22", "333"}[:len(stopAt)]; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOtherCallsFromTheCallbackAreSafeOrRefused(t *testing.T) {
	var got []string
	var s *Stream
	s = MustCompile(`\d+`).NewStream(func(start, _ int64, text []byte) {
		got = append(got, string(text))
		if n, err := s.Write([]byte("9 ")); n != 0 || err == nil {
			t.Errorf("Write took %d bytes, with error %v", n, err)
		}
		if settled, _ := s.Settled(); settled != start {
			t.Errorf("settled up to %d at a match at %d", settled, start)
		}
		s.SetLimit(1000)
		if string(text) == "333" {
			s.Reset()
		}
	})
	_, err := io.WriteString(s, "1 22 333 4444 ")
	if err == nil || !strings.Contains(err.Error(), "Reset") || !slices.Equal(got, []string{"1", "22", "333"}) || s.Pattern() != 0 {
		t.Errorf("got %q, error %v", got, err)
	}
	s.Reset()
	if _, err := io.WriteString(s, "5 "); err != nil || got[len(got)-1] != "5" {
		t.Errorf("after Reset: got %q, error %v", got, err)
	}
}
