package memory

import (
	"io/fs"
	"path"
	"slices"
	"strings"
)

// containerLimit returns the least limit of the process's control groups, of
// either version, and of those above them.
func containerLimit(root fs.FS) int64 {
	least, mounts := int64(Unlimited), read(root, "proc/self/mountinfo")
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		kind, file, usual := "cgroup2", "memory.max", "/sys/fs/cgroup"
		if hasMemory(controllers) {
			kind, file, usual = "cgroup", "memory.limit_in_bytes", "/sys/fs/cgroup/memory"
		} else if controllers != "" {
			continue
		}
		top, point := mountOf(mounts, kind, usual)
		// A container may see its own group at the mount point, whatever path it is told.
		if below, ok := strings.CutPrefix(group+"/", strings.TrimSuffix(top, "/")+"/"); ok {
			group = below
		}
		for group = path.Clean("/" + group); ; group = path.Dir(group) {
			least = min(least, number(read(root, path.Join(".", point, group, file)), "", Unlimited))
			if group == "/" {
				break
			}
		}
	}
	return least
}

func hasMemory(list string) bool { return slices.Contains(strings.Split(list, ","), "memory") }

// mountOf returns the group at the top of a mounted hierarchy that limits memory,
// and where it is mounted.
func mountOf(mountinfo, kind, usual string) (top, point string) {
	top, point = "/", usual
	for line := range strings.Lines(mountinfo) {
		before, after, _ := strings.Cut(line, " - ")
		place, system := strings.Fields(before), strings.Fields(after)
		if len(place) < 5 || len(system) < 3 || system[0] != kind || kind == "cgroup" && !hasMemory(system[2]) {
			continue
		}
		top, point = place[3], place[4]
		if point == usual {
			break
		}
	}
	return top, point
}
