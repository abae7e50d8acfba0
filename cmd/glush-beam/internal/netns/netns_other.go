//go:build !linux

package netns

import (
	"errors"
	"syscall"
)

var errNoNamespaces = errors.New("only Linux has network namespaces")

func newNamespace() (*syscall.SysProcAttr, error) { return nil, errNoNamespaces }

// RaiseLoopback turns on loopback, which is down in a new namespace.
func RaiseLoopback() error { return errNoNamespaces }
