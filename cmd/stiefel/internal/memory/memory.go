// Package memory tells how much more memory the process may take. Go cannot
// recover from an allocation that fails, so large work has to ask first.
package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Unlimited is the room where no limit is known.
const Unlimited = math.MaxInt64

// arena is the step in which the Go runtime takes address space. It briefly
// takes one more, to align the rest.
const arena = 64 << 20

// Room returns the bytes that the process may still take. Limits are known on Linux alone.
func Room() int64 {
	if runtime.GOOS != "linux" {
		return Unlimited
	}
	return own().room(os.DirFS("/"))
}

var own = sync.OnceValue(func() limits { return readLimits(os.DirFS("/")) })

// limits are in bytes.
type limits struct {
	resident int64 // of the container, or else of the machine with its swap
	mapped   int64 // ulimit -v
	data     int64 // ulimit -d
}

func readLimits(root fs.FS) limits {
	own, machine := read(root, "proc/self/limits"), read(root, "proc/meminfo")
	l := limits{
		resident: containerLimit(root),
		mapped:   number(own, "Max address space", Unlimited),
		data:     number(own, "Max data size", Unlimited),
	}
	if total := number(machine, "MemTotal:", 0); total > 0 {
		l.resident = min(l.resident, (total+number(machine, "SwapTotal:", 0))<<10)
	}
	return l
}

// room is the least of the limits, each less what the process has used of it.
func (l limits) room(root fs.FS) int64 {
	status, room := read(root, "proc/self/status"), int64(Unlimited)
	within := func(limit int64, used string, margin int64) {
		if limit != Unlimited {
			room = min(room, limit-number(status, used, 0)<<10-margin)
		}
	}
	within(l.resident, "VmRSS:", 0)
	within(l.mapped, "VmSize:", 2*arena)
	within(l.data, "VmData:", arena/4)
	return max(room, 0)
}

// containerLimit returns the least limit of the process's control groups, of
// either version, and of those above them. A container sees its own group at the
// top of the tree, whatever path it is told.
func containerLimit(root fs.FS) int64 {
	least := int64(Unlimited)
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		top, file := "sys/fs/cgroup", "memory.max"
		if slices.Contains(strings.Split(controllers, ","), "memory") {
			top, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if controllers != "" {
			continue
		}
		for group = path.Clean("/" + group); ; group = path.Dir(group) {
			if least = min(least, number(read(root, path.Join(top, group, file)), "", Unlimited)); group == "/" {
				break
			}
		}
	}
	return least
}

// read returns the content of a file, or nothing if there is no such file.
func read(root fs.FS, name string) string {
	content, _ := fs.ReadFile(root, name)
	return string(content)
}

// number returns the word after the label. Where that is missing or no number,
// such as "max" or "unlimited", it returns otherwise.
func number(text, label string, otherwise int64) int64 {
	_, rest, _ := strings.Cut(text, label)
	rest, _, _ = strings.Cut(rest, "\n")
	word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	if n, err := strconv.ParseInt(word, 10, 64); err == nil {
		return n
	}
	return otherwise
}
