package main

import (
	"cmp"
	"runtime"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/stiefel"
)

// parse reads the arguments, among which the flags may come anywhere.
func (c *call) parse(args []string) error {
	c.given, c.metric.Beta, c.solver.Workers = map[string]bool{}, stiefel.Canonical, runtime.GOMAXPROCS(0)
	for literal := false; len(args) > 0; {
		arg := args[0]
		args = args[1:]
		var err error
		switch {
		case arg == "--" && !literal:
			literal = true
		case !literal && len(arg) > 1 && arg[0] == '-' && arg[1] != ':':
			args, err = c.parseFlag(arg, args)
		case c.command != nil:
			c.operands = append(c.operands, arg)
		default:
			err = c.parseCommand(arg)
		}
		if err != nil {
			return err
		}
	}
	if c.help || c.version {
		return nil
	}
	return c.check()
}

func (c *call) parseCommand(name string) error {
	var names []string
	for i := range commands {
		if names = append(names, commands[i].name); name == commands[i].name {
			c.command = &commands[i]
			return nil
		}
	}
	switch name {
	case "help":
		c.help = true
	case "version":
		c.version = true
	default:
		return usagef("there is no command %q%s", name, suggest(name, "", names))
	}
	return nil
}

// parseFlag sets the flag arg, and returns the arguments after its value.
func (c *call) parseFlag(arg string, rest []string) ([]string, error) {
	spelled, value, hasValue := strings.Cut(arg, "=")
	name := strings.TrimPrefix(spelled[1:], "-")
	name = cmp.Or(shortFlags[name], name)
	i := slices.IndexFunc(flags, func(f flag) bool { return f.name == name })
	if i < 0 {
		var names []string
		for _, f := range flags {
			names = append(names, f.name)
		}
		return nil, usagef("there is no flag %s%s", spelled, suggest(name, "--", names))
	}
	f := flags[i]
	if f.placeholder == "" && hasValue {
		return nil, usagef("%s takes no value", spelled)
	}
	if f.placeholder != "" && !hasValue && len(rest) > 0 && !strings.HasPrefix(rest[0], "--") {
		value, rest = rest[0], rest[1:]
	}
	if f.placeholder != "" && value == "" {
		return nil, usagef("%s needs a value: %s %s", spelled, spelled, f.placeholder)
	}
	if err := f.set(&c.settings, value); err != nil {
		return nil, usagef("%s is %q; it must be %v", spelled, value, err)
	}
	c.given[f.name] = true
	return rest, nil
}

// suggest names the candidate that starts most like a mistyped word, if any does.
func suggest(word, prefix string, candidates []string) string {
	advice, longest := "", 2
	for _, candidate := range candidates {
		n := 0
		for n < min(len(word), len(candidate)) && word[n] == candidate[n] {
			n++
		}
		if n > longest {
			advice, longest = "; did you mean "+prefix+candidate+"?", n
		}
	}
	return advice
}
