package memory

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	none1 = "9223372036854771712"
	// In a mount line, % stands for the test's folder.
	mount1 = "40 36 0:36 / %/memory rw,relatime shared:5 - cgroup cgroup rw,cpu,memory\n"
	mount2 = "46 36 0:42 / %/unified rw,relatime - cgroup2 cgroup2 rw\n"
)

type files = map[string]string

var layouts = []struct {
	name, membership, mounts string
	files                    files
	room                     int64
}{
	{
		"a Slurm job above its step and task", "5:cpuset:/other\n4:cpu,memory:/slurm/uid_1/job_7/step_0/task_0\n", mount1,
		files{
			"memory/memory.limit_in_bytes":                                 none1,
			"memory/slurm/uid_1/job_7/memory.limit_in_bytes":               "5000",
			"memory/slurm/uid_1/job_7/memory.usage_in_bytes":               "1500",
			"memory/slurm/uid_1/job_7/memory.stat":                         "cache 9\ninactive_file 7\ntotal_inactive_file 200",
			"memory/slurm/uid_1/job_7/step_0/task_0/memory.limit_in_bytes": none1,
			"memory/slurm/uid_1/job_8/memory.limit_in_bytes":               "1",
			"memory/other/memory.limit_in_bytes":                           "1",
		}, 3700,
	},
	{
		"a slice with less left than its service", "0::/user.slice/app:1.service\n", mount2,
		files{
			"unified/user.slice/memory.max":                   "9000",
			"unified/user.slice/memory.current":               "8500",
			"unified/user.slice/memory.stat":                  "anon 5\nactive_file 0\ninactive_file 100",
			"unified/user.slice/app:1.service/memory.max":     "2000",
			"unified/user.slice/app:1.service/memory.current": "100",
		}, 600,
	},
	{
		"a group that is throttled before it is killed", "0::/a/b/c/d/e/f\n", mount2,
		files{"unified/a/b/c/d/e/f/memory.max": "max", "unified/a/b/c/d/e/f/memory.high": "800"}, 800,
	},
	{
		"both versions at once", "4:memory:/a\n0::/b\n", mount2 + mount1,
		files{"memory/a/memory.limit_in_bytes": "300", "unified/b/memory.max": "400", "unified/a/memory.max": "1"}, 300,
	},
	{
		"a container that mounts its own group as the top", "4:memory:/docker/abc/job\n",
		"40 36 0:36 /docker/abc %/memory rw - cgroup cgroup rw,memory\n",
		files{"memory/memory.limit_in_bytes": "900", "memory/job/memory.limit_in_bytes": "700"}, 700,
	},
	{
		"a group outside the namespace", "0::/../elsewhere\n", mount2,
		files{"unified/memory.max": "900", "unified/elsewhere/memory.max": "1", "elsewhere/memory.max": "1"}, 900,
	},
	{
		"a mount point with a space", "0::/job\n", `46 36 0:42 / %/my\040groups rw - cgroup2 none rw` + "\n",
		files{"my groups/job/memory.max": "250"}, 250,
	},
	{
		"no limit", "4:memory:/a\n0::/a\nnonsense\n", mount1 + mount2 + "nonsense\n",
		files{"memory/a/memory.limit_in_bytes": none1, "unified/a/memory.max": "max", "unified/a/memory.current": "5"}, math.MaxInt64,
	},
}

func TestTheTightestControlGroupAtAnyDepthSetsTheRoom(t *testing.T) {
	for _, layout := range layouts {
		folder := t.TempDir()
		for name, content := range layout.files {
			file := filepath.Join(folder, name)
			if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
				t.Fatal(err)
			}
			if err := os.WriteFile(file, []byte(content+"\n"), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		var groups []group
		for _, g := range findGroups(layout.membership, parseMounts(strings.ReplaceAll(layout.mounts, "%", folder))) {
			if strings.HasPrefix(g.folder, folder) { // not this machine's own
				groups = append(groups, g)
			}
		}
		if room := roomInGroups(groups); room != layout.room {
			t.Errorf("%s: the room is %d, not %d", layout.name, room, layout.room)
		}
	}
}

func TestGroupsAreSoughtInTheUsualPlaceIfNoMountIsListed(t *testing.T) {
	var folders []string
	for _, g := range findGroups("4:memory:/a\n0::/b\n", parseMounts("")) {
		folders = append(folders, g.folder)
	}
	if got := fmt.Sprint(folders); got != "[/sys/fs/cgroup/memory/a /sys/fs/cgroup/memory /sys/fs/cgroup/b /sys/fs/cgroup]" {
		t.Error(got)
	}
}
