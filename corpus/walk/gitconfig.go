package walk

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
)

// Git treats its own files as empty when it cannot read them, and so does this file.

// commonDir returns the directory that holds the configuration of the repository
// whose work tree is top. In a submodule or a linked work tree, .git points to it.
func commonDir(top string) string {
	dir := filepath.Join(top, ".git")
	link, _ := readText(dir)
	if target, ok := strings.CutPrefix(link, "gitdir:"); ok {
		dir = resolve(top, strings.TrimSpace(target))
	}
	common, _ := readText(filepath.Join(dir, "commondir"))
	return resolve(dir, strings.TrimSpace(common))
}

func resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

// excludesFile returns the path of the user's own ignore file, or "".
func excludesFile(top, gitDir string) string {
	home, _ := os.UserHomeDir()
	userDir := filepath.Join(cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home, ".config")), "git")
	configs := []string{filepath.Join(userDir, "config"), filepath.Join(home, ".gitconfig")}
	if global := os.Getenv("GIT_CONFIG_GLOBAL"); global != "" {
		configs = []string{global}
	}
	path := filepath.Join(userDir, "ignore")
	for _, config := range append(configs, filepath.Join(gitDir, "config")) {
		text, _ := readText(config)
		if value, ok := excludesSetting(text); ok {
			path = value
		}
	}
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		return filepath.Join(home, rest)
	}
	if path == "" {
		return ""
	}
	return resolve(top, path)
}

// excludesSetting returns the last value of core.excludesFile in a configuration.
func excludesSetting(config string) (value string, ok bool) {
	section := ""
	for line := range strings.Lines(config) {
		if header, opens := strings.CutPrefix(strings.TrimSpace(line), "["); opens {
			section, line, _ = strings.Cut(header, "]")
		}
		key, text, _ := strings.Cut(line, "=")
		if !strings.EqualFold(section, "core") || !strings.EqualFold(strings.TrimSpace(key), "excludesFile") {
			continue
		}
		if quoted, isQuoted := strings.CutPrefix(strings.TrimSpace(text), `"`); isQuoted {
			text, _, _ = strings.Cut(quoted, `"`)
		} else if comment := strings.IndexAny(text, "#;"); comment >= 0 {
			text = text[:comment]
		}
		value, ok = strings.ReplaceAll(strings.TrimSpace(text), `\\`, `\`), true
	}
	return value, ok
}
