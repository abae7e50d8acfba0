package simd

func stepStripesFast(table []uint32, classes *[256]uint16, states *[Lanes]uint32, text *stripeWindow, notes *[Lanes]NoteBits) bool {
	if level != Generic {
		stepStripesAVX2(&table[0], classes, states, &text[0], &notes[0][0])
	}
	return level != Generic
}
