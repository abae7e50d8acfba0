package corpus

import "github.com/glush/glush/corpus/internal/pipeline"

// A Pipeline runs jobs on several workers and delivers them in the order in
// which they were made. Its fields are:
//
//	Workers int                                // at least 1 is used
//	Window  int                                // most jobs in flight; 0 means twice Workers
//	Next    func(job *J) (ok bool, err error)  // fills in the next job; calls do not overlap
//	Work    func(worker int, job *J) error     // does a job; calls overlap
//	Deliver func(job *J) error                 // consumes the jobs, one at a time and in order
//	Release func()                             // if set, is called once nothing else will run
//
// Jobs are recycled: Next receives either a zero J or one that was delivered.
type Pipeline[J any] pipeline.Pipeline[J]

// Run returns when all jobs are delivered, or at the first error in job order,
// after delivering the jobs before it. It does not wait for a call of Next that has
// yet to return; Release then follows that call.
func (p *Pipeline[J]) Run() error { return (*pipeline.Pipeline[J])(p).Run() }
