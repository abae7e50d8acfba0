package chunk

// HoleMargin is how much of a hole is read at each of its ends, so that the bytes on
// either side have the neighbours that they have in the file.
const HoleMargin = 64 << 10

// An extent is the bytes [start, end) of a file.
type extent struct{ start, end int64 }

// SkipHoles makes Claim pass over the inside of each hole of a sparse file, if that is
// longer than least. A hole is a run of NULs that takes no room on the disk.
func (r *Reader) SkipHoles(least int64) {
	if unread, _ := r.Unread(); unread > least && isSparse(r.file) {
		r.leastSkip = least
		r.findSkip(r.next)
	}
}

// findSkip sets r.skip to the first bytes to pass over from an offset on, or to none.
func (r *Reader) findSkip(from int64) {
	for from < r.end {
		hole, ok := nextHole(r.file, extent{from, r.end})
		if !ok {
			break
		}
		r.skip = extent{hole.start + HoleMargin, hole.end - HoleMargin}
		if r.skip.end-r.skip.start > r.leastSkip {
			return
		}
		from = hole.end
	}
	r.skip = extent{}
}

// passHole moves past a hole that r has reached. It returns the bytes skipped, and how
// many can then be read before the next.
func (r *Reader) passHole() (skipped, readable int64) {
	if r.skip != (extent{}) && r.next == r.skip.start {
		skipped = r.skip.end - r.next
		r.next = r.skip.end
		r.findSkip(r.next + HoleMargin)
	}
	if r.next < r.skip.start {
		return skipped, r.skip.start - r.next
	}
	return skipped, max(r.end-r.next, 0)
}
