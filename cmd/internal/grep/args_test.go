package grep

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

// releasedFlags are the long flags of the first release. It takes each one cut short
// anywhere after the bar.
const releasedFlags = `
	reg|exp file| an|d not| fix|ed-strings ba|sic-regexp ext|ended-regexp p|erl-regexp ig|nore-case sm|art-case
	no-i|gnore-case wo|rd-regexp line-r|egexp bytes| inv|ert-match mu|ltiline null-|data cou|nt
	files-with-|matches files-witho|ut-match q|uiet o|nly-matching max-c|ount rep|lace j|son vi|mgrep line-n|umber
	colu|mn byte-|offset wi|th-filename no-f|ilename la|bel null| ini|tial-tab colo|r af|ter-context
	be|fore-context con|text gr|oup-separator no-g|roup-separator rec|ursive der|eference-recursive gi|tignore
	inc|lude exclude| exclude-d|ir exclude-f|rom di|rectories dev|ices te|xt sk|ip-binary binary-|files en|coding
	th|reads st|ats max-l|ine-length line-b|uffered no-m|essages ve|rsion h|elp binary|`

// flagSetBy returns the name of the one flag that a spelling sets.
func flagSetBy(spelling string) (name string, err error) {
	flags := NewCommand().Flags()
	_, err = ParseArgs(flags, []string{"--" + spelling, "1"})
	flags.VisitAll(func(f *pflag.Flag) {
		if f.Changed {
			name += f.Name
		}
	})
	return name, err
}

func TestReleasedAbbreviationsKeepTheirMeaning(t *testing.T) {
	want := map[string]string{"colour": "color", "silent": "quiet"}
	for flag := range strings.FieldsSeq(releasedFlags) {
		shortest, rest, _ := strings.Cut(flag, "|")
		for n := range len(rest) + 1 {
			want[shortest+rest[:n]] = shortest + rest
		}
	}
	for spelling, name := range want {
		if got, err := flagSetBy(spelling); got != name {
			t.Errorf("--%s sets %q, %v; want --%s", spelling, got, err, name)
		}
	}
}
