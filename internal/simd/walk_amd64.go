package simd

func (w *Walk) run(s uint32, text []byte, base int, log []Step) (_ uint32, passed, logged int) {
	if sharedTablesInGo || w.Loops == nil || !mayReadPast(text) {
		return w.runGeneric(s, text, base, log)
	}
	return walkAVX2(&w.Table[0], w.Classes, &w.Loops[0], w.LoopColumn, w.Stop, s, &text[0], len(text), base, &log[0].At, len(log))
}
