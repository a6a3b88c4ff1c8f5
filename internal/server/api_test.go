package server

import (
	"context"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/proxlab/proxlab/internal/batch"
	"github.com/proxlab/proxlab/internal/wire"
)

const (
	// The prox of ‖·‖₁ at (3, 4) is the soft threshold, (2, 3).
	softThreshold = `{"f": {"name": "l1", "lambda1": 1}, "method": {"name": "secant", "p": 1, "sigma": 1}, "start": [3, 4]}`
	endless       = `{"f": {"name": "low-rank", "size": 30}, "method": {"name": "subgradient", "normalize": true}, "stop": {"tol": 0, "maxIter": 1000000}}`
)

func (s testServer) run(spec string) (result batch.Result) {
	s.Helper()
	got := s.do("POST", "/api/run", spec)
	if err := json.Unmarshal([]byte(got.body), &result); err != nil || got.status != 200 || got.header.Get("Content-Type") != "application/json" {
		s.Fatalf("%d %.200s: %v", got.status, got.body, err)
	}
	return result
}

func TestRun(t *testing.T) {
	s := start(t, "real", nil)
	if r := s.run(softThreshold); r.Status != "converged" || math.Hypot(r.X[0]-2, r.X[1]-3) > 1e-9 {
		t.Errorf("got %+v", r)
	}
	if f := s.refuses("/api/run", strings.Replace(softThreshold, `"sigma": 1`, `"sigma": -1`, 1), 400, "invalid-spec"); f.Path != "method.sigma" {
		t.Errorf("got %+v", f)
	}
	if f := s.refuses("/api/run", "{\n  oops", 400, "invalid-spec"); !strings.Contains(f.Message, "line 2") {
		t.Errorf("got %+v", f)
	}
	s.refuses("/api/run", "", 400, "invalid-spec")
	for _, path := range []string{"/api/other", "/api/engine/run/a", "/api/engine/lab/" + strings.Repeat("a", longestSessionName+1)} {
		s.refuses(path, "{}", 404, "not-found")
	}
	if got := s.do("GET", "/api/run", ""); got.status != 405 || got.failure().Code != "method-not-allowed" {
		t.Errorf("GET: %d %s", got.status, got.body)
	}
}

func TestRunIsCancelledBeforeTheTimeLimit(t *testing.T) {
	var reply struct{ Value batch.Result }
	encoded, _ := wire.Split(runSpec(runRequest(time.Millisecond, []byte(endless))))
	if err := json.Unmarshal(encoded, &reply); err != nil || reply.Value.Status != "cancelled" || !strings.Contains(reply.Value.Message, "time limit") {
		t.Errorf("got %.200s: %v", encoded, err)
	}
}

func TestBodyLimit(t *testing.T) {
	s := start(t, "real", nil)
	padded := softThreshold + strings.Repeat(" ", 16<<20-len(softThreshold))
	if r := s.run(padded); r.Status != "converged" {
		t.Errorf("at the limit: %+v", r)
	}
	s.refuses("/api/run", padded+" ", 413, "too-large")
}

func TestStreamsAndCancels(t *testing.T) {
	s := start(t, "real", nil)
	var reply struct {
		Value struct {
			Running bool
			K       int
			Runs    []struct{ Status string }
		}
	}
	poll := func(session, orders string) int {
		s.ask(session, `{"op": "lab", "sliceMs": 20, `+orders+`"spec": `+endless+`}`, &reply)
		return reply.Value.K
	}
	if first, second := poll("lab/a", ""), poll("lab/a", ""); second <= first || !reply.Value.Running {
		t.Fatalf("steps %d, then %d: %+v", first, second, reply)
	}
	if poll("lab/a", `"cancel": true, `); reply.Value.Runs[0].Status != "cancelled" {
		t.Errorf("after cancelling: %+v", reply)
	}
	if poll("lab/b", ""); reply.Value.Runs[0].Status != "" {
		t.Errorf("another page's run was cancelled too: %+v", reply)
	}
}

func TestWorkbenchReadsNoData(t *testing.T) {
	s := start(t, "real", nil)
	var listed struct{ Value []any }
	if s.ask("workbench/a", `{"op": "experiments"}`, &listed); len(listed.Value) == 0 {
		t.Error("there are no experiments")
	}
	var refused struct{ Error failure }
	if s.ask("workbench/a", `{"op": "upload", "role": "data"}a,b`, &refused); !strings.Contains(refused.Error.Message, "only runs experiments") {
		t.Errorf("got %+v", refused)
	}
}

func TestMisbehavingEnginesAreReplaced(t *testing.T) {
	s := start(t, "fake", nil)
	for request, want := range map[string]*failure{"crash": errCrashed, "hoard": errMemory} {
		s.answered(request)
		if f := s.refuses("/api/engine/lab/"+request, request, want.status, want.Code); f.Message != want.Message {
			t.Errorf("%s: %+v", request, f)
		}
		if count := s.answered(request); count != 1 {
			t.Errorf("after %s the engine has answered %d requests", request, count)
		}
	}
}

func TestTimeLimitEndsALongStep(t *testing.T) {
	s := start(t, "fake", func(_ *Config, l *limits) { l.time, l.working = 50*time.Millisecond, 1 })
	for _, path := range []string{"/api/run", "/api/engine/lab/a", "/api/run"} { // each needs the only turn back
		if f := s.refuses(path, "hang", 422, "too-costly"); !strings.Contains(f.Message, "50ms") {
			t.Errorf("got %+v", f)
		}
	}
}

func TestConcurrentRunsAreLimited(t *testing.T) {
	for name, adjust := range map[string]func(*Config, *limits){
		"working":  func(_ *Config, l *limits) { l.working, l.patience = 1, 10*time.Millisecond },
		"admitted": func(_ *Config, l *limits) { l.admitted = 1 },
	} {
		s := start(t, "fake", adjust)
		ctx, abort := context.WithCancel(t.Context())
		go func() {
			for range 1000 { // until it is the one that gets in
				if _, err := s.try(ctx, "POST", "/api/engine/lab/a", "hang"); err != nil {
					return
				}
				time.Sleep(10 * time.Millisecond)
			}
		}()
		other := func() reply { return s.do("POST", "/api/engine/lab/b", "count") }
		eventually(t, name+" refused another", func() bool {
			got := other()
			return got.failure().Code == "busy" && got.header.Get("Retry-After") != ""
		})
		if got := s.do("GET", "/", ""); got.status != 200 {
			t.Errorf("%s: a busy server answers %d for a page", name, got.status)
		}
		abort()
		eventually(t, name+" let another in after an abort", func() bool { return other().status == 200 })
	}
}

func TestSessionsAreBounded(t *testing.T) {
	full := start(t, "fake", func(_ *Config, l *limits) { l.sessions, l.spare = 1, time.Hour })
	full.answered("a")
	full.refuses("/api/engine/lab/b", "count", 503, "busy")
	if count := full.answered("a"); count != 2 {
		t.Errorf("the first session has answered %d requests", count)
	}

	s := start(t, "fake", func(_ *Config, l *limits) { l.sessions, l.spare = 2, 0 })
	var counts []int
	for _, name := range []string{"a", "b", "a", "c", "a", "b"} {
		counts = append(counts, s.answered(name))
	}
	if want := []int{1, 1, 2, 1, 3, 1}; !slices.Equal(counts, want) {
		t.Errorf("the longest idle should give way: got %v, want %v", counts, want)
	}
}

func TestSessionsExpire(t *testing.T) {
	s := start(t, "fake", func(_ *Config, l *limits) { l.sessions, l.spare, l.idle = 1, time.Hour, 10*time.Millisecond })
	s.answered("a")
	eventually(t, "the idle session ended", func() bool { return s.do("POST", "/api/engine/lab/b", "count").status == 200 })
}
