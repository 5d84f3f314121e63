package files

import (
	"os"
	"path/filepath"
)

// SplitOperand takes FILE:NAME apart into a path and the name of a variable,
// which is empty if there is none. FILE may be "-", for standard input.
//
// Either part may have colons of its own, so the longest path that exists wins.
// If none does, the whole operand is the path, and opening it gives the error.
func SplitOperand(operand string) (path, variable string) {
	if _, err := os.Lstat(operand); err == nil {
		return operand, ""
	}
	for i := len(operand) - 2; i >= len(filepath.VolumeName(operand)); i-- {
		if operand[i] != ':' {
			continue
		}
		if info, err := os.Stat(operand[:i]); operand[:i] == "-" || err == nil && !info.IsDir() {
			return operand[:i], operand[i+1:]
		}
	}
	return operand, ""
}
