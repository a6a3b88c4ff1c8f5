package server

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"sync"
)

// launcher starts engines, which all end with its context.
type launcher struct {
	ctx     context.Context
	program string
	args    []string
	running sync.WaitGroup
}

func newLauncher(ctx context.Context, args []string) (*launcher, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, fmt.Errorf("cannot find this program's own file, which runs the engines: %w", err)
	}
	return &launcher{ctx: ctx, program: program, args: args}, nil
}

// process is the server's end of a child process that runs [Work]. It answers one request at a time.
type process struct {
	requests io.Writer
	replies  io.Reader
	stop     context.CancelFunc
	exitCode func() int // waits for the end
}

func (l *launcher) start(module string) (*process, *failure) {
	ctx, stop := context.WithCancel(l.ctx)
	command := exec.CommandContext(ctx, l.program, append(slices.Clone(l.args), module)...)
	command.Stderr = os.Stderr
	requests, requestsErr := command.StdinPipe()
	replies, repliesErr := command.StdoutPipe()
	if requestsErr != nil || repliesErr != nil || command.Start() != nil {
		stop()
		return nil, errCrashed
	}
	exitCode := sync.OnceValue(func() int {
		_ = command.Wait() // the code says it all
		return command.ProcessState.ExitCode()
	})
	l.running.Go(func() { exitCode() })
	return &process{requests, replies, stop, exitCode}, nil
}

// ask returns the engine's reply. If ctx ends first or anything fails, the process has ended on return.
func (p *process) ask(ctx context.Context, request []byte) ([]byte, *failure) {
	defer context.AfterFunc(ctx, p.stop)()
	if writeFrame(p.requests, request) == nil {
		if reply, err := readFrame(p.replies); err == nil {
			return reply, nil
		}
	}
	if p.stop(); p.exitCode() == outOfMemory {
		return nil, errMemory
	}
	return nil, errCrashed
}

func writeFrame(w io.Writer, content []byte) error {
	if err := binary.Write(w, binary.LittleEndian, uint32(len(content))); err != nil {
		return err
	}
	_, err := w.Write(content)
	return err
}

func readFrame(r io.Reader) ([]byte, error) {
	var length uint32
	if err := binary.Read(r, binary.LittleEndian, &length); err != nil {
		return nil, err
	}
	content := make([]byte, length)
	_, err := io.ReadFull(r, content)
	return content, err
}
