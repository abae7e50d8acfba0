package plan

import (
	"sync"
	"sync/atomic"
)

// A lazy is a value that is built on first use. Unlike sync.OnceValue, its zero
// value is ready, so a Pattern allocates nothing for what it never needs.
type lazy[T any] struct {
	value atomic.Pointer[T]
	mu    sync.Mutex
}

// peek returns the value, or nil if it has not been built.
func (l *lazy[T]) peek() *T { return l.value.Load() }

// get returns the value. Build must not return nil.
func (l *lazy[T]) get(build func() *T) *T {
	if value := l.value.Load(); value != nil {
		return value
	}
	return l.build(build)
}

func (l *lazy[T]) build(build func() *T) *T {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.value.Load() == nil {
		l.value.Store(build())
	}
	return l.value.Load()
}
