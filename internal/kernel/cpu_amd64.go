//go:build !purego

package kernel

import "syscall"

// Available lists the sets that this build can run on this CPU, slowest first,
// less those that GODEBUG turns off.
func Available() []Set {
	const (
		fmaXsaveAVX = 1<<12 | 1<<27 | 1<<28 // leaf 1, ECX
		avx2        = 1 << 5                // leaf 7, EBX
		avx512      = 1<<16 | 1<<17         // leaf 7, EBX: F and DQ
		ymmState    = 0x06                  // XCR0: registers that the system saves
		zmmState    = 0xe6
	)
	sets := []Set{Portable}
	leaves, _, _ := cpuid(0)
	if _, _, basic := cpuid(1); leaves < 7 || basic&fmaXsaveAVX != fmaXsaveAVX {
		return sets
	}
	_, extended, _ := cpuid(7)
	saved, settings := xgetbv(), godebug()
	if extended&avx2 != 0 && saved&ymmState == ymmState && allowed(settings, "cpu.avx", "cpu.avx2", "cpu.fma") {
		sets = append(sets, AVX2)
		if extended&avx512 == avx512 && saved&zmmState == zmmState && allowed(settings, "cpu.avx512f", "cpu.avx512dq") {
			sets = append(sets, AVX512)
		}
	}
	return sets
}

func godebug() string {
	for _, variable := range syscall.Environ() {
		if name, value := cut(variable, '='); name == "GODEBUG" {
			return value
		}
	}
	return ""
}

// allowed reports whether the settings leave all the features on. As in the
// runtime, the last "on" or "off" for a feature or for cpu.all decides.
func allowed(settings string, features ...string) bool {
	for _, feature := range features {
		on := true
		for setting, rest := cut(settings, ','); setting != "" || rest != ""; setting, rest = cut(rest, ',') {
			if name, value := cut(setting, '='); name == feature || name == "cpu.all" {
				on = value == "on" || on && value != "off"
			}
		}
		if !on {
			return false
		}
	}
	return true
}

// cut is strings.Cut for a byte, without that package's imports.
func cut(s string, separator byte) (before, after string) {
	for i := range len(s) {
		if s[i] == separator {
			return s[:i], s[i+1:]
		}
	}
	return s, ""
}
