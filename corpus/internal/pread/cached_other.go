//go:build !linux || android

package pread

import "os"

func cached(*os.File, []byte, int64) int { return 0 }
