package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// sectionKey, followed by the place of a flag in its command, is the annotation
// that names the section which starts there. Annotating every flag would slow the
// start of each run.
const sectionKey = "section at "

// Section adds to cmd the flags that define declares. The help lists them in that
// order, under title.
func Section(cmd *cobra.Command, title string, define func(flags *pflag.FlagSet)) {
	flags := cmd.Flags()
	flags.SortFlags = false
	if cmd.Annotations == nil {
		cmd.Annotations = map[string]string{}
	}
	start := func(title string) {
		place := 0
		flags.VisitAll(func(*pflag.Flag) { place++ })
		cmd.Annotations[sectionKey+strconv.Itoa(place)] = title
	}
	start(title)
	define(flags)
	start("")
}

// newHelpCommand stands in for cobra's, which succeeds on an unknown name.
func newHelpCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "help [COMMAND]",
		Short: "Print the help of a command",
		ValidArgsFunction: func(cmd *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
			for _, sub := range cmd.Root().Commands() {
				if len(args) == 0 && sub.IsAvailableCommand() {
					names = append(names, sub.Name())
				}
			}
			return names, cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			topic, _, err := cmd.Root().Find(args)
			if err != nil {
				return errors.New(strings.TrimSpace(err.Error()))
			}
			topic.InitDefaultHelpFlag()
			return help(topic)
		},
	}
}

// help prints a command's help. Cobra also calls for it when a command that only
// holds others is given a name that it lacks.
func help(cmd *cobra.Command) error {
	if flags := cmd.Flags(); !cmd.Runnable() && flags.NArg() > 0 && !flags.Changed("help") {
		return Usagef("unknown command %q for %q", flags.Arg(0), cmd.CommandPath())
	}
	console := NewConsole(cmd)
	writeHelp(console, cmd)
	return console.Close(true, nil)
}

// writeHelp puts the examples first.
func writeHelp(w io.Writer, cmd *cobra.Command) {
	fmt.Fprintln(w, cmd.Short)
	paragraph := func(title, body string) {
		if body = strings.Trim(body, "\n"); body != "" {
			fmt.Fprintf(w, "\n%s%s\n", title, body)
		}
	}
	paragraph("Examples:\n", cmd.Example)
	cmd.DisableFlagsInUseLine = true
	if cmd.HasAvailableSubCommands() && !strings.Contains(cmd.Use, " ") {
		paragraph("Usage:\n", "  "+cmd.CommandPath()+" COMMAND [ARGUMENT]...")
	} else {
		paragraph("Usage:\n", "  "+cmd.UseLine())
	}
	paragraph("", cmd.Long)
	var commands strings.Builder
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			fmt.Fprintf(&commands, "  %-*s %s\n", sub.NamePadding(), sub.Name(), sub.Short)
		}
	}
	paragraph("Commands:\n", commands.String())
	listFlags(w, cmd)
}

// listFlags prints the flags by section, with those that have none last.
func listFlags(w io.Writer, cmd *cobra.Command) {
	var titles []string
	sections := map[string][]*pflag.Flag{}
	cmd.InheritedFlags() // merges them into Flags
	title, place := "", 0
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if next, starts := cmd.Annotations[sectionKey+strconv.Itoa(place)]; starts {
			title = next
		}
		place++
		if f.Hidden {
			return
		}
		if title != "" && sections[title] == nil {
			titles = append(titles, title)
		}
		sections[title] = append(sections[title], f)
	})
	for _, title := range titles {
		listSection(w, title, sections[title])
	}
	if len(titles) > 0 {
		listSection(w, "Other", sections[""])
	} else {
		listSection(w, "Options", sections[""])
	}
}

func listSection(w io.Writer, title string, flags []*pflag.Flag) {
	if len(flags) == 0 {
		return
	}
	fmt.Fprintf(w, "\n%s:\n", title)
	for _, f := range flags {
		spelling := "    --" + f.Name
		if f.Shorthand != "" {
			spelling = "-" + f.Shorthand + ", --" + f.Name
		}
		value, usage := pflag.UnquoteUsage(f)
		switch {
		case IsSwitch(f):
		case f.NoOptDefVal != "":
			spelling += "[=" + value + "]"
		default:
			spelling += " " + value
		}
		if !slices.Contains([]string{"", "0", "false", "[]"}, f.DefValue) {
			usage += " (default " + f.DefValue + ")"
		}
		fmt.Fprintf(w, "  %-28s %s\n", spelling, usage)
	}
}
