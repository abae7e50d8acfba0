package fastx

import "bytes"

// takeCarry begins the batch with what the previous one left of the open record.
func (p *parser) takeCarry() {
	b := p.batch
	if cap(b.Text) > 16*max(defaultBlockSize, p.BlockSize, p.Overlap) {
		b.Text = nil // It held a part that could not be cut.
	}
	if len(p.carry) > cap(b.Text) {
		b.Text, p.carry = p.carry, b.Text
		return
	}
	b.Text, p.carry = append(b.Text, p.carry...), p.carry[:0]
}

// addPart ends a part of the open record with the batch's text. The part owns
// the letters up to Text[to], and the input up to data[raw].
func (p *parser) addPart(to, raw int, last bool) {
	b := p.batch
	b.Parts = append(b.Parts, Part{})
	part := &b.Parts[len(b.Parts)-1]
	part.Header, part.Raw, part.Offset, part.Last = p.header, p.data[p.raw:raw], p.offset, last
	part.Start, part.From, part.To, part.End = p.start, min(p.from, to), to, len(b.Text)
	b.Text = append(b.Text, '\n')
}

// closeRecord ends the open record, if there is one, before data[i].
func (p *parser) closeRecord(i int) {
	if !p.open {
		return
	}
	b := p.batch
	to := len(b.Text)
	if p.Circular {
		origin := p.origin
		if p.offset == 0 {
			origin = b.Text[p.start:min(to, p.start+p.Overlap)]
		}
		b.Text = append(b.Text, origin...)
	}
	p.addPart(to, i, true)
	p.open = false
}

// suspend ends a batch inside the open record. It cuts the record Overlap
// letters before the end if it can, and else leaves all its letters to the next batch.
func (p *parser) suspend() error {
	if !p.open {
		return nil
	}
	if !p.headerKept {
		p.header, p.headerKept = bytes.Clone(p.header), len(p.header) > 0
	}
	if p.state == inPlus {
		p.plus = bytes.Clone(p.plus)
	}
	b := p.batch
	cut := len(b.Text) - p.Overlap
	keep := cut - p.Overlap
	if cut > p.from && keep >= p.start && (p.CanCut == nil || p.CanCut(b.Text[keep:])) {
		if p.Circular && p.offset == 0 {
			p.origin = append(p.origin[:0], b.Text[p.start:][:p.Overlap]...)
		}
		p.carry = append(p.carry, b.Text[keep:]...)
		p.addPart(cut, len(p.data), false)
		p.offset += int64(keep - p.start)
		p.from = p.Overlap
	} else {
		if len(b.Text)-p.start > MaxPart {
			return p.faultf("is too long for this search: %w", ErrTooLong)
		}
		if len(b.Parts) == 0 {
			p.carry, b.Text = b.Text, p.carry
		} else {
			p.carry = append(p.carry, b.Text[p.start:]...)
		}
		b.Text = b.Text[:p.start]
		p.addPart(p.start, len(p.data), false)
		p.from -= p.start
	}
	p.start, p.raw = 0, 0
	return nil
}
