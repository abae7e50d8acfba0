package walk

import (
	"io/fs"
	"os"
	"sync"
)

// A directory is read once, by whichever goroutine gets to it first.
type directory struct {
	path   string
	prefix string // of the paths of its entries
	name   string
	parent *directory

	once   sync.Once
	info   fs.FileInfo // only when following links
	scope  ignoreScope
	items  []item       // yet to be walked
	unread []*directory // among the items, and not yet being read
}

// An item is an entry or a subdirectory.
type item struct {
	Entry
	dir *directory
}

func (d *directory) load(opts *Options) { d.once.Do(func() { d.read(opts) }) }

// loadAhead also loads the first subdirectory, and its first, and so on, which a
// walk may need as soon as it enters d.
func (d *directory) loadAhead(opts *Options) {
	for d != nil {
		var first *directory
		d.once.Do(func() {
			if d.read(opts); len(d.unread) > 0 {
				first = d.unread[0]
			}
		})
		d = first
	}
}

func (d *directory) fail(path string, err error) {
	d.items = append(d.items, item{Entry: Entry{Path: path, Err: err}})
}

func (d *directory) read(opts *Options) {
	if opts.FollowLinks {
		info, err := os.Stat(d.path)
		if err == nil && d.parent.isLoop(info) {
			err = ErrLoop
		}
		if err != nil {
			d.fail(d.path, err)
			return
		}
		d.info = info
	}
	entries, err := os.ReadDir(d.path)
	d.items = make([]item, 0, len(entries))
	if err != nil {
		d.fail(d.path, err)
	}
	if opts.GitIgnore {
		d.loadIgnores(entries)
	}
	for _, entry := range entries {
		d.add(entry.Name(), entry.Type(), opts)
	}
}

func (d *directory) add(name string, kind fs.FileMode, opts *Options) {
	if opts.GitIgnore && (name[0] == '.' || d.scope.ignores(name, kind.IsDir())) {
		return
	}
	path := d.prefix + name
	var err error
	if kind&fs.ModeSymlink != 0 {
		if !opts.FollowLinks {
			return
		}
		var target fs.FileInfo
		if target, err = os.Stat(path); err == nil {
			kind = target.Mode()
		}
	}
	switch {
	case kind.IsDir():
		if !opts.Dirs.skips(name) {
			sub := &directory{path: path, prefix: path + string(os.PathSeparator), name: name, parent: d}
			d.items = append(d.items, item{dir: sub})
			d.unread = append(d.unread, sub)
		}
	case opts.Files.skips(name):
	case err != nil:
		d.fail(path, err)
	// Windows calls a file irregular when it is deduplicated or kept in the cloud.
	case kind&fs.ModeType&^fs.ModeIrregular == 0:
		d.items = append(d.items, item{Entry: Entry{Path: path, Regular: true}})
	case opts.Devices == Read:
		d.items = append(d.items, item{Entry: Entry{Path: path}})
	}
}
