// Package race tells whether the program is built with the race detector.
package race
