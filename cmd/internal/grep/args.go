package grep

import (
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"github.com/glush/glush/cmd/internal/cli"
)

// An argParser sets flags by the rules of GNU grep, which differ from pflag's:
// -NUM is a flag, a long name may be abbreviated, and -e=x has the value "=x".
type argParser struct {
	flags *pflag.FlagSet
	args  []string
}

// ParseArgs sets the flags among args, and returns the operands.
func ParseArgs(flags *pflag.FlagSet, args []string) (operands []string, err error) {
	p := argParser{flags, args}
	for len(p.args) > 0 && err == nil {
		switch arg := p.shift(); {
		case arg == "--":
			return append(operands, p.args...), nil
		case strings.HasPrefix(arg, "--"):
			err = p.long(arg[2:])
		case len(arg) > 1 && arg[0] == '-':
			err = p.bundle(arg[1:])
		default:
			operands = append(operands, arg)
		}
	}
	return operands, err
}

func (p *argParser) shift() string {
	arg := p.args[0]
	p.args = p.args[1:]
	return arg
}

func (p *argParser) long(arg string) error {
	name, value, hasValue := strings.Cut(arg, "=")
	flag, err := p.lookUp(name)
	switch {
	case err != nil:
		return err
	case hasValue && cli.IsSwitch(flag):
		return cli.Usagef("option --%s takes no value", flag.Name)
	case hasValue:
		return set(flag, value)
	case flag.NoOptDefVal != "":
		return set(flag, flag.NoOptDefVal)
	}
	return p.setFromNext(flag, "--"+flag.Name)
}

// lookUp finds the flag that has a name, or the only one that starts with it.
func (p *argParser) lookUp(name string) (*pflag.Flag, error) {
	switch name {
	case "colour":
		name = "color"
	case "silent":
		name = "quiet"
	}
	if flag := p.flags.Lookup(name); flag != nil {
		return flag, nil
	}
	var names []string
	p.flags.VisitAll(func(flag *pflag.Flag) {
		if strings.HasPrefix(flag.Name, name) {
			names = append(names, flag.Name)
		}
	})
	switch len(names) {
	case 0:
		return nil, cli.Usagef("unknown option --%s", name)
	case 1:
		return p.flags.Lookup(names[0]), nil
	}
	return nil, cli.Usagef("option --%s is ambiguous: --%s", name, strings.Join(names, ", --"))
}

func (p *argParser) bundle(letters string) (err error) {
	for letters != "" && err == nil {
		if rest := strings.TrimLeft(letters, "0123456789"); rest != letters {
			err = set(p.flags.Lookup("context"), letters[:len(letters)-len(rest)])
			letters = rest
			continue
		}
		flag := p.flags.ShorthandLookup(letters[:1])
		if flag == nil {
			letter, _ := utf8.DecodeRuneInString(letters)
			return cli.Usagef("unknown option -%c (put -e before a pattern that starts with a dash)", letter)
		}
		switch letters = letters[1:]; {
		case cli.IsSwitch(flag):
			err = set(flag, flag.NoOptDefVal)
		case letters != "":
			return set(flag, letters)
		default:
			return p.setFromNext(flag, "-"+flag.Shorthand)
		}
	}
	return err
}

func (p *argParser) setFromNext(flag *pflag.Flag, spelling string) error {
	if len(p.args) == 0 {
		return cli.Usagef("option %s needs a value", spelling)
	}
	return set(flag, p.shift())
}

func set(flag *pflag.Flag, value string) error {
	flag.Changed = true
	if err := flag.Value.Set(value); err != nil {
		return cli.Usagef("invalid value %q for --%s: %v", value, flag.Name, err)
	}
	return nil
}
