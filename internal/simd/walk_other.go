//go:build !amd64

package simd

func (w *Walk) run(s uint32, text []byte, base int, log []Step) (_ uint32, passed, logged int) {
	return w.runGeneric(s, text, base, log)
}
