// Package fuzz holds the native fuzz targets. Each demands a right answer,
// which it checks, or an error that the input justifies: never a panic, a hang
// or a NaN.
//
// The seeds run with go test. To search for new inputs, name one target:
//
//	go test ./fuzz -run '^$' -fuzz FuzzExpm -fuzztime 2m
package fuzz
