package memory

import (
	"testing"
	"testing/fstest"
)

func TestRoom(t *testing.T) {
	const (
		mib    = 1 << 20
		status = "VmPeak:\t 9999999 kB\nVmSize:\t 1048576 kB\nVmRSS:\t   10240 kB\nVmData:\t  102400 kB\n"
	)
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"nothing known": {nil, Unlimited},
		"no limits": {map[string]string{
			"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n",
			"proc/self/limits": "Max data size    unlimited    unlimited   bytes\nMax stack size   8388608   unlimited   bytes\n",
		}, Unlimited},
		"the machine": {map[string]string{"proc/meminfo": "MemTotal:   1024000 kB\nSwapTotal:   102400 kB\n"}, 1090 * mib},
		"version 2, from a group above": {map[string]string{
			"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "max\n", "sys/fs/cgroup/a/memory.max": "104857600\n",
			"proc/meminfo": "MemTotal:   1024000 kB\n",
		}, 90 * mib},
		"version 1, in a container": {map[string]string{
			"proc/self/cgroup": "5:cpu:/x\n4:memory:/docker/1\n0::/\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "209715200\n",
		}, 190 * mib},
		"ulimit -v":                 {map[string]string{"proc/self/limits": "Max address space   2147483648   unlimited   bytes\n"}, 896 * mib},
		"ulimit -v, used up":        {map[string]string{"proc/self/limits": "Max address space   1073741824   unlimited   bytes\n"}, 0},
		"ulimit -v, one arena left": {map[string]string{"proc/self/limits": "Max address space   1145044992   unlimited   bytes\n"}, 48 * mib},
		"ulimit -v, within the arena that is held": {map[string]string{
			"proc/self/limits": "Max address space   1073741824   unlimited   bytes\n",
			"proc/self/maps": "00400000-00636000 r-xp 00000000 fe:00 1 /bin/stiefel\nc000000000-c000400000 rw-p 00000000 00:00 0\n" +
				"c000400000-c004000000 ---p 00000000 00:00 0\n7f0000000000-7f0010000000 ---p 00000000 00:00 0\n",
		}, 60 * mib},
		"mounted elsewhere, from a group within": {map[string]string{
			"proc/self/cgroup":          "0::/pod/job\n",
			"proc/self/mountinfo":       "1 0 0:1 / /proc rw - proc proc rw\n2 0 0:2 /pod /run/groups rw shared:4 - cgroup2 cgroup2 rw\n",
			"run/groups/job/memory.max": "104857600\n",
		}, 90 * mib},
		"ulimit -d": {map[string]string{"proc/self/limits": "Max data size   209715200   unlimited   bytes\n"}, 84 * mib},
	} {
		root := fstest.MapFS{"proc/self/status": {Data: []byte(status)}}
		for file, content := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := readLimits(root).room(root, 0xc000100000); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
