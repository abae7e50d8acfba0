package automaton

import (
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/glush/glush/internal/oracle"
)

// A workbench runs programs in a scratch folder.
type workbench struct {
	*testing.T
	dir string
}

func newWorkbench(t *testing.T, programs ...string) workbench {
	for _, p := range programs {
		oracle.Program(t, p)
	}
	return workbench{t, t.TempDir()}
}

func (w workbench) save(name, text string) {
	if err := os.WriteFile(filepath.Join(w.dir, name), []byte(text), 0o666); err != nil {
		w.Fatal(err)
	}
}

// run returns the program's output. Status 2, which fstequivalent gives for "no", is reported as false.
func (w workbench) run(program string, args ...string) (string, bool) {
	cmd := exec.Command(program, args...)
	cmd.Dir = w.dir
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && (exit.ExitCode() != 2 || program != "fstequivalent") {
		w.Fatalf("%s: %v: %s", program, err, exit.Stderr)
	}
	return string(out), err == nil
}

func TestOpenFstAgrees(t *testing.T) {
	w := newWorkbench(t, "fstcompile", "fstprint", "fstrmepsilon", "fstdeterminize", "fstequivalent")
	rng := rand.New(rand.NewPCG(13, 13))
	labels, opts := []Class{Letters("0"), Letters(" "), Letters("#é"), Letters("0 #é")}, over("0 #é")
	verdicts := map[bool]int{}
	for i := range 6 {
		a, b := randomAutomaton(rng, opts, labels...).Star().Reverse(), randomAutomaton(rng, opts, labels...)
		if i%2 == 0 {
			b = must(a.Minimize())
		}
		w.save("symbols", written(a, Symbols))
		for name, x := range map[string]*Automaton{"a": a, "b": b} {
			w.save(name+".att", written(x, ATT))
			w.run("fstcompile", "--isymbols=symbols", "--osymbols=symbols", name+".att", "compiled")
			w.run("fstrmepsilon", "compiled", "direct")
			w.run("fstdeterminize", "direct", name)
			for _, args := range [][]string{{"--osymbols=symbols", name}, {"--acceptor", "compiled"}} {
				printed, _ := w.run("fstprint", append([]string{"--isymbols=symbols"}, args...)...)
				wantEquivalent(t, printed, x, must(Read(strings.NewReader(printed), Options{})))
			}
		}
		_, theirs := w.run("fstequivalent", "a", "b")
		if ours, _, _ := Equivalent(a, b); ours != theirs {
			t.Fatalf("OpenFst says %v\n%s\n%s", theirs, dump(a), dump(b))
		}
		verdicts[theirs]++
	}
	if len(verdicts) != 2 {
		t.Errorf("only one kind of verdict: %v", verdicts)
	}
}

func TestFomaAgrees(t *testing.T) {
	w := newWorkbench(t, "foma")
	rng := rand.New(rand.NewPCG(14, 14))
	for range 12 {
		a := randomAutomaton(rng, over("abc")).Union(randomAutomaton(rng, over("abc")))
		w.save("in.att", written(a, ATT))
		w.run("foma", "-q", "-e", "set att-epsilon <eps>", "-e", "read att in.att", "-e", "determinize net", "-e", "minimize net", "-e", "write att out.att", "-s")
		back := must(Read(strings.NewReader(string(must(os.ReadFile(filepath.Join(w.dir, "out.att"))))), Options{}))
		wantEquivalent(t, "through foma", a, back)
	}
}
