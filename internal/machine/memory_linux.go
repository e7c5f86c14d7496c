package machine

import (
	"fmt"
	"os"
	"path"
	"strings"
)

func memory() (int64, bool) {
	var available int64
	info, _ := os.ReadFile("/proc/meminfo")
	_, entry, _ := strings.Cut(string(info), "MemAvailable:")
	if _, err := fmt.Sscan(entry, &available); err != nil {
		return 0, false
	}
	available *= 1024 // from kB
	// A container or a batch job has its own limit, in its control group or one above that.
	groups, _ := os.ReadFile("/proc/self/cgroup")
	_, group, _ := strings.Cut(string(groups), "0::")
	files := []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}
	for group = strings.TrimSpace(group); len(group) > 1; group = path.Dir(group) {
		files = append(files, path.Join("/sys/fs/cgroup", group, "memory.max"))
	}
	for _, file := range files {
		var limit int64
		text, _ := os.ReadFile(file)
		if _, err := fmt.Sscan(string(text), &limit); err == nil {
			available = min(available, limit)
		}
	}
	return available, true
}
