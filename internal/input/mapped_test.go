package input

import (
	"bytes"
	"math/bits"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/mechanism/mechanismtest"
)

func TestMappingChangesNoBlock(t *testing.T) {
	if runtime.GOOS == "linux" && bits.UintSize == 64 {
		mechanismtest.MustRun(t, mechanism.Mapping, mechanism.LentSeams)
	}
	rng := rand.New(rand.NewPCG(3, 4))
	for range effort(100, 400) {
		content := make([]byte, rng.IntN(40*leastMapped))
		for i := range content {
			content[i] = "aaab\n"[rng.IntN(5)]
			if rng.IntN(300) == 0 {
				content[i] = 0
			}
		}
		size, maxLine, number, binary := 1+rng.IntN(40), 5+rng.IntN(40), rng.IntN(2) == 0, rng.IntN(2) == 0
		scan := func(mapped bool, workers int) string {
			var got lineRecorder
			src, _ := openContent(t, content)
			c := Cutter[int64]{Terminator: '\n', MaxLine: maxLine, BlockSize: size, Number: number, FindBinary: binary, Map: mapped}
			if err := c.Scan(src, workers, &got); err != nil {
				t.Fatal(err)
			}
			return got.log.String()
		}
		if got, want := scan(true, 1+rng.IntN(3)), scan(false, 1); got != want {
			t.Fatalf("%q in blocks of %d\ngot\n%swant\n%s", content, size, got, want)
		}
	}
}

// A truncator cuts its file in the first search or delivery from some offset on, and then reads the block.
type truncator struct {
	cut      func()
	from     int64
	inSearch bool
	text     []byte
}

func (h *truncator) Search(b *Block, text *[]byte) {
	if h.inSearch && b.Offset >= h.from {
		h.cut()
	}
	*text = append((*text)[:0], b.Data...)
}

func (h *truncator) Deliver(b *Block, text *[]byte) error {
	if b.Offset >= h.from {
		h.cut()
	}
	if bytes.Equal(b.Data, *text) {
		h.text = append(h.text, *text...)
	}
	return nil
}

func (*truncator) DeliverPiece(*Block, bool) error { return nil }

func TestMappedFileThatShrinksIsAnError(t *testing.T) {
	const blockSize = 8 << 10
	rng := rand.New(rand.NewPCG(5, 6))
	content := strings.Repeat("sixteen letters\n", (leastMapped+16)*blockSize/16) // more than is read ahead of a cut
	for range effort(60, 300) {
		src, path := openContent(t, []byte(content))
		h := truncator{from: rng.Int64N(leastMapped * blockSize), inSearch: rng.IntN(2) == 0}
		size := rng.Int64N(h.from + 3*blockSize)
		h.cut = sync.OnceFunc(func() { os.Truncate(path, size) })
		c := Cutter[[]byte]{Terminator: '\n', BlockSize: blockSize, Number: rng.IntN(2) == 0, FindBinary: rng.IntN(2) == 0, Map: true}
		if err := c.Scan(src, 1+rng.IntN(3), &h); err != ErrShrank || !strings.HasPrefix(content, string(h.text)) {
			t.Fatalf("cut to %d from %d: %d bytes, %v", size, h.from, len(h.text), err)
		}
	}
}
