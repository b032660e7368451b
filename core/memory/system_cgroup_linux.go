package memory

import (
	"math"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
)

// A hierarchy is one version of control groups, by the names of its files.
type hierarchy struct {
	usualMount string
	limits     []string
	usage      string
	cache      string // the label in memory.stat of what the kernel reclaims before it kills
}

var (
	version1 = hierarchy{"/sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}, "memory.usage_in_bytes", "total_inactive_file"}
	// Above memory.high a process is not killed, but throttled until it hardly moves.
	version2 = hierarchy{"/sys/fs/cgroup", []string{"memory.max", "memory.high"}, "memory.current", "inactive_file"}
)

// A group is the folder of a control group whose limit binds this process.
type group struct {
	folder string
	*hierarchy
}

// The mounts are read once, as they can be thousands. A process may be moved to another group at any time.
var ownMounts = sync.OnceValue(func() []mount { return parseMounts(readText("/proc/self/mountinfo")) })

func ownGroups() []group { return findGroups(readText("/proc/self/cgroup"), ownMounts()) }

func readText(file string) string {
	content, _ := os.ReadFile(file) // a file that is not there sets no limit
	return string(content)
}

// A mount shows the groups from root on down at point. A container's root is its own group.
type mount struct {
	root, point string
	*hierarchy
}

// parseMounts reads lines such as "36 32 0:33 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory".
// A hierarchy that they do not list is looked for where it usually is.
func parseMounts(mountinfo string) (mounts []mount) {
	unescape := strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace
	for line := range strings.Lines(mountinfo) {
		before, after, _ := strings.Cut(line, " - ")
		place, kind := strings.Fields(before), strings.Fields(after)
		switch {
		case len(place) < 5 || len(kind) < 3:
		case kind[0] == "cgroup2":
			mounts = append(mounts, mount{unescape(place[3]), unescape(place[4]), &version2})
		case kind[0] == "cgroup" && listsMemory(kind[2]):
			mounts = append(mounts, mount{unescape(place[3]), unescape(place[4]), &version1})
		}
	}
	for _, version := range []*hierarchy{&version1, &version2} {
		if !slices.ContainsFunc(mounts, func(m mount) bool { return m.hierarchy == version }) {
			mounts = append(mounts, mount{"/", version.usualMount, version})
		}
	}
	return mounts
}

func listsMemory(controllers string) bool {
	return slices.Contains(strings.Split(controllers, ","), "memory")
}

// findGroups returns the process's groups and all that it can see above them, from lines such as
// "4:memory:/slurm/job_7/step_0" and "0::/user.slice". Slurm and systemd set limits at any depth.
func findGroups(membership string, mounts []mount) (groups []group) {
	own := map[*hierarchy]string{}
	for line := range strings.Lines(membership) {
		switch parts := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3); {
		case len(parts) < 3:
		case parts[1] == "":
			own[&version2] = parts[2]
		case listsMemory(parts[1]):
			own[&version1] = parts[2]
		}
	}
	for _, m := range mounts {
		below, isInside := strings.CutPrefix(own[m.hierarchy]+"/", strings.TrimSuffix(m.root, "/")+"/")
		if !isInside || strings.HasPrefix(below, "../") {
			below = "" // only the top of the mount may be ours
		}
		for at := path.Clean("/" + below); ; at = path.Dir(at) {
			if groups = append(groups, group{path.Join(m.point, at), m.hierarchy}); at == "/" {
				break
			}
		}
	}
	return groups
}

func roomInGroups(groups []group) int64 {
	room := int64(math.MaxInt64)
	for _, g := range groups {
		room = min(room, g.room())
	}
	return room
}

func (g group) room() int64 {
	const noLimit = 1 << 60 // version 1 writes a larger number for none, and version 2 "max"
	limit := int64(noLimit)
	for _, file := range g.limits {
		if bytes, ok := number(path.Join(g.folder, file), ""); ok {
			limit = min(limit, bytes)
		}
	}
	if limit == noLimit {
		return math.MaxInt64
	}
	usage, _ := number(path.Join(g.folder, g.usage), "")
	cache, _ := number(path.Join(g.folder, "memory.stat"), "\n"+g.cache+" ")
	return limit - max(usage-cache, 0)
}
