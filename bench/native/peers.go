package main

import (
	"bufio"
	_ "embed"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/proxlab/proxlab/solvers/matrix"
	"github.com/proxlab/proxlab/solvers/regression"
)

var (
	//go:embed glmnet.R
	glmnetScript string
	//go:embed scikit_learn.py
	scikitScript string
)

// peer is another solver, run by a script that takes a folder, a setting and a tolerance.
type peer struct {
	name, packages string
	program        string
	probe          []string // arguments that succeed if it is installed
	script         string
	loosest, order float64 // the first tolerance to try; η falls about as the tolerance to this power
	settings       func(t task) []string
}

var peers = []peer{
	{"glmnet", "r-cran-glmnet", "Rscript", []string{"-e", "library(glmnet)"}, glmnetScript, 1e-7, 0.5, glmnetSettings},
	{"scikit-learn", "python3-sklearn libopenblas0-pthread", "/usr/bin/python3", []string{"-c", "import sklearn"}, scikitScript, 1e-3, 1, scikitSettings},
}

func glmnetSettings(t task) []string {
	if s := os.Getenv("GS"); s != "" {
		return strings.Fields(s)
	}
	if t.problems[0].Model().Loss == regression.Logistic {
		return []string{"Newton"}
	}
	return []string{"covariance", "naive"}
}

func scikitSettings(t task) []string {
	if s := os.Getenv("SS"); s != "" {
		return strings.Fields(s)
	}
	_, dense := t.matrix().(*matrix.Dense)
	_, n := t.matrix().Dims()
	switch {
	case t.problems[0].Model().Loss == regression.Logistic:
		return []string{"liblinear"}
	case len(t.lambdas) > 1:
		return []string{"plain", "gram", "lars"}
	case dense && n <= 10_000:
		return []string{"gram", "plain"}
	}
	return []string{"plain"}
}

func (p peer) installed() bool { return exec.Command(p.program, p.probe...).Run() == nil }

// best returns the peer's fastest run that reaches the target. If there is none within limit seconds, it
// returns one that falls short, whose time is a lower bound.
func (p peer) best(folder string, t task, limit float64, log func(timing)) (timing, error) {
	var best timing
	for i, setting := range p.settings(t) {
		run, err := p.tighten(folder, t, setting, limit, log)
		if err != nil {
			return best, fmt.Errorf("%s, %s: %w", p.name, setting, err)
		}
		if i == 0 || run.reached() && !best.reached() || run.reached() == best.reached() && run.seconds < best.seconds {
			best = run
		}
		if run.reached() {
			limit = min(limit, run.seconds)
		}
	}
	return best, nil
}

// tighten searches for the loosest tolerance that reaches the target. Only that run is counted.
func (p peer) tighten(folder string, t task, setting string, limit float64, log func(timing)) (timing, error) {
	const attempts = 8
	last, best := timing{}, timing{residual: math.Inf(1)}
	tolerance, missed := p.loosest, math.Inf(1)
	for attempt := range attempts {
		run, err := p.run(folder, t, setting, tolerance, limit)
		if err != nil {
			return run, err
		}
		log(run)
		switch {
		case run.reached() && (run.residual > target/3 || attempt == 0 || best.reached()):
			return run, nil
		case run.residual == last.residual: // the tolerance makes no difference
			return run, nil
		case run.reached(): // it overshot, so try once between this tolerance and the last
			best, tolerance = run, min(tolerance*math.Pow(0.8*target/run.residual, 1/p.order), math.Sqrt(tolerance*missed))
		case best.reached():
			return best, nil
		case math.IsInf(run.residual, 1):
			return timing{seconds: max(run.seconds, last.seconds), residual: run.residual, setting: run.setting}, nil
		default:
			last, missed = run, tolerance
			tolerance *= min(math.Pow(0.7*target/run.residual, 1/p.order), 0.5)
		}
	}
	if best.reached() {
		return best, nil
	}
	return last, nil
}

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
