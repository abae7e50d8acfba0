package main

import (
	"cmp"
	"os"
	"sync/atomic"
	"time"
)

// reading is the floor of a search: it reads a file in blocks, and no more. It has
// no process to start, and its buffers are in use already.
func reading(path string, threads int) contender {
	const size = 256 << 10
	blocks := make([]byte, threads*size)
	clear(blocks)
	return contender{"reading", func(time.Duration, bool) (sample, error) {
		start := time.Now()
		f, err := os.Open(path)
		if err != nil {
			return sample{}, err
		}
		defer f.Close()
		var next atomic.Int64
		ends := make(chan error)
		for i := range threads {
			go func() {
				for {
					if n, err := readAt(f, blocks[i*size:][:size], next.Add(size)-size); n < size {
						ends <- err
						return
					}
				}
			}()
		}
		for range threads {
			err = cmp.Or(<-ends, err)
		}
		return sample{seconds: time.Since(start).Seconds()}, err
	}}
}
