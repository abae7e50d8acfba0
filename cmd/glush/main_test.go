package main

import (
	"strings"
	"testing"

	"github.com/glush/glush/cmd/internal/cli"
)

func run(args ...string) (output string, status int) {
	var out strings.Builder
	root := newRoot(args)
	root.SetOut(&out)
	root.SetErr(&out)
	status = cli.Execute(root, args)
	return out.String(), status
}

func TestVersionIsPrinted(t *testing.T) {
	for _, args := range [][]string{{"--version"}, {"grep", "-V"}} {
		if got, status := run(args...); got != "glush version "+cli.Version()+"\n" || status != 0 {
			t.Errorf("%q: %q, status %d", args, got, status)
		}
	}
}

func TestEveryHelpLeadsWithExamples(t *testing.T) {
	for _, command := range []string{"", "grep", "explain", "locate", "automaton"} {
		got, status := run(append(strings.Fields(command), "--help")...)
		if _, rest, _ := strings.Cut(got, "\n\n"); !strings.HasPrefix(rest, "Examples:\n") || status != 0 {
			t.Errorf("glush %s --help: status %d\n%.200s", command, status, got)
		}
	}
}

func TestEverySubcommandIsBuiltByItsName(t *testing.T) {
	for _, sub := range subcommands {
		if got := sub.build().Name(); got != sub.name {
			t.Errorf("%s builds %s", sub.name, got)
		}
	}
}

func TestUnknownCommandIsAnError(t *testing.T) {
	if got, status := run("grpe"); !strings.Contains(got, `unknown command "grpe"`) || status != 2 {
		t.Errorf("%q, status %d", got, status)
	}
}
