// Package layout_test holds the library to the rules that keep it small and portable.
package layout_test

import (
	"go/build"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/orthoframe/orthoframe/"

// layers are the public packages. Each may import only those before it.
var layers = []string{"mat", "schur", "skew", "stiefel"}

// visit calls f on a package and on all that it imports from the module.
func visit(t *testing.T, arch string, tags []string, path string, f func(path string, p *build.Package)) {
	context := build.Default
	context.GOOS, context.GOARCH, context.BuildTags = "linux", arch, tags
	for queue, i := []string{path}, 0; i < len(queue); i++ {
		p, err := context.ImportDir("../../"+queue[i], 0)
		if err != nil {
			t.Fatal(err)
		}
		f(queue[i], p)
		for _, name := range p.Imports {
			if local, ok := strings.CutPrefix(name, module); ok && !slices.Contains(queue, local) {
				queue = append(queue, local)
			}
		}
	}
}

func TestImports(t *testing.T) {
	for i, layer := range layers {
		visit(t, "amd64", nil, layer, func(path string, p *build.Package) {
			if slices.Index(layers, path) > i {
				t.Errorf("%s depends on %s", layer, path)
			}
			for _, name := range p.Imports {
				if slices.Contains([]string{"C", "fmt", "os", "reflect"}, name) || name == "unsafe" && path != "internal/kernel" {
					t.Errorf("%s imports %s", path, name)
				}
			}
		})
	}
}

func TestOnlyTheVectorBuildsHaveAssemblyOrUnsafe(t *testing.T) {
	for _, arch := range []string{"amd64", "arm64", "386", "riscv64", "wasm"} {
		for _, tags := range [][]string{nil, {"purego"}} {
			found := false
			visit(t, arch, tags, "stiefel", func(_ string, p *build.Package) {
				found = found || len(p.SFiles) > 0 || slices.Contains(p.Imports, "unsafe")
			})
			vectors := arch == "amd64" || arch == "arm64" || arch == "wasm" && slices.Contains(build.Default.ReleaseTags, "go1.27")
			if want := tags == nil && vectors; found != want {
				t.Errorf("%s with tags %v: assembly or unsafe is %v, want %v", arch, tags, found, want)
			}
		}
	}
}
