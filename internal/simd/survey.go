package simd

import (
	"bytes"
	"unsafe"
)

const (
	// skipStep is how many offsets Skip and Survey judge together.
	skipStep = 256
	// surveyParts is how many parts of its text a survey reads side by side.
	surveyParts = 4

	// LeastSurvey is the fewest bytes worth a survey: in shorter parts the processor's
	// prefetching does not get under way.
	LeastSurvey = 32 << 10
	mostSurvey  = 64 << 10
)

// A Survey knows which steps of a stretch of text have an offset that passes a Filter.
// The zero Survey covers nothing.
type Survey struct {
	start, end int
	marks      [mostSurvey / skipStep]byte // 1 for such a step, else 0
}

// Survey is Skip for a search that will read on, whatever it finds. It makes s cover up to so many
// bytes from about from on, and reports false if that would not pay.
//
// It reads several parts side by side. That draws text from memory faster than reading it in order.
func (f *Filter) Survey(s *Survey, text []byte, from, most int) bool {
	const line = 64
	if from+line+LeastSurvey+f.reach > len(text) || most < LeastSurvey || !f.canSkip() {
		return false
	}
	// The loads of the first probe are aligned, as in Skip. The address is only looked at.
	start := from + int(-uintptr(unsafe.Pointer(&text[from+f.offsets[0]]))%line)
	steps := min(most, mostSurvey, len(text)-f.reach-start) / (surveyParts * skipStep)
	if !f.surveyVector(&s.marks[0], &text[start], steps) {
		return false
	}
	s.start, s.end = start, start+surveyParts*skipStep*steps
	return true
}

// Reset makes s cover nothing.
func (s *Survey) Reset() { s.start, s.end = 0, 0 }

// End returns the first offset after those that s covers.
func (s *Survey) End() int { return s.end }

// Skip returns an offset from from on, up to which none passes.
func (s *Survey) Skip(from int) int {
	if from < s.start || from >= s.end {
		return from
	}
	step := (from - s.start) / skipStep
	quiet := bytes.IndexByte(s.marks[step:(s.end-s.start)/skipStep], 1)
	if quiet < 0 {
		return s.end
	}
	return max(from, s.start+(step+quiet)*skipStep)
}
