package main

import (
	"bytes"
	"encoding/gob"
	"errors"
	"strings"
	"sync"

	"github.com/glush/glush/cmd/glush-beam/internal/search"
	"github.com/glush/glush/cmd/internal/cli"
)

// A job is what every step of a pipeline knows. Beam sends it to workers as JSON.
type job struct {
	ID        string
	Spec      []byte // a search.Spec, in gob: JSON would change bytes that are not UTF-8
	Output    string
	SplitSize int64
}

func newJob(id string, spec *search.Spec, output string, splitSize int64) (*job, error) {
	var encoded bytes.Buffer
	err := gob.NewEncoder(&encoded).Encode(spec)
	return &job{id, encoded.Bytes(), output, splitSize}, err
}

// searches holds a func() (*search.Search, error) for the ID of each job, so that a
// worker compiles the patterns once, however many threads and steps it runs.
var searches sync.Map

func (j *job) search() (*search.Search, error) {
	compile, _ := searches.LoadOrStore(j.ID, sync.OnceValues(func() (*search.Search, error) {
		var spec search.Spec
		if err := gob.NewDecoder(bytes.NewReader(j.Spec)).Decode(&spec); err != nil {
			return nil, err
		}
		return spec.Compile()
	}))
	return compile.(func() (*search.Search, error))()
}

// An error comes back from a worker as text, wrapped in an account of every step
// that it passed through. These marks let the launcher find the message again.
const faultBegin, faultEnd = "<glush>", "</glush>"

func markFault(err error) error {
	if err == nil {
		return nil
	}
	// A file name may hold any bytes, but Beam can send only UTF-8.
	return errors.New(faultBegin + strings.ToValidUTF8(err.Error(), "\uFFFD") + faultEnd)
}

// fileFault returns err, if there is one, as a fault in the named file.
func fileFault(name string, err error) error {
	if err == nil {
		return nil
	}
	return markFault(cli.FileError(name, err))
}

// plainFault returns the marked message within the error of a job, or else that error.
func plainFault(err error) error {
	_, rest, _ := strings.Cut(err.Error(), faultBegin)
	if message, _, ok := strings.Cut(rest, faultEnd); ok {
		return errors.New(message)
	}
	return err
}
