package output

import (
	"fmt"
	"os"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/advice"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/console"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/load"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/words"
)

// checkVariables refuses to replace a file of variables that holds more than an earlier result.
// Its only variable may have another name if the call reads the file as a whole, and so rewrites it.
func checkVariables(c call.Call) error {
	isInput := false
	for _, operand := range c.Files() {
		_, variable := files.SplitOperand(operand)
		if !isOutput(c, operand) {
			continue
		}
		isInput = true
		if variable != "" {
			return options.Usagef("-o %s would replace the whole file, not only %s%s; write the result to another", c.Output, operand, lostIn(c.Output))
		}
	}
	names, err := files.Variables(c.Output)
	if err != nil {
		return fmt.Errorf("-o %s would replace a file whose variables cannot be listed (%w); remove it, or write the result to another",
			c.Output, advice.WithoutPath(err))
	}
	if lost := lostIn(c.Output); lost != "" && !(isInput && len(names) == 1) {
		return options.Usagef("-o %s would replace the whole file%s; write the result to another", c.Output, lost)
	}
	return nil
}

// lostIn returns a clause that names the variables of a file other than the result, or "".
func lostIn(path string) string {
	names, _ := files.Variables(path) // a file that cannot be listed is refused too
	var lost words.Tally
	for _, name := range names {
		if name != format.Written {
			lost.Add(func() string { return lex.Excerpt(name) })
		}
	}
	if lost.Count == 0 {
		return ""
	}
	return fmt.Sprintf(", and lose %v", lost)
}

// CheckInputs refuses to replace an input of which only some columns were read.
func CheckInputs(c call.Call, inputs []load.Input) error {
	for _, in := range inputs {
		r := in.Content()
		if r.Unread == 0 || toStdout(c.Output) || !isOutput(c, in.Path) {
			continue
		}
		var read words.Tally
		for _, name := range r.Names {
			read.Add(func() string { return lex.Excerpt(name) })
		}
		others := "that the call does not read"
		if read.Count > 0 {
			others = "other than " + read.String()
		}
		return options.Usagef("-o %s would replace the input, and lose its %s %s; write the result to another file",
			c.Output, lex.Plural(r.Unread, "column"), others)
	}
	return nil
}

// isOutput reports whether an operand is the regular file that the call writes, by whatever name.
func isOutput(c call.Call, operand string) bool {
	path, _ := files.SplitOperand(operand)
	input, _ := os.Stat(path) // nil if there is none, and reading it reports that
	if path == "-" {
		input = console.Stat(c.Stdin)
	}
	old, err := os.Stat(c.Output)
	return err == nil && input != nil && old.Mode().IsRegular() && os.SameFile(input, old)
}
