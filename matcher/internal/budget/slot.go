package budget

import "sync/atomic"

// A Slot holds a value until the budget evicts it. The zero value is empty. It
// is safe for concurrent use.
type Slot[T any] struct {
	value     atomic.Pointer[T]
	evictions atomic.Int32
	lease     Lease
}

// Get returns the value, or nil, and counts as a use of it.
func (s *Slot[T]) Get() *T {
	value := s.value.Load()
	if value != nil {
		s.lease.Touch()
	}
	return value
}

// Set stores a value of so many bytes. See Lease.Resize for the allowance.
func (s *Slot[T]) Set(value *T, bytes, allowance int) {
	s.value.Store(value)
	s.lease.Resize(s, bytes, allowance)
}

// Evict empties the slot. Only the ledger calls it.
func (s *Slot[T]) Evict() {
	s.value.Store(nil)
	s.evictions.Add(1)
}

// Evictions returns how often the slot has been emptied to make room for others.
func (s *Slot[T]) Evictions() int { return int(s.evictions.Load()) }

// Pin stores a value without telling the budget, for memory that is counted
// elsewhere. A Slot takes either Set or Pin, not both.
func (s *Slot[T]) Pin(value *T) { s.value.Store(value) }
