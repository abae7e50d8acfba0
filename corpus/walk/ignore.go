package walk

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/glush/glush/corpus"
)

// An ignoreRule is a line of a .gitignore file.
type ignoreRule struct {
	glob
	negated  bool
	dirOnly  bool
	anchored bool // matches the path from the file's directory, not just the name
}

// An ignoreFile takes precedence over its outer ones.
type ignoreFile struct {
	rules []ignoreRule
	base  int // length of the scope path of its directory
	outer *ignoreFile
}

// An ignoreScope holds the rules for the entries of one directory.
type ignoreScope struct {
	path  string // from the top of the work tree: empty, or ending in a slash
	files *ignoreFile
}

func (s ignoreScope) ignores(name string, isDir bool) bool {
	path := s.path + name
	for f := s.files; f != nil; f = f.outer {
		for i := len(f.rules) - 1; i >= 0; i-- {
			rule, subject := &f.rules[i], name
			if rule.anchored {
				subject = path[f.base:]
			}
			if (isDir || !rule.dirOnly) && rule.matches(subject) {
				return !rule.negated
			}
		}
	}
	return false
}

func parseIgnores(text string) []ignoreRule {
	var rules []ignoreRule
	for line := range strings.Lines(text) {
		line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
		if strings.HasPrefix(line, "#") {
			continue
		}
		// Trailing spaces go, except one that is escaped.
		end := len(strings.TrimRight(line, " "))
		if backslashes := end - len(strings.TrimRight(line[:end], `\`)); backslashes%2 == 1 {
			end = min(end+1, len(line))
		}
		var rule ignoreRule
		line, rule.negated = strings.CutPrefix(line[:end], "!")
		line, rule.dirOnly = strings.CutSuffix(line, "/")
		rule.anchored = strings.Contains(line, "/")
		var ok bool
		if rule.glob, ok = compileGlob(strings.TrimPrefix(line, "/")); ok && line != "" {
			rules = append(rules, rule)
		}
	}
	return rules
}

// loadIgnores sets the scope of d, which holds entries.
func (d *directory) loadIgnores(entries []fs.DirEntry) {
	holds := func(name string) bool {
		return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == name })
	}
	switch {
	case holds(".git"):
		d.enterRepository(d.path)
	case d.parent != nil:
		d.scope = ignoreScope{d.parent.scope.path + d.name + "/", d.parent.scope.files}
	default:
		d.loadOuterIgnores()
	}
	if holds(".gitignore") {
		d.addIgnores(d.prefix + ".gitignore")
	}
}

// loadOuterIgnores gathers the rules from the top of the work tree down to an
// operand, if that is inside one.
func (d *directory) loadOuterIgnores() {
	top, err := filepath.Abs(d.path)
	if err == nil {
		top, err = filepath.EvalSymlinks(top)
	}
	if err != nil {
		d.fail(d.path, err)
		return
	}
	var names []string
	for {
		if _, err := os.Lstat(filepath.Join(top, ".git")); err == nil {
			break
		}
		if filepath.Dir(top) == top {
			return
		}
		names, top = append(names, filepath.Base(top)), filepath.Dir(top)
	}
	d.enterRepository(top)
	for _, name := range slices.Backward(names) {
		d.addIgnores(filepath.Join(top, ".gitignore"))
		top = filepath.Join(top, name)
		d.scope.path += name + "/"
	}
}

// enterRepository starts afresh with the rules that a repository keeps outside
// its work tree.
func (d *directory) enterRepository(top string) {
	d.scope = ignoreScope{}
	gitDir := commonDir(top)
	if path := excludesFile(top, gitDir); path != "" {
		d.addIgnores(path)
	}
	d.addIgnores(filepath.Join(gitDir, "info", "exclude"))
}

func (d *directory) addIgnores(path string) {
	text, err := readText(path)
	if err != nil {
		d.fail(path, err)
	} else if rules := parseIgnores(text); len(rules) > 0 {
		d.scope.files = &ignoreFile{rules, len(d.scope.path), d.scope.files}
	}
}

// readText returns the content of a regular file, and nothing if there is none.
func readText(path string) (string, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || err == nil && !info.Mode().IsRegular() {
		return "", nil
	}
	src, err := corpus.Open(path, corpus.Options{Threads: 1})
	if err != nil {
		return "", err
	}
	defer src.Close()
	text, err := io.ReadAll(src)
	return string(text), err
}
