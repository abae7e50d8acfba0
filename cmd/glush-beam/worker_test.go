package main

import (
	"bufio"
	"context"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"

	fnpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/fnexecution_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	"google.golang.org/grpc"

	"github.com/glush/glush/cmd/glush-beam/internal/netns/netnstest"
	"github.com/glush/glush/cmd/glush-beam/internal/sample"
	"github.com/glush/glush/cmd/glush-beam/internal/storetest"
	"github.com/glush/glush/cmd/internal/cli"
)

// servePrism makes this process a job server. It prints its port, and never returns.
func servePrism() {
	// Prism does not tell which port it has chosen, so it is given one that was just free.
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		panic(err)
	}
	port := listener.Addr().(*net.TCPAddr).Port
	listener.Close()
	if _, err := prism.CreateJobServer(context.Background(), prism.Options{Port: port}); err != nil {
		panic(err)
	}
	fmt.Println(port)
	select {}
}

// startPrism returns the endpoint of a job server in a process of its own.
func startPrism(t *testing.T) string {
	netnstest.Need(t) // Prism listens on all interfaces.
	cmd := command(t)
	cmd.Env = append(cmd.Env, roleVariable+"=prism")
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { cmd.Wait() }) // The end of the test kills it.
	port, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		t.Fatalf("Prism did not start: %v", err)
	}
	return "127.0.0.1:" + strings.TrimSpace(port)
}

// A workerPool starts each worker that a runner asks for as a process, with the
// arguments that Beam's containers give it.
type workerPool struct {
	fnpb.UnimplementedBeamFnExternalWorkerPoolServer
	t      *testing.T
	bucket *storetest.Bucket
	latest atomic.Pointer[exec.Cmd]
}

// start serves the pool, and returns its endpoint.
func (p *workerPool) start() string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		p.t.Fatal(err)
	}
	server := grpc.NewServer()
	fnpb.RegisterBeamFnExternalWorkerPoolServer(server, p)
	go server.Serve(listener)
	p.t.Cleanup(server.Stop)
	return listener.Addr().String()
}

func (p *workerPool) StartWorker(_ context.Context, r *fnpb.StartWorkerRequest) (*fnpb.StartWorkerResponse, error) {
	cmd := commandOn(p.t, p.bucket, "--worker=true", "--id="+r.WorkerId,
		"--logging_endpoint="+r.LoggingEndpoint.Url, "--control_endpoint="+r.ControlEndpoint.Url)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	p.latest.Store(cmd)
	p.t.Cleanup(func() { cmd.Wait() }) // The end of the test kills it.
	return new(fnpb.StartWorkerResponse), nil
}

func (p *workerPool) StopWorker(context.Context, *fnpb.StopWorkerRequest) (*fnpb.StopWorkerResponse, error) {
	return new(fnpb.StopWorkerResponse), nil
}

// killAt kills the worker when it makes its nth request of a kind. That request and
// all later ones of the kind get no answer, so the job cannot get further first.
func (p *workerPool) killAt(kind storetest.Kind, n int32) {
	var requests atomic.Int32
	p.bucket.Intercept(func(r *storetest.Request) {
		if r.Kind == kind && requests.Add(1) >= n {
			p.latest.Load().Process.Signal(os.Kill)
			r.Hang()
		}
	})
}

func TestLoopbackWorkersOfAJobServerSeeLocalFiles(t *testing.T) {
	logs, _ := corpora(t)
	flags := "--split-size=200 --runner=prism --environment_type=LOOPBACK --endpoint=" + startPrism(t)
	comparison{search: "grep error", glob: logs, beam: flags}.run(t)
}

func TestKilledWorkerLeavesNothingThatLooksCompleteAndASecondRunIsRight(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	files := map[string][]byte{"a#1.log": sample.Log(rng, 300), "b.gz": sample.Gzip(sample.Log(rng, 50))}
	for _, c := range []struct {
		while, scheme string
		kind          storetest.Kind
		leaves        string // the start of a key that shows how far the job got
	}{
		{"searching", "s3", storetest.Put, "out/.glush-beam-"},
		{"renaming", "gs", storetest.Copy, "out/part-"},
	} {
		t.Run(c.while, func(t *testing.T) {
			b := storetest.New(t, c.scheme)
			want := upload(t, b, files, "grep", "error")
			b.Put("out/part-00000-of-00001", []byte("the complete output of an earlier run"))
			pool := &workerPool{t: t, bucket: b}
			args := []string{
				"grep", "--split-size=1000", "--output", b.Name("out/part"), "error", b.Name("in/*"),
				"--runner=prism", "--endpoint=" + startPrism(t), "--environment_type=EXTERNAL", "--environment_config=" + pool.start(),
			}

			pool.killAt(c.kind, 5)
			if messages, status := execute(t, commandOn(t, b, args...)); status != cli.StatusError {
				t.Fatalf("status %d: %s", status, messages)
			}
			if len(b.Objects(c.leaves)) == 0 || len(b.Objects("out/part-00000-")) > 0 {
				t.Fatalf("the killed job left %.20q", b.Objects("out/"))
			}

			b.Intercept(nil)
			succeed(t, commandOn(t, b, args...))
			checkShards(t, b, "out/part", want)
		})
	}
}
