package server

import (
	"context"
	"sync"
	"time"
)

// sessions keeps an engine for each page, under a random name that the page chose. An engine holds only
// what it could compute again, so a request for one that has ended simply starts another.
type sessions struct {
	limits   limits
	launcher *launcher

	mutex  sync.Mutex
	byName map[string]*session
}

type session struct {
	name   string
	engine *process
	turn   chan struct{} // held while the engine works

	// The mutex of sessions guards these.
	requests int // under way
	lastUsed time.Time
	expiry   *time.Timer
}

func (s *sessions) ask(ctx context.Context, module, name string, request []byte) (reply []byte, failed *failure) {
	session, failed := s.enter(module, module+"/"+name)
	if failed != nil {
		return nil, failed
	}
	defer func() { s.leave(session, failed != nil) }()
	select {
	case session.turn <- struct{}{}:
		defer func() { <-session.turn }()
		return session.engine.ask(ctx, request)
	case <-ctx.Done():
		return nil, errBusy
	}
}

func (s *sessions) enter(module, name string) (*session, *failure) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.byName[name] == nil {
		if len(s.byName) >= s.limits.sessions && !s.makeRoom() {
			return nil, errBusy
		}
		engine, failed := s.launcher.start(module)
		if failed != nil {
			return nil, failed
		}
		fresh := &session{name: name, engine: engine, turn: make(chan struct{}, 1)}
		fresh.expiry = time.AfterFunc(s.limits.idle, func() { s.expire(fresh) })
		s.byName[name] = fresh
	}
	s.byName[name].requests++
	return s.byName[name], nil
}

func (s *sessions) leave(session *session, broken bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	session.requests--
	session.lastUsed = time.Now()
	session.expiry.Reset(s.limits.idle)
	if broken {
		s.end(session)
	}
}

func (s *sessions) expire(session *session) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if session.requests == 0 {
		s.end(session)
	}
}

// makeRoom ends the session that has been idle longest, unless its page may still be in the middle of a run.
func (s *sessions) makeRoom() bool {
	var oldest *session
	for _, session := range s.byName {
		if session.requests == 0 && (oldest == nil || session.lastUsed.Before(oldest.lastUsed)) {
			oldest = session
		}
	}
	if oldest == nil || time.Since(oldest.lastUsed) < s.limits.spare {
		return false
	}
	s.end(oldest)
	return true
}

func (s *sessions) end(session *session) {
	session.expiry.Stop()
	session.engine.stop()
	if s.byName[session.name] == session {
		delete(s.byName, session.name)
	}
}
