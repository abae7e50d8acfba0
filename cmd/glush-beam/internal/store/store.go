// Package store lists, reads and writes files by name, on the local disk, in S3 and
// in Cloud Storage.
//
// The name of an object is s3://BUCKET/KEY or gs://BUCKET/KEY. It is not a URL: the
// key stands in it byte for byte, so '%', '#' and '?' are ordinary characters. Beam's
// file systems parse names as URLs, and cannot read a range, so this package calls
// the clouds' own clients.
package store

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/glush/glush/cmd/glush-beam/internal/split"
	"github.com/glush/glush/cmd/internal/cli"
)

// An Entry is a file as it was when it was listed.
type Entry struct {
	Name string
	Size int64
	// Version is the ETag or generation of an object. A local file has none.
	Version string
}

// A FileSystem is the local disk or an object store. It is safe for concurrent use.
// Its errors leave it to the caller to name the file, and that for a missing file is
// fs.ErrNotExist.
type FileSystem interface {
	// glob returns the files that a name or glob stands for, in a stable order.
	glob(ctx context.Context, pattern string) ([]Entry, error)
	// List returns the names that begin with prefix, sorted. It need not look into
	// folders below that of the prefix.
	List(ctx context.Context, prefix string) ([]string, error)
	// Stat describes a file as it is now.
	Stat(ctx context.Context, name string) (Entry, error)
	// File returns a listed file, ready to be split. Reading it fails if it has
	// another version by then.
	File(ctx context.Context, e Entry) *split.File

	// CheckName reports why no file could have this name, if that is so.
	CheckName(name string) error
	// Create begins a file, which is whole once Close has succeeded.
	Create(ctx context.Context, name string) (io.WriteCloser, error)
	// Rename moves a file within its folder. It appears under the new name all at once.
	Rename(ctx context.Context, from, to string) error
	// Remove removes a file, if it is there.
	Remove(ctx context.Context, name string) error
}

// The clients last as long as the process, so that their connections are reused.
var fileSystems = map[string]func() (FileSystem, error){
	"":   func() (FileSystem, error) { return disk{}, nil },
	"gs": sync.OnceValues(newGCS),
	"s3": sync.OnceValues(newS3),
}

// For returns the file system that holds name.
func For(name string) (FileSystem, error) {
	connect, ok := fileSystems[scheme(name)]
	if !ok {
		return nil, errors.New("unknown file system: give a path, gs://BUCKET/NAME or s3://BUCKET/NAME")
	}
	return connect()
}

func scheme(name string) string {
	if before, _, ok := strings.Cut(name, "://"); ok {
		return before
	}
	return ""
}

// IsLocal reports whether name is a path rather than the name of an object.
func IsLocal(name string) bool { return scheme(name) == "" }

// Split cuts a name after its last separator.
func Split(name string) (folder, base string) {
	if IsLocal(name) {
		return filepath.Split(name)
	}
	end := strings.LastIndexByte(name, '/') + 1
	return name[:end], name[end:]
}

// Expand returns the files that a name or glob stands for, in a stable order. It is
// an error if there are none. Its errors name the glob.
func Expand(ctx context.Context, glob string) ([]Entry, error) {
	files, err := For(glob)
	if err != nil {
		return nil, cli.FileError(glob, err)
	}
	entries, err := files.glob(ctx, glob)
	if err == nil && len(entries) == 0 {
		err = errors.New("no file matches")
	}
	if err != nil {
		return nil, cli.FileError(glob, err)
	}
	return entries, nil
}

// parallelRemovals hides the latency of a store: a large job has 100,000s of shards.
const parallelRemovals = 16

// RemoveAll removes the named files, in no order.
func RemoveAll(ctx context.Context, files FileSystem, names []string) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(parallelRemovals)
	for _, name := range names {
		group.Go(func() error { return files.Remove(ctx, name) })
	}
	return group.Wait()
}
