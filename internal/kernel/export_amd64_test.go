//go:build !purego

package kernel

var LongVector, Watcher = &longVector, &watcher
