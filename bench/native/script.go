package main

import (
	"bufio"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// run runs the script once. The script prints its processor time when it starts its clock. A run that is
// ended at the limit has an infinite η, and is charged the lesser of its wall and processor time.
func (p peer) run(folder string, t task, setting string, tolerance, limit float64) (timing, error) {
	script := filepath.Join(folder, "script")
	if err := os.WriteFile(script, []byte(p.script), 0o600); err != nil {
		return timing{}, err
	}
	var complaints strings.Builder
	command := exec.Command(p.program, script, folder, setting, fmt.Sprint(tolerance))
	command.Stderr = &complaints
	output, err := command.StdoutPipe()
	if err != nil {
		return timing{}, err
	}
	if err := command.Start(); err != nil {
		return timing{}, err
	}
	line, _ := bufio.NewReader(output).ReadString('\n')
	loading, _ := strconv.ParseFloat(strings.TrimSpace(line), 64)
	ended, err := await(command, loading, limit+slack)
	var result timing
	switch {
	case err == nil:
		result, err = readAnswer(folder, t)
	case ended:
		used := (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds() - loading
		result, err = timing{seconds: min(limit, used), residual: math.Inf(1)}, nil
	default:
		err = fmt.Errorf("%w: %s", err, complaints.String())
	}
	result.setting = fmt.Sprintf("%s %.0e", setting, tolerance)
	return result, err
}

// slack is the time a script gets on top of its limit, to repeat a short run and to write its answer.
const slack = 0.5

// await waits for a script, and ends it once it has run for limit seconds. Time that it spent waiting for
// a busy processor does not count, where the system tells.
func await(command *exec.Cmd, loading, limit float64) (ended bool, err error) {
	done, start := make(chan error), time.Now()
	go func() { done <- command.Wait() }()
	for {
		select {
		case err := <-done:
			return ended, err
		case <-time.After(100 * time.Millisecond):
			if min(time.Since(start).Seconds(), processorSeconds(command.Process.Pid)-loading) > limit {
				ended = command.Process.Kill() == nil || ended
			}
		}
	}
}

// processorSeconds returns what a process has used so far, or +Inf if that is not known.
func processorSeconds(pid int) float64 {
	const ticksPerSecond, userField = 100, 11
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	_, rest, _ := strings.Cut(string(stat), ") ")
	var user, system float64
	if fields := strings.Fields(rest); len(fields) > userField+1 {
		if _, err := fmt.Sscan(fields[userField]+" "+fields[userField+1], &user, &system); err == nil {
			return (user + system) / ticksPerSecond
		}
	}
	return math.Inf(1)
}
