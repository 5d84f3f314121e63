//go:build !unix

package files

import (
	"io/fs"
	"os"
	"runtime"
	"syscall"
)

var (
	// WebAssembly has no signals.
	interrupts  = map[string][]os.Signal{"windows": {os.Interrupt, syscall.SIGTERM}}[runtime.GOOS]
	errReadOnly = fs.ErrPermission
)

// dieOf ends the process with the status that Windows gives for Ctrl-C, 0xC000013A.
func dieOf(os.Signal) { os.Exit(-0x3ffffec6) }

// keepOwner does nothing, as a file here has no owner that Go can set.
func keepOwner(*os.File, fs.FileInfo) {}
