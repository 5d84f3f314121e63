//go:build purego || !(amd64 || arm64 || (wasm && go1.27))

package kernel

// Available lists the sets that this build can run on this CPU, slowest first.
func Available() []Set { return []Set{Portable} }

func multiply[T Float](p *Product[T]) { multiplyPortable(p) }
