package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/glush/glush/cmd/glush-beam/internal/store"
)

// Shards are numbered in the order of glush's output. The first holds the header or
// the counts, if any, and is written last: the output is complete once it is there.

func (j *job) shardName(n, total int) string {
	width := max(len(strconv.Itoa(total)), 5)
	return fmt.Sprintf("%s-%0*d-of-%0*d", j.Output, width, n, width, total)
}

// parseShard reports whether name is a shard of this job, or of an earlier one
// with the same output.
func (j *job) parseShard(name string) (n, total int, ok bool) {
	suffix, ok := strings.CutPrefix(canonical(name), canonical(j.Output+"-"))
	left, right, _ := strings.Cut(suffix, "-of-")
	n, _ = strconv.Atoi(left)
	total, _ = strconv.Atoi(right)
	return n, total, ok && 0 <= n && n < total && j.shardName(n, total) == j.Output+"-"+suffix
}

// canonical spells a name in one way, for comparing.
func canonical(name string) string {
	if abs, err := filepath.Abs(name); store.IsLocal(name) && err == nil {
		return abs
	}
	return name
}

// anyDraftPrefix begins the names of the drafts of all jobs with this output. They
// lie beside the shards, so as to be renamed, and no glob for the shards matches them.
// A hash keeps them apart from the drafts for other outputs in that folder.
func (j *job) anyDraftPrefix() string {
	folder, base := store.Split(j.Output)
	hash := sha256.Sum256([]byte(base))
	return fmt.Sprintf("%s.glush-beam-%x-", folder, hash[:8])
}

// draftPrefix begins the names of the drafts of this job.
func (j *job) draftPrefix() string { return j.anyDraftPrefix() + j.ID + "-" }

func (j *job) newDraftName() string { return j.draftPrefix() + rand.Text() }

// mostShards is more than any job makes. It stands for the number that is not known
// before the job has run.
const mostShards = 99_999_999

// checkOutput refuses an output under which some file of the job could not be made.
func (j *job) checkOutput(out store.FileSystem) error {
	return cmp.Or(out.CheckName(j.shardName(0, mostShards)), out.CheckName(j.newDraftName()))
}

// clearOutput removes the shards of an earlier run, which would pass for this one's,
// and the drafts that it left if it was killed.
func (j *job) clearOutput(ctx context.Context, out store.FileSystem) error {
	names, err := out.List(ctx, j.Output+"-")
	if err != nil {
		return err
	}
	var others []string
	for _, name := range names {
		switch n, _, isShard := j.parseShard(name); {
		case !isShard:
		case n > 0:
			others = append(others, name)
		default: // The first goes first, so that what is left never looks complete.
			if err := out.Remove(ctx, name); err != nil {
				return err
			}
		}
	}
	if err := store.RemoveAll(ctx, out, others); err != nil {
		return err
	}
	return removeDrafts(ctx, out, j.anyDraftPrefix())
}

func removeDrafts(ctx context.Context, out store.FileSystem, prefix string) error {
	names, err := out.List(ctx, prefix)
	if err != nil {
		return err
	}
	return store.RemoveAll(ctx, out, names)
}

// countShards returns the number of shards of a job that is complete.
func (j *job) countShards(ctx context.Context, out store.FileSystem) (int, error) {
	names, err := out.List(ctx, j.Output+"-00000")
	for _, name := range names {
		if n, total, ok := j.parseShard(name); ok && n == 0 {
			return total, nil
		}
	}
	return 0, cmp.Or(err, errors.New("the job ended, but its first shard is not here: it was cancelled, or its workers do not share this path"))
}
