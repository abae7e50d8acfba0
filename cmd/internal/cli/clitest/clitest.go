// Package clitest runs the script tests of a subcommand.
package clitest

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/internal/oracle"
)

// Main is the TestMain of a package with script tests. It gives scripts a glush
// program that has the given subcommands.
func Main(m *testing.M, commands ...func() *cobra.Command) {
	testscript.Main(m, map[string]func(){"glush": func() {
		root := &cobra.Command{Use: "glush"}
		for _, command := range commands {
			root.AddCommand(command())
		}
		os.Exit(cli.Execute(root, os.Args[1:]))
	}})
}

// Run runs the scripts in testdata. Beside testscript's commands they have
//
//	status N PROGRAM ARG...   run a program, which must exit with status N
//	bytes FILE STRING...      write a file from strings with Go's escapes
//
// and the conditions [root] and [oracle:PROGRAM], which is like [exec:PROGRAM] but
// fails in CI if the program is missing.
func Run(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Condition: func(name string) (bool, error) {
			if program, ok := strings.CutPrefix(name, "oracle:"); ok {
				_, found, err := oracle.Find(program)
				return found, err
			}
			if name != "root" {
				return false, errors.New("unknown condition " + name)
			}
			return os.Geteuid() == 0, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "bytes": writeBytes},
	})
}

func status(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARG...")
	}
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

func writeBytes(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 1 {
		ts.Fatalf("usage: bytes FILE STRING...")
	}
	var data []byte
	for _, text := range args[1:] {
		for text != "" {
			r, multibyte, rest, err := strconv.UnquoteChar(text, 0)
			ts.Check(err)
			if text = rest; multibyte {
				data = append(data, string(r)...)
			} else {
				data = append(data, byte(r))
			}
		}
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o666))
}
