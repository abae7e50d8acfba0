package pwm

import (
	"bytes"
	"encoding/binary"

	"github.com/glush/glush/internal/simd/dnascan"
)

const (
	// tileSize is how many windows all matrices go through before the next: their codes fit the first-level cache.
	tileSize = dnascan.MaxCostGroups * dnascan.CostGroup

	// The kernel loads a vector of codes for each probe, and one that straddles two cache
	// lines costs a third more. For many matrices it pays to cut the tile into stripes
	// and lay those side by side: the next letter is then a whole vector further on.
	stripes      = 64
	leastStriped = 16 // words

	lookUpMargin = 128 // letters that may be read beyond the last place: a whole mask of them is looked up, with a window around each

	everyByte = 0x0101010101010101
	twoBits   = 3 * everyByte
)

// A tile is a stretch of text in the form that the kernel reads.
type tile struct {
	set    *Set
	bases  []byte
	padded []byte // the same, after coreReach bytes that do not matter and before some more
	packed []byte // the bases at four to a byte
	codes  []byte // of each place, two bits for each of its next letters; perhaps in stripes
	groups int
	mixed  bool // some letter is no base
}

func (s *Set) newTile() tile {
	n := tileSize + s.reach()
	t := tile{set: s, padded: make([]byte, n+lookUpMargin), packed: make([]byte, (n+lookUpMargin)/4+8)}
	t.bases = t.padded[coreReach:]
	if s.striped {
		n = stripes * (tileSize/stripes + s.reach() + stripeStep)
	}
	t.codes = make([]byte, n)
	return t
}

// reach is how many codes beyond a place may be read: a multiple of 8.
func (s *Set) reach() int { return s.longest/8*8 + 8 }

// load prepares at least so many places at the start of text. A letter that is no base
// counts as A in the codes, and is noticed when a window is scored.
func (t *tile) load(text []byte, places int) {
	const unit = dnascan.CostGroup // so that a stripe is whole bytes of packed
	places = (places + unit - 1) / unit * unit
	t.groups = places / dnascan.CostGroup
	bases := t.bases[:places+t.set.reach()+8]
	text = text[:min(len(text), len(bases))]
	dnascan.Translate(bases, text, &baseOf)
	for i := len(text); i < len(bases); i++ {
		bases[i] = noBase
	}
	t.mixed = bytes.IndexByte(bases, noBase) >= 0
	dnascan.Pack(t.packed, bases)
	if t.set.striped {
		t.stripe()
	} else if len(t.set.scanned) > 0 {
		le, gram := binary.LittleEndian, t.gramMask()
		for codes := t.codes[:places+t.set.reach()]; len(codes) >= 8 && len(bases) >= 10; codes, bases = codes[8:], bases[8:] {
			le.PutUint64(codes, (le.Uint64(bases)&twoBits|(le.Uint64(bases[1:])&twoBits)<<2|le.Uint64(bases[2:])<<4)&gram)
		}
	}
}

// gramMask has the bits of a code, in every byte.
func (t *tile) gramMask() uint64 { return (1<<(2*t.set.gram) - 1) * everyByte }

func (t *tile) stripeLength() int { return t.groups * dnascan.CostGroup / stripes }

// place returns the place in the text for an index into the codes.
func (t *tile) place(index int32) int {
	if t.set.striped {
		return int(uint32(index)%stripes)*t.stripeLength() + int(uint32(index)/stripes)
	}
	return int(index)
}

// stripeStep is how many codes of a stripe come from eight packed bytes, of which the last only lends its letters.
const stripeStep = 7 * 4

// stripe makes the codes in stripes. Each stripe runs on into the next, as far as probes reach.
func (t *tile) stripe() {
	le, length, gram := binary.LittleEndian, t.stripeLength(), t.gramMask()
	for row := 0; row < length+t.set.reach(); row += stripeStep {
		for stripe := 0; stripe < stripes; stripe += 8 {
			packed := transpose(t.packed[(stripe*length+row)/4:], length/4)
			for i := range len(packed) - 1 {
				four, next := packed[i], packed[i+1]
				to := (*[3*stripes + 8]byte)(t.codes[(row+4*i)*stripes+stripe:])
				le.PutUint64(to[0:], four&gram)
				le.PutUint64(to[stripes:], four>>2&gram)
				le.PutUint64(to[2*stripes:], (four>>4&(0x0f*everyByte)|next&(0x0f*everyByte)<<4)&gram)
				le.PutUint64(to[3*stripes:], (four>>6&twoBits|next&(0x0f*everyByte)<<2)&gram)
			}
		}
	}
}

// transpose takes eight bytes from each of eight places that are a stride apart. Each
// result has one byte from every place.
func transpose(from []byte, stride int) (rows [8]uint64) {
	load := func(i int) uint64 { return binary.LittleEndian.Uint64(from[i*stride:]) }
	a, b := exchange(load(0), load(1), 8, 0x00ff00ff00ff00ff)
	c, d := exchange(load(2), load(3), 8, 0x00ff00ff00ff00ff)
	e, f := exchange(load(4), load(5), 8, 0x00ff00ff00ff00ff)
	g, h := exchange(load(6), load(7), 8, 0x00ff00ff00ff00ff)
	a, c = exchange(a, c, 16, 0x0000ffff0000ffff)
	b, d = exchange(b, d, 16, 0x0000ffff0000ffff)
	e, g = exchange(e, g, 16, 0x0000ffff0000ffff)
	f, h = exchange(f, h, 16, 0x0000ffff0000ffff)
	rows[0], rows[4] = exchange(a, e, 32, 0x00000000ffffffff)
	rows[1], rows[5] = exchange(b, f, 32, 0x00000000ffffffff)
	rows[2], rows[6] = exchange(c, g, 32, 0x00000000ffffffff)
	rows[3], rows[7] = exchange(d, h, 32, 0x00000000ffffffff)
	return rows
}

// exchange swaps the odd fields of a, of so many bits each, with the even fields of b.
func exchange(a, b uint64, width uint, even uint64) (uint64, uint64) {
	differ := (a>>width ^ b) & even
	return a ^ differ<<width, b ^ differ
}
