package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow"
	//lint:ignore SA1019 It is the only runner that opens no port.
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/flink"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/spark"
	"github.com/spf13/cobra"

	"github.com/glush/glush/cmd/glush-beam/internal/search"
	"github.com/glush/glush/cmd/glush-beam/internal/store"
	"github.com/glush/glush/cmd/internal/cli"
)

// run runs a command whose flags are parsed. load fills in the search, and returns
// the operands that name inputs.
func (o *options) run(cmd *cobra.Command, load func(*search.Spec) ([]string, error)) error {
	switch {
	case o.help:
		return cmd.Help()
	case o.helpBeam:
		flag.CommandLine.SetOutput(cmd.OutOrStdout())
		flag.PrintDefaults()
		return nil
	case o.refused != nil:
		return o.refused
	case o.output == "" || os.IsPathSeparator(o.output[len(o.output)-1]):
		return cli.Usagef("give --output PREFIX, the start of the shards' names, as in --output results/part")
	}
	runner, err := chooseRunner()
	if err != nil {
		return err
	}
	// Prism in this process would take jobs from anyone who can reach the machine.
	ownPrism := runner == "prism" && *jobopts.Endpoint == ""
	if ownPrism {
		if rerun, err := confine(cmd); rerun || err != nil {
			return err
		}
	}
	beam.Init() // This sets up a log of its own, and so goes first.
	local := runner == "direct" || ownPrism
	setUpLogging(cmd, o.verbose || !local)
	if local && *jobopts.Async {
		return cli.Usagef("--async needs a runner that outlives this process")
	}

	if runner != "direct" {
		if err := chooseWorker(ownPrism); err != nil {
			return err
		}
	}

	console := cli.NewConsole(cmd)
	spec := search.Spec{Encoding: o.encoding, Threads: 1}
	// Other runners keep the cores busy with several pieces at once.
	if runner == "direct" || cmd.Flags().Lookup("threads").Value.String() != "0" {
		spec.Threads = o.Threads()
	}
	inputs, err := load(&spec)
	if err != nil {
		return err
	}
	for _, name := range append([]string{o.output}, inputs...) {
		if ownPrism && !store.IsLocal(name) {
			return cli.Usagef("%s: Prism in this process runs without a network; use the default runner, or give an --endpoint", name)
		}
	}
	j, err := newJob(rand.Text(), &spec, o.output, int64(o.splitSize))
	if err != nil {
		return err
	}
	compiled, err := j.search()
	if err != nil {
		_, located := spec.Compile() // Only the original knows the file and line of a pattern.
		return cmp.Or(located, err)
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	context.AfterFunc(ctx, stop) // A second interrupt ends the program.
	out, err := j.launch(ctx, runner, local, inputs)
	if err == nil && o.Stats {
		console.Stats(out.bytes, compiled.Engine(), [2]string{"runner", runner}, [2]string{"shards", strconv.Itoa(out.shards)})
	}
	return console.Close(out.found, err)
}

// chooseRunner returns the short name of the runner that the flags ask for.
func chooseRunner() (string, error) {
	name := strings.TrimSuffix(strings.ToLower(*runners.Runner), "runner")
	switch name = cmp.Or(name, "direct"); name {
	case "direct":
		if *jobopts.Endpoint != "" {
			return "", cli.Usagef("--endpoint needs a --runner that has one: prism, flink, spark or portable")
		}
	case "flink", "spark", "portable", "universal":
		if *jobopts.Endpoint == "" {
			return "", cli.Usagef("--runner %s needs the --endpoint of its job server", name)
		}
	case "prism", "dataflow":
	default:
		return "", cli.Usagef("unknown runner %q: want direct, prism, flink, spark, dataflow or portable", *runners.Runner)
	}
	return name, nil
}

// chooseWorker makes this program the one that workers run. Left to itself, Beam
// would compile one, from source that an installed program no longer has.
func chooseWorker(ownPrism bool) (err error) {
	switch {
	case *jobopts.WorkerBinary != "":
	case jobopts.IsLoopback() || ownPrism && *jobopts.EnvironmentType == "":
		// They run in this process.
	case runtime.GOOS == "linux" && runtime.GOARCH == "amd64":
		*jobopts.WorkerBinary, err = os.Executable()
	default:
		err = cli.Usagef("give --worker_binary, a glush-beam built for the workers, as with CGO_ENABLED=0 GOOS=linux GOARCH=amd64")
	}
	return err
}

func setUpLogging(cmd *cobra.Command, shown bool) {
	handler := slog.DiscardHandler
	if shown {
		handler = slog.NewTextHandler(cmd.ErrOrStderr(), nil)
	}
	slog.SetDefault(slog.New(handler))
}

// An outcome is what the launcher learns of a job.
type outcome struct {
	found  bool
	shards int
	bytes  int64
}

// launch runs the job. A local runner is one in this process.
func (j *job) launch(ctx context.Context, runner string, local bool, inputs []string) (outcome, error) {
	out, err := store.For(j.Output)
	if err != nil {
		return outcome{}, cli.FileError(j.Output, err)
	}
	if err := j.checkInputs(ctx, inputs); err != nil {
		return outcome{}, err
	}
	dry := flag.Lookup("dry_run").Value.String() == "true" || flag.Lookup("template_location").Value.String() != ""
	if !dry {
		if err := j.clearOutput(ctx, out); err != nil {
			return outcome{}, cli.FileError(j.Output, err)
		}
	}

	result, err := beam.Run(ctx, runner, j.pipeline(inputs))
	if err != nil && local { // A job elsewhere may still be running, and need its drafts.
		j.removeDrafts(context.WithoutCancel(ctx), out) // The job's own error matters more.
	}
	switch {
	case err != nil && ctx.Err() != nil && local:
		return outcome{}, errors.New("interrupted")
	case err != nil && ctx.Err() != nil:
		return outcome{}, errors.New("interrupted; the job goes on until it is cancelled on its runner")
	case err != nil:
		return outcome{}, plainFault(err)
	case dry || *jobopts.Async:
		return outcome{found: true}, nil
	}

	// Beam reports no error for a job that was cancelled.
	shards, err := j.countShards(ctx, out)
	if err != nil {
		return outcome{}, cli.FileError(j.Output, err)
	}
	o := outcome{found: shards > 1, shards: shards}
	for _, c := range result.Metrics().AllMetrics().Counters() {
		switch {
		case c.Namespace() != metricSpace:
		case c.Name() == hitsMetric:
			o.found = o.found || c.Result() > 0
		case c.Name() == bytesMetric:
			o.bytes = c.Result()
		}
	}
	return o, nil
}

// checkInputs finds a mistyped name before the old output is gone and workers are paid for.
func (j *job) checkInputs(ctx context.Context, inputs []string) error {
	if len(inputs) == 0 {
		return cli.Usagef("no input: name files, directories or globs")
	}
	for _, glob := range inputs {
		if glob == "-" {
			return cli.Usagef("workers cannot share standard input: name files, directories or globs")
		}
		names, err := store.Expand(ctx, glob)
		if err != nil {
			return err
		}
		for _, name := range names {
			if _, _, isShard := j.parseShard(name); isShard {
				return fmt.Errorf("%s: input file is also the output", name)
			}
		}
	}
	return nil
}

// canonical spells a name in one way, for comparing.
func canonical(name string) string {
	if abs, err := filepath.Abs(name); store.IsLocal(name) && err == nil {
		return abs
	}
	return name
}
