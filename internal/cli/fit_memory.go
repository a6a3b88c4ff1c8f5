package cli

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/shirou/gopsutil/v4/mem"

	"github.com/proxlab/proxlab/dataset"
)

// memoryLimit returns the given size, or else the share of the free memory that a matrix may take.
func memoryLimit(given string) (int64, error) {
	if given == "" {
		return int64(0.7 * freeMemory()), nil
	}
	upper := strings.ToUpper(strings.TrimSpace(given))
	digits := strings.TrimRight(upper, "KMGTIB ")
	unit := strings.TrimRight(strings.TrimSpace(upper[len(digits):]), "IB")
	size, err := strconv.ParseFloat(digits, 64)
	size *= map[string]float64{"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30, "T": 1 << 40}[unit]
	if err != nil || !(size >= 1 && size <= 1<<47) {
		return 0, fmt.Errorf("--max-memory must be a size such as 500MB or 8GB, up to 128TB, but is %q", given)
	}
	return int64(size), nil
}

func freeMemory() float64 {
	free := float64(4 << 30) // where the system does not say
	if memory, err := mem.VirtualMemory(); err == nil && memory.Available > 0 {
		free = float64(memory.Available)
	}
	// In a container the machine's figure is beside the point.
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		content, _ := os.ReadFile(path)
		if limit, err := parseFloat(string(content)); err == nil {
			free = min(free, limit)
		}
	}
	return free
}

// collectEarly keeps garbage small beside a large matrix: by default the heap may grow to twice what is
// live. It returns the function that undoes this.
func collectEarly(data *dataset.Data, degree int) (restore func()) {
	const garbageBytes = 40 << 20
	_, columns := data.A.Dims()
	growth := dataset.Polynomial{Degree: max(degree, 1)}.Columns(columns) / float64(columns)
	percent := 100 * garbageBytes / math.Max(1, 8*float64(data.A.Stored())*growth)
	if percent >= 100 {
		return func() {}
	}
	before := debug.SetGCPercent(max(10, int(percent)))
	return func() { debug.SetGCPercent(before) }
}
