//go:build !purego && !go1.28

package kernel

import _ "unsafe" // for go:linkname

// environment is what the runtime exports for package syscall, which would add
// 28 KB to a program. Go does not promise to keep it, so only the toolchains that
// are known to have it get this file.
//
//go:linkname environment syscall.runtime_envs
func environment() []string
