package split

import (
	"bufio"
	"bytes"
)

// longestFASTQLine bounds the search for the end of a line beyond a cell.
const longestFASTQLine = 16 << 20

// A fastqLine is as much of a line as tells its role.
type fastqLine struct {
	start, length int64
	head          []byte
}

// surveyFASTQ cuts before the first record of four lines that another header follows.
// A quality line may begin with '@' too, but then the next line but one is sequence,
// which cannot begin with '+'. The search checks the cut: if it were inside a record,
// the span before it would end in a truncated one.
func surveyFASTQ(r *bufio.Reader, cell *Cell) error {
	var lines []fastqLine
	at := int64(0)
	for first := true; len(lines) == 0 || lines[0].start <= cell.Length; first = false {
		text, err := r.ReadSlice('\n')
		line := fastqLine{start: at, head: bytes.Clone(bytes.TrimSpace(text[:min(len(text), 256)]))}
		for at += int64(len(text)); err == bufio.ErrBufferFull; at += int64(len(text)) {
			if first && at > cell.Length || at > cell.Length+longestFASTQLine {
				return nil
			}
			text, err = r.ReadSlice('\n')
		}
		if err != nil {
			return err
		}
		if line.length = at - line.start; !first { // The first may be only the end of a line.
			lines = append(lines, line)
		}
		if len(lines) < 5 {
			continue
		}
		if beginsRecord(lines) {
			cell.HasCut, cell.Cut = true, Cut{Begin: lines[0].start, End: lines[0].start}
			break
		}
		lines = lines[1:]
	}
	return nil
}

func beginsRecord(lines []fastqLine) bool {
	name, isHeader := bytes.CutPrefix(lines[0].head, []byte("@"))
	repeated, isPlus := bytes.CutPrefix(lines[2].head, []byte("+"))
	return isHeader && isPlus && bytes.HasPrefix(name, repeated) &&
		lines[1].length == lines[3].length && bytes.HasPrefix(lines[4].head, []byte("@")) &&
		len(lines[1].head) > 0 && isLetter(lines[1].head[0])
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
