//go:build !purego

package kernel_test

import (
	"fmt"
	"os"
	"os/exec"
	"testing"

	"github.com/orthoframe/orthoframe/internal/kernel"
)

// GODEBUG counts only at start-up, so the test runs itself once for each value.
func TestGODEBUG(t *testing.T) {
	const child = "KERNEL_TEST_PRINT_SET"
	if os.Getenv(child) != "" {
		fmt.Println(int(kernel.Active()))
		return
	}
	chosen := func(settings string) (set kernel.Set) {
		command := exec.Command(os.Args[0], "-test.run=^TestGODEBUG$")
		command.Env = append(os.Environ(), child+"=1", "GODEBUG="+settings, "GORACE=atexit_sleep_ms=0")
		out, err := command.Output()
		if err == nil {
			_, err = fmt.Sscan(string(out), &set)
		}
		if err != nil {
			t.Fatalf("GODEBUG=%s: %v", settings, err)
		}
		return set
	}
	best := chosen("")
	for settings, limit := range map[string]kernel.Set{
		"cpu.all=off":                                   kernel.Portable,
		"cpu.avx=off":                                   kernel.Portable,
		"cpu.avx2=off":                                  kernel.Portable,
		"gctrace=0,,cpu.fma=off":                        kernel.Portable,
		"cpu.avx512f=off":                               kernel.AVX2,
		"cpu.avx512dq=off":                              kernel.AVX2,
		"cpu.aes=off,xcpu.avx=off":                      kernel.AVX512,
		"cpu.avx2=off,cpu.avx2=on":                      kernel.AVX512,
		"cpu.avx2=off,cpu.all=on":                       kernel.AVX512,
		"cpu.avx2=on,cpu.all=off":                       kernel.Portable,
		"cpu.avx2=0,cpu.fma":                            kernel.AVX512,
		"cpu.avx2=off,cpu.avx2=please":                  kernel.Portable,
		"cpu.all=off,cpu.avx=on,cpu.avx2=on,cpu.fma=on": kernel.AVX2,
	} {
		if got, want := chosen(settings), min(best, limit); got != want {
			t.Errorf("GODEBUG=%s: the set is %v, want %v", settings, got, want)
		}
	}
}
