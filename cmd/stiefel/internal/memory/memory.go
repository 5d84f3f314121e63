// Package memory tells how much more memory the process may take. Go cannot
// recover from an allocation that fails, so large work has to ask first.
package memory

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"reflect"
	"runtime"
	"strconv"
	"strings"
	"sync"
)

// Unlimited is the room where no limit is known.
const Unlimited = math.MaxInt64

// arena is the step in which the Go runtime takes address space.
const arena = 64 << 20

// Room returns the bytes that the process may still take. Limits are known on Linux alone.
func Room() int64 {
	if runtime.GOOS != "linux" {
		return Unlimited
	}
	return own().room(os.DirFS("/"), uint64(reflect.ValueOf(onHeap()).Pointer()))
}

// onHeap tells the address of the heap.
var onHeap = sync.OnceValue(func() *int { return new(int) })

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
// heap is an address within the heap.
func (l limits) room(root fs.FS, heap uint64) int64 {
	status, room := read(root, "proc/self/status"), int64(Unlimited)
	left := func(limit int64, used string) int64 { return limit - number(status, used, 0)<<10 }
	if l.resident != Unlimited {
		room = left(l.resident, "VmRSS:")
	}
	if l.mapped != Unlimited {
		held := reserved(read(root, "proc/self/maps"), heap)
		room = min(room, max(held, inArenas(left(l.mapped, "VmSize:"))))
	}
	if l.data != Unlimited {
		room = min(room, left(l.data, "VmData:")-arena/4)
	}
	return max(room, 0)
}

// inArenas returns how much of so much address space the heap can surely use. The
// runtime rounds a large block up to whole arenas, whatever is left of the last,
// which can waste two. Work that fits in one needs just that one, and its tables.
func inArenas(space int64) int64 {
	const tables = 2 << 20
	if space < arena+tables {
		return 0
	}
	return max(space-2*arena, arena*3/4)
}

// reserved returns the address space at the end of the heap that the runtime has
// taken but not used. VmSize counts it as used, yet small work needs no more.
func reserved(maps string, heap uint64) (size int64) {
	for line := range strings.Lines(maps) {
		var from, to uint64
		var access string
		if _, err := fmt.Sscanf(line, "%x-%x %s", &from, &to, &access); err != nil || heap < from || heap >= to {
			continue
		}
		heap, size = to, 0 // go on to the mapping that adjoins
		if access == "---p" {
			size = int64(min(to-from, arena))
		}
	}
	return size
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
