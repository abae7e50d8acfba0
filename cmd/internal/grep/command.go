// Package grep is the command glush grep.
//
// It turns the command line into a searcher and a printer (settings.go), and runs them
// on the files of a walk (search.go, file.go). Files are searched side by side, and so
// are the blocks of a large one, but the output is always that of one thread (output.go).
package grep

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/grep/printer"
	"github.com/glush/glush/cmd/internal/grep/searcher"
	"github.com/glush/glush/cmd/internal/pattern"
	"github.com/glush/glush/corpus/walk"
)

// options is the command line.
type options struct {
	common   cli.Common
	patterns pattern.Flags
	walk     walk.Options
	search   searcher.Config
	print    printer.Options

	recursive    bool
	noMessages   bool
	lineBuffered bool

	list         printer.Report // MatchingFiles or OtherFiles, if given
	count, quiet bool

	withName *bool // nil: if there may be several files
	label    string
	color    colorWhen

	before, after, bothSides *int64 // nil if not given

	help, version bool
}

// NewCommand returns the command.
func NewCommand() *cobra.Command { return newCommand(0) }

func newCommand(blockSize int) *cobra.Command {
	o := &options{
		search: searcher.Config{MaxCount: searcher.NoLimit, MaxLine: 1 << 30, BlockSize: blockSize},
		print:  printer.Options{GroupSeparator: new("--")},
	}
	cmd := &cobra.Command{
		Use:   "grep [OPTION]... PATTERN [PATH]...",
		Short: "Print the lines that match a pattern",
		Example: `  glush grep -n 'time(d )?out' server.log             # lines, with their numbers
  glush grep -C2 error --and disk --not retry logs/   # two words but not a third, with context
  glush grep -iw --gitignore todo .                   # a source tree, as git sees it
  glush grep -c -F -f ids.txt dump.json.zst           # many strings in a compressed file
  glush grep -o --replace '$1' 'user=(\w+)' app.log   # one group of each match
  tail -f app.log | glush grep --color WARN           # lines as they arrive`,
		Long: `Patterns are in Go/RE2 syntax unless -E, -F or -G is given. Directories are searched
recursively, and compressed and UTF-16 files are decoded. With no PATH, or with -, the input
is standard input; with -r and no PATH, it is the current directory. The exit status is 0 if
a line was selected, 1 if none was, and 2 after an error.`,
		DisableFlagParsing: true, // ParseArgs knows GNU's rules
		RunE: func(cmd *cobra.Command, args []string) error {
			operands, err := ParseArgs(cmd.Flags(), args)
			switch {
			case err != nil:
				return err
			case o.help:
				return cmd.Help()
			case o.version:
				_, err := fmt.Fprintln(cmd.OutOrStdout(), "glush version", cli.Version())
				return err
			}
			o.search.MaxLineGiven = cmd.Flags().Changed("max-line-length")
			return run(cmd, o, operands)
		},
	}
	cli.Section(cmd, "Patterns", o.patternFlags)
	cli.Section(cmd, "What to print", o.reportFlags)
	cli.Section(cmd, "How to print a line", o.lineFlags)
	cli.Section(cmd, "Context", o.contextFlags)
	cli.Section(cmd, "Files", func(flags *pflag.FlagSet) { o.fileFlags(flags, cmd) })
	cli.Section(cmd, "Running", o.runFlags)
	return cmd
}

func (o *options) patternFlags(flags *pflag.FlagSet) {
	o.patterns.AddFlags(flags)
	flags.BoolVarP(&o.search.Invert, "invert-match", "v", false, "select the other lines")
	flags.BoolVar(&o.patterns.Options.Multiline, "multiline", false, "let matches span lines")
	flags.BoolVarP(&o.patterns.Options.NullData, "null-data", "z", false, "lines end in NUL, in input and output")
}

func (o *options) reportFlags(flags *pflag.FlagSet) {
	flags.BoolVarP(&o.count, "count", "c", false, "only the number of selected lines in each file")
	cli.Switch(flags, "files-with-matches", "l", "only the names of files with a selected line", func() { o.list = printer.MatchingFiles })
	cli.Switch(flags, "files-without-match", "L", "only the names of files with none", func() { o.list = printer.OtherFiles })
	flags.BoolVarP(&o.quiet, "quiet", "q", false, "nothing; stop at the first selected line")
	flags.BoolVarP(&o.print.OnlyMatching, "only-matching", "o", false, "only the matches, one a line")
	flags.FuncP("max-count", "m", "at most `N` selected lines of each file", func(value string) (err error) {
		o.search.MaxCount, err = parseCount(value)
		if o.search.MaxCount < 0 {
			o.search.MaxCount = searcher.NoLimit
		}
		return err
	})
	flags.Func("replace", "`TEXT` in place of each match; $1 and ${name} are its groups", func(value string) error {
		o.search.Replacement = append([]byte{}, value...)
		return nil
	})
	flags.BoolVar(&o.print.JSON, "json", false, "JSON Lines, in ripgrep's schema")
	flags.BoolVar(&o.print.Vimgrep, "vimgrep", false, "file:line:column:text for each match")
}

func (o *options) lineFlags(flags *pflag.FlagSet) {
	flags.BoolVarP(&o.print.LineNumbers, "line-number", "n", false, "with its number")
	flags.BoolVar(&o.print.Columns, "column", false, "with its number and the byte column of its first match")
	flags.BoolVarP(&o.print.ByteOffsets, "byte-offset", "b", false, "with its byte offset")
	cli.Switch(flags, "with-filename", "H", "with the file name, even if there is only one", func() { o.withName = new(true) })
	cli.Switch(flags, "no-filename", "h", "without the file name", func() { o.withName = new(false) })
	flags.StringVar(&o.label, "label", "(standard input)", "the `NAME` of standard input")
	flags.Lookup("label").DefValue = ""
	flags.BoolVarP(&o.print.NullAfterName, "null", "Z", false, "with NUL after the file name")
	flags.BoolVarP(&o.print.AlignTabs, "initial-tab", "T", false, "with its text at a tab stop")
	flags.Func("color", "in colour: `WHEN` is auto, always or never", o.color.set)
	flags.Lookup("color").NoOptDefVal = "auto"
}

func (o *options) contextFlags(flags *pflag.FlagSet) {
	length := func(target **int64) func(string) error {
		return func(value string) error {
			n, err := parseCount(value)
			if err == nil && n < 0 {
				return errors.New("want 0 or more")
			}
			*target = &n
			return err
		}
	}
	flags.FuncP("after-context", "A", "print `N` lines after each selected line", length(&o.after))
	flags.FuncP("before-context", "B", "print `N` lines before each selected line", length(&o.before))
	flags.FuncP("context", "C", "print `N` lines on both sides; also written -N", length(&o.bothSides))
	flags.Func("group-separator", "print `TEXT` between groups, in place of --", func(value string) error {
		o.print.GroupSeparator = &value
		return nil
	})
	cli.Switch(flags, "no-group-separator", "", "print nothing between groups", func() { o.print.GroupSeparator = nil })
}

func (o *options) fileFlags(flags *pflag.FlagSet, cmd *cobra.Command) {
	w := &o.walk
	recurse := func() { o.recursive, w.Directories = true, walk.Default }
	cli.Switch(flags, "recursive", "r", "with no PATH, search the current directory", recurse)
	cli.Switch(flags, "dereference-recursive", "R", "the same, and follow symbolic links in directories", func() {
		recurse()
		w.FollowLinks = true
	})
	flags.BoolVar(&w.GitIgnore, "gitignore", false, "skip hidden files and those that git ignores")
	glob := func(name, usage string, add func(string)) {
		flags.Func(name, usage, func(value string) error { add(value); return nil })
	}
	glob("include", "search only files that match `GLOB`", w.Files.Include)
	glob("exclude", "skip files that match `GLOB`", w.Files.Exclude)
	glob("exclude-dir", "skip directories that match `GLOB`", func(value string) { w.Dirs.Exclude(strings.TrimRight(value, "/")) })
	flags.Func("exclude-from", "skip files that match a glob listed in `FILE`", func(path string) error {
		globs, err := o.patterns.ReadList(path, cmd.InOrStdin())
		for _, g := range globs {
			w.Files.Exclude(g)
		}
		return err
	})
	flags.FuncP("directories", "d", "`ACTION` for a directory: recurse, skip or read", func(value string) error {
		o.recursive = value == "recurse"
		return choose(&w.Directories, value, "recurse", "read", "skip")
	})
	flags.FuncP("devices", "D", "`ACTION` for a device, FIFO or socket: skip or read", func(value string) error {
		return choose(&w.Devices, value, "", "read", "skip")
	})
	cli.Switch(flags, "text", "a", "treat binary files as text", func() { o.search.Binary = searcher.BinaryAsText })
	cli.Switch(flags, "skip-binary", "I", "treat binary files as having no match", func() { o.search.Binary = searcher.SkipBinary })
	flags.Func("binary-files", "`TYPE` is binary, text (-a) or without-match (-I)", func(value string) error {
		return choose(&o.search.Binary, value, "binary", "text", "without-match")
	})
	flags.StringVar(&o.patterns.Encoding, "encoding", "", "decode files that have no byte-order mark from `NAME`, such as latin1")
	// GNU's -U asks for what glush always does: carriage returns are kept.
	flags.BoolP("binary", "U", false, "")
	flags.Lookup("binary").Hidden = true
}

func (o *options) runFlags(flags *pflag.FlagSet) {
	o.common.AddFlags(flags)
	flags.Var(&o.search.MaxLine, "max-line-length", "hold at most `SIZE` of one line in order to print it, or of one --multiline match")
	flags.BoolVar(&o.lineBuffered, "line-buffered", false, "never hold back output")
	flags.BoolVarP(&o.noMessages, "no-messages", "s", false, "say nothing of files that cannot be read")
	flags.BoolVarP(&o.version, "version", "V", false, "print the version")
	flags.BoolVar(&o.help, "help", false, "print this help")
}

// parseCount takes a number too large to hold as the largest that is.
func parseCount(value string) (int64, error) {
	n, err := strconv.ParseInt(value, 10, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		return 0, errors.New("want a whole number")
	}
	return n, nil
}

// choose sets an enumeration from the names of its values, in order. A value that
// cannot be chosen has the empty name.
func choose[T ~uint8](target *T, value string, names ...string) error {
	for i, name := range names {
		if name == value && name != "" {
			*target = T(i)
			return nil
		}
	}
	return errors.New("want one of " + strings.TrimLeft(strings.Join(names, ", "), ", "))
}
