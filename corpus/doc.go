// Package corpus opens inputs and hands out their text in blocks. It knows nothing
// of patterns.
//
// An embedder wants [Open] or [NewSource], with [Options]: a [Source] is an
// io.Reader of the decompressed and decoded text, ready for a matcher.Scanner.
//
// The rest serves the engines and the glush command. A [Cutter] has blocks of whole
// lines searched on several cores, and a [Pipeline] puts the results back in order.
package corpus
