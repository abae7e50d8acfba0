package oracle

import "testing"

func TestMissingProgramIsAnErrorOnlyInCI(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for _, ci := range []string{"", "true"} {
		t.Setenv("CI", ci)
		if _, found, err := Find("rg"); found || (err != nil) != (ci != "") {
			t.Errorf("CI=%s: found %t, error %v", ci, found, err)
		}
	}
}
