//go:build !purego && go1.28

package kernel

import "syscall"

func environment() []string { return syscall.Environ() }
