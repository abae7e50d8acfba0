// Package store reaches files through Beam's file systems. It adds what they lack:
// reading a range of an object without first reading all that comes before it.
package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/gcs"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/s3"

	"github.com/glush/glush/cmd/glush-beam/internal/split"
	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/corpus/walk"
)

// A FileSystem is one of Beam's. It is safe for concurrent use.
type FileSystem struct {
	filesystem.Interface
	readRange rangeReader
	local     bool
}

// A rangeReader returns n bytes of a file, from offset on.
type rangeReader func(ctx context.Context, name string, offset, n int64) (io.ReadCloser, error)

// The clients last as long as the process, so that their connections are reused.
var schemes = map[string]func() (*FileSystem, error){
	"":   connect("", func(context.Context) (rangeReader, error) { return readLocal, nil }),
	"gs": connect("gs://", newGCSReader),
	"s3": connect("s3://", newS3Reader),
}

func connect(prefix string, newReader func(context.Context) (rangeReader, error)) func() (*FileSystem, error) {
	return sync.OnceValues(func() (*FileSystem, error) {
		// This goes first: Beam panics on a bad configuration.
		read, err := newReader(context.Background())
		if err != nil {
			return nil, err
		}
		base, err := filesystem.New(context.Background(), prefix)
		return &FileSystem{base, read, prefix == ""}, err
	})
}

func scheme(name string) string {
	return name[:max(strings.Index(name, "://"), 0)]
}

// IsLocal reports whether name is a path rather than a URL.
func IsLocal(name string) bool { return scheme(name) == "" }

// For returns the file system that holds name.
func For(name string) (*FileSystem, error) {
	open, ok := schemes[scheme(name)]
	if !ok {
		return nil, errors.New("unknown file system: give a path, gs://BUCKET/NAME or s3://BUCKET/NAME")
	}
	return open()
}

// Quote returns the glob that matches only name.
func Quote(name string) string {
	quoted := strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]").Replace(name)
	if os.PathSeparator == '/' && scheme(name) != "gs" {
		quoted = strings.ReplaceAll(quoted, `\`, `\\`)
	}
	return quoted
}

// Expand returns the files that a name or glob stands for, in a stable order, with
// local directories searched as glush grep does. Its errors name their file.
func Expand(ctx context.Context, glob string) ([]string, error) {
	names := []string{glob}
	f, err := For(glob)
	if err == nil && (!f.local || !exists(glob)) {
		names, err = f.List(ctx, glob)
	}
	if err != nil {
		return nil, cli.FileError(glob, err)
	}
	slices.Sort(names)
	if !f.local {
		names = slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "/") })
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s: no file matches", glob)
	}
	if !f.local {
		return names, nil
	}
	var files []string
	for walker := walk.New(names, walk.Options{}); ; {
		switch entry, more := walker.Next(); {
		case !more:
			return files, nil
		case entry.Err != nil:
			return nil, cli.FileError(entry.Path, entry.Err)
		case !entry.Regular:
			return nil, fmt.Errorf("%s: not a regular file, so workers cannot share it", entry.Path)
		default:
			files = append(files, entry.Path)
		}
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// Size returns the size of a file.
func (f *FileSystem) Size(ctx context.Context, name string) (int64, error) {
	if !f.local {
		return f.Interface.Size(ctx, name)
	}
	info, err := os.Stat(name) // Beam's way leaves the file open.
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

// File returns the named file, ready to be split.
func (f *FileSystem) File(ctx context.Context, name string, layout split.Layout) *split.File {
	file := &split.File{Layout: layout, Open: func(offset, n int64) (io.ReadCloser, error) {
		return f.readRange(ctx, name, offset, n)
	}}
	if f.local {
		file.Path = name
	}
	return file
}

// RemoveMatching removes the files that match glob and that doomed picks.
func (f *FileSystem) RemoveMatching(ctx context.Context, glob string, doomed func(name string) bool) error {
	names, err := f.List(ctx, glob)
	for _, name := range names {
		if err == nil && doomed(name) {
			err = f.Interface.(filesystem.Remover).Remove(ctx, name)
		}
	}
	return err
}

func readLocal(_ context.Context, name string, offset, n int64) (io.ReadCloser, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	return struct {
		io.Reader
		io.Closer
	}{io.NewSectionReader(f, offset, n), f}, nil
}
