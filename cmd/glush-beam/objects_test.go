package main

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"math/rand/v2"
	"mime"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/glush/glush/cmd/glush-beam/internal/sample"
)

// A bucket, named "b", speaks as much of S3 and of Cloud Storage as a job needs.
type bucket struct {
	mu      sync.Mutex
	objects map[string][]byte
	served  int64 // bytes of content
}

func (b *bucket) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	b.mu.Lock()
	defer b.mu.Unlock()
	key := strings.TrimPrefix(r.URL.Path, "/b/")
	switch source, _ := url.PathUnescape(r.Header.Get("X-Amz-Copy-Source")); {
	case strings.Contains(r.URL.Path, "/storage/v1/"):
		b.serveJSON(w, r)
	case r.URL.Query().Has("list-type"):
		fmt.Fprint(w, "<ListBucketResult>")
		for _, key := range b.list(r) {
			fmt.Fprintf(w, "<Contents><Key>%s</Key></Contents>", key)
		}
		fmt.Fprint(w, "</ListBucketResult>")
	case source != "":
		b.objects[key] = b.objects[strings.TrimPrefix(source, "b/")]
		fmt.Fprint(w, "<CopyObjectResult/>")
	case r.Method == http.MethodPut:
		b.objects[key], _ = io.ReadAll(r.Body)
	case r.Method == http.MethodDelete:
		delete(b.objects, key)
	case b.objects[key] == nil:
		http.NotFound(w, r)
	default:
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(b.objects[key]))
		if n, _ := strconv.ParseInt(w.Header().Get("Content-Length"), 10, 64); r.Method == http.MethodGet {
			b.served += n
		}
	}
}

func (b *bucket) list(r *http.Request) []string {
	keys := slices.Sorted(maps.Keys(b.objects))
	return slices.DeleteFunc(keys, func(key string) bool { return !strings.HasPrefix(key, r.URL.Query().Get("prefix")) })
}

func (b *bucket) serveJSON(w http.ResponseWriter, r *http.Request) {
	describe := func(key string) map[string]string {
		return map[string]string{"bucket": "b", "name": key, "size": strconv.Itoa(len(b.objects[key]))}
	}
	_, key, _ := strings.Cut(r.URL.Path, "/b/b/o/")
	reply := json.NewEncoder(w).Encode
	switch from, to, isCopy := strings.Cut(key, "/rewriteTo/b/b/o/"); {
	case isCopy:
		b.objects[to] = b.objects[from]
		reply(map[string]any{"done": true, "resource": describe(to)})
	case r.Method == http.MethodPost:
		_, params, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
		parts, key := multipart.NewReader(r.Body, params["boundary"]), r.URL.Query().Get("name")
		for part, err := parts.NextPart(); err == nil; part, err = parts.NextPart() {
			b.objects[key], _ = io.ReadAll(part) // The content comes last.
		}
		sum := crc32.Checksum(b.objects[key], crc32.MakeTable(crc32.Castagnoli))
		object := describe(key)
		object["crc32c"] = base64.StdEncoding.EncodeToString(binary.BigEndian.AppendUint32(nil, sum))
		reply(object)
	case r.Method == http.MethodDelete:
		delete(b.objects, key)
		w.WriteHeader(http.StatusNoContent)
	case key == "":
		var items []map[string]string
		for _, key := range b.list(r) {
			items = append(items, describe(key))
		}
		reply(map[string]any{"items": items})
	default:
		reply(describe(key))
	}
}

func TestObjectsAreReadByRange(t *testing.T) {
	needNamespace(t)
	rng := rand.New(rand.NewPCG(4, 4))
	log := sample.Log(rng, 60_000)
	files := map[string][]byte{"a.log": log, "b.bgz": sample.BGZF(log[:100_000], 9000, gzip.HuffmanOnly), "c.gz": sample.Gzip(log[:9000])}
	dir := writeFiles(t, files)
	local, _, _ := sample.Glush("grep", "^error error", dir)

	for _, scheme := range []string{"s3", "gs"} {
		b := &bucket{objects: map[string][]byte{"out/part-00007-of-00099": []byte("stale")}}
		for name, data := range files {
			b.objects["in/"+name] = data
		}
		server := httptest.NewServer(b)
		defer server.Close()
		cmd := command(t, "grep", "--split-size=200KB", "--output", scheme+"://b/out/part", "^error error", scheme+"://b/in/*")
		// With these, and none of the user's settings, no client looks for credentials or for another server.
		cmd.Env = []string{
			roleVariable + "=program", "HOME=" + t.TempDir(),
			"STORAGE_EMULATOR_HOST=" + server.URL, "GOOGLE_CLOUD_UNIVERSE_DOMAIN=googleapis.com",
			"AWS_ENDPOINT_URL=" + server.URL, "AWS_REGION=test", "AWS_EC2_METADATA_DISABLED=true",
			"AWS_ACCESS_KEY_ID=test", "AWS_SECRET_ACCESS_KEY=test",
		}
		if messages, status := execute(t, cmd); status != 0 || messages != "" {
			t.Fatalf("%s: status %d: %s", scheme, status, messages)
		}
		server.Close()
		var got []byte
		for _, key := range slices.Sorted(maps.Keys(b.objects)) {
			if !strings.HasPrefix(key, "in/") {
				got = append(got, b.objects[key]...)
			}
		}
		if want := strings.ReplaceAll(local, dir+string(os.PathSeparator), scheme+"://b/in/"); string(got) != want {
			t.Errorf("%s: got\n%.1000s\nwant\n%.1000s", scheme, got, want)
		}
		if size := int64(len(log)); b.served < size || b.served > 2*size {
			t.Errorf("%s: %d bytes were read, for a log of %d", scheme, b.served, size)
		}
	}
}
