package store

import (
	"cmp"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/glush/glush/cmd/glush-beam/internal/netns/netnstest"
	"github.com/glush/glush/cmd/glush-beam/internal/storetest"
)

func TestMain(m *testing.M) {
	firstPause = 20 * time.Microsecond
	netnstest.Main(m)
}

// connect returns a new client of a bucket's store.
func connect(t *testing.T, b *storetest.Bucket) FileSystem {
	t.Helper()
	for _, setting := range b.Env {
		name, value, _ := strings.Cut(setting, "=")
		t.Setenv(name, value)
	}
	newClient := newS3
	if b.Scheme == "gs" {
		newClient = newGCS
	}
	files, err := newClient()
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func forEachStore(t *testing.T, test func(t *testing.T, b *storetest.Bucket, files FileSystem)) {
	storetest.ForEach(t, func(t *testing.T, b *storetest.Bucket) { test(t, b, connect(t, b)) })
}

// only returns the one file that a name stands for.
func only(t *testing.T, files FileSystem, name string) Entry {
	t.Helper()
	entries, err := files.glob(t.Context(), name)
	if err != nil || len(entries) != 1 || entries[0].Name != name {
		t.Fatalf("%q stands for %+v, %v", name, entries, err)
	}
	return entries[0]
}

// readFrom returns a file from an offset to its end.
func readFrom(t *testing.T, files FileSystem, e Entry, offset int64) (string, error) {
	body, err := files.File(t.Context(), e).Open(offset, e.Size-offset)
	if err != nil {
		return "", err
	}
	defer body.Close()
	content, err := io.ReadAll(body)
	return string(content), err
}

func write(t *testing.T, files FileSystem, name, content string) error {
	file, err := files.Create(t.Context(), name)
	if err != nil {
		return err
	}
	_, err = io.WriteString(file, content)
	return cmp.Or(err, file.Close())
}
