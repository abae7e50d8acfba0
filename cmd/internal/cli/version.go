package cli

import "runtime/debug"

// release is the version of the source. A release build sets stamp, with -ldflags -X.
const release = "v0.1.0"

var stamp string

// Version returns the version of the program: that of a release build, or else the
// one that the go command took from the repository, or else that of the source.
func Version() string {
	if stamp != "" {
		return stamp
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return release + "-dev"
}
