package main

import (
	"cmp"
	"flag"
	"os"
	"runtime"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow"
	//lint:ignore SA1019 It is the only runner that opens no port.
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/flink"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/spark"

	"github.com/glush/glush/cmd/internal/cli"
)

// A runner is where a job runs.
type runner struct {
	name     string // Beam's short one
	ownPrism bool   // Prism is started in this process
	dry      bool   // the job is only printed, or saved as a template
}

func (r runner) direct() bool { return r.name == "direct" }

// local reports whether the runner is in this process, and so ends with it.
func (r runner) local() bool { return r.direct() || r.ownPrism }

// chooseRunner returns the runner that Beam's flags ask for. It refuses flags that
// would be ignored there, so that something else is done than was asked.
func chooseRunner() (runner, error) {
	name := strings.TrimSuffix(strings.ToLower(*runners.Runner), "runner")
	r := runner{name: cmp.Or(name, "direct")}
	switch r.name {
	case "direct":
		if *jobopts.Endpoint != "" {
			return r, cli.Usagef("--endpoint needs a --runner that has one: prism, flink, spark or portable")
		}
	case "flink", "spark", "portable", "universal":
		if *jobopts.Endpoint == "" {
			return r, cli.Usagef("--runner %s needs the --endpoint of its job server", r.name)
		}
	case "prism":
		r.ownPrism = *jobopts.Endpoint == ""
	case "dataflow":
	default:
		return r, cli.Usagef("unknown runner %q: want direct, prism, flink, spark, dataflow or portable", *runners.Runner)
	}

	for _, name := range []string{"dry_run", "template_location"} {
		f := flag.Lookup(name)
		if f.Value.String() == f.DefValue {
			continue
		}
		if r.name != "dataflow" {
			return r, cli.Usagef("--%s needs --runner dataflow: the %s runner would ignore it, and run the job", name, r.name)
		}
		r.dry = true
	}
	if r.local() && *jobopts.Async {
		return r, cli.Usagef("--async needs a runner that outlives this process")
	}
	return r, nil
}

// chooseWorker makes this program the one that workers run. Left to itself, Beam
// would compile one, from source that an installed program no longer has.
func (r runner) chooseWorker() (err error) {
	switch {
	case *jobopts.WorkerBinary != "":
	case r.direct() || jobopts.IsLoopback() || r.ownPrism && *jobopts.EnvironmentType == "":
		// They run in this process.
	case runtime.GOOS == "linux" && runtime.GOARCH == "amd64":
		*jobopts.WorkerBinary, err = os.Executable()
	default:
		err = cli.Usagef("give --worker_binary, a glush-beam built for the workers, as with CGO_ENABLED=0 GOOS=linux GOARCH=amd64")
	}
	return err
}
