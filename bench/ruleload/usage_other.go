//go:build !linux

package main

import "log"

func cpuSeconds() float64 {
	log.Fatal("ruleload measures only on Linux")
	return 0
}

func peakResident() int64 { return 0 }
