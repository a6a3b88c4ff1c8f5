package cli

import (
	"context"
	"io"
	"strings"
	"testing"
)

func TestFlagsComplete(t *testing.T) {
	for line, want := range map[string]string{"fit --penalty": "oscar", "fit --sample": "two-classes", "run --method": "secant"} {
		var out strings.Builder
		if code := Main(append(strings.Fields("__complete "+line), ""), nil, &out, io.Discard); code != 0 || !strings.Contains(out.String(), want+"\n") {
			t.Errorf("%s: exit %d, %q", line, code, out.String())
		}
	}
}

func TestCtrlCEndsTheWaitForInput(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	silent, keyboard := io.Pipe()
	defer func() { _ = keyboard.Close() }()
	interrupt()
	if _, err := readInput(ctx, "-", silent, io.ReadAll); err == nil || !strings.Contains(err.Error(), "cancelled") {
		t.Errorf("got %v", err)
	}
}
