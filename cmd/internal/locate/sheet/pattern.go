package sheet

import (
	"errors"
	"fmt"
	"strings"

	"github.com/glush/glush/cmd/internal/locate/oligo"
	"github.com/glush/glush/matcher/motif"
)

// Pattern removes from a motif what people write in and around it. doubt, if not
// empty, says what else the text may have meant. An error is a *motif.Error.
func Pattern(text string, opts Options) (pattern, doubt string, err error) {
	text = trim(text)
	switch {
	case isAll(text, plainBases):
		return text, "", nil
	case opts.hasLineAfterComment(text):
		return "", "", commentError(text)
	case opts.Syntax != motif.Letters:
		// seqkit needs quotes around an expression with a comma.
		return OneLine(strings.Trim(text, `"`)), "", nil
	case opts.Protein:
		return strings.Join(strings.FieldsFunc(text, oligo.IsBlank), ""), "", nil
	}
	o, err := oligo.Parse(text)
	if fault, ok := errors.AsType[*oligo.Error](err); ok {
		return "", "", &motif.Error{Pattern: text, Offset: fault.Offset, Err: fault.Err}
	}
	if o.Doubt == "" {
		if group := opts.oddGroup(text); group != "" {
			o.Doubt = fmt.Sprintf("%q is read as part of the motif; if it is not, put a tab or a comma between them", group)
		}
	}
	return o.Letters, o.Doubt, nil
}

// hasLineAfterComment reports whether an expression goes on below a # comment of (?x).
func (o *Options) hasLineAfterComment(expression string) bool {
	if o.Syntax != motif.Regexp || !spacedStart.MatchString(expression) {
		return false
	}
	_, rest, _ := strings.Cut(strings.ReplaceAll(expression, "(?#", ""), "#")
	return strings.ContainsAny(rest, "\r\n")
}

func commentError(expression string) error {
	return &motif.Error{Pattern: expression, Offset: -1, Err: errors.New("its lines are joined, so a # comment would hide the rest; write comments as (?#...)")}
}

// groupLetters returns the letters of a run of characters between spaces, or "" if
// it cannot be part of a motif.
func (o *Options) groupLetters(group string) string {
	if o.Protein {
		if isAll(group, upperCase) {
			return group
		}
		return ""
	}
	parsed, _ := oligo.Parse(group)
	return parsed.Letters
}

// oddGroup returns a part of a motif with spaces in it that may be something
// else: a name before it, or a second motif. Regular codons and blocks of ten have none.
func (o *Options) oddGroup(text string) string {
	if !strings.ContainsFunc(text, oligo.IsBlank) {
		return ""
	}
	var groups []string
	degenerate := 0 // groups
	hasCodes := func(group string) bool { return !o.Protein && !isAll(group, plainBases|anyBase) }
	for _, field := range strings.FieldsFunc(text, oligo.IsBlank) {
		if letters := o.groupLetters(field); letters != "" {
			groups = append(groups, letters)
			if hasCodes(letters) {
				degenerate++
			}
		}
	}
	if len(groups) < 2 {
		return ""
	}
	first, last := groups[0], groups[len(groups)-1]
	for _, group := range groups[:len(groups)-1] {
		if len(group) != len(first) || len(group) != 3 && len(group) != 10 {
			return group
		}
	}
	isName := func(group string) bool {
		return hasCodes(group) && (degenerate == 1 || len(group)-countOf(group, plainBases|anyBase) > 1 && len(first) == 3)
	}
	switch {
	case isName(first): // MYC CAC GTG
		return first
	case isName(last) && (len(last) != 3 || countOf(last, plainBases|anyBase) < 2), len(last) > len(first)+1: // GTG CCA R
		return last
	}
	return ""
}
