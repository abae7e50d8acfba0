//go:build !linux

package main

import (
	"errors"
	"os/exec"
)

var errNoNamespaces = errors.New("only Linux has network namespaces")

func confinedSelf(...string) (*exec.Cmd, error) { return nil, errNoNamespaces }

func raiseLoopback() error { return errNoNamespaces }
