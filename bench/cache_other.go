//go:build !linux

package main

import (
	"fmt"
	"os"
)

func dropPages(*os.File) error {
	return fmt.Errorf("%w: only Linux can drop the pages of one file", errSkipped)
}
