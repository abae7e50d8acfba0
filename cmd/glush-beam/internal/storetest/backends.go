package storetest

import (
	"bytes"
	"io"
	"net/http"

	"github.com/fsouza/fake-gcs-server/fakestorage"
	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
)

type s3Backend struct {
	http.Handler
	memory *s3mem.Backend
}

func newS3() (backend, error) {
	memory := s3mem.New()
	return s3Backend{gofakes3.New(memory).Server(), memory}, memory.CreateBucket(bucketName)
}

func (s s3Backend) put(key string, content []byte) error {
	_, err := s.memory.PutObject(bucketName, key, map[string]string{}, bytes.NewReader(content), int64(len(content)), nil)
	return err
}

func (s s3Backend) objects() (map[string]string, error) {
	listing, err := s.memory.ListBucket(bucketName, nil, gofakes3.ListBucketPage{})
	if err != nil {
		return nil, err
	}
	objects := map[string]string{}
	for _, listed := range listing.Contents {
		object, err := s.memory.GetObject(bucketName, listed.Key, nil)
		if err != nil {
			return nil, err
		}
		content, _ := io.ReadAll(object.Contents) // It is in memory.
		objects[listed.Key] = string(content)
	}
	return objects, nil
}

type gcsBackend struct {
	http.Handler
	server *fakestorage.Server
}

func newGCS(host string) (backend, error) {
	server, err := fakestorage.NewServerWithOptions(fakestorage.Options{
		NoListener: true, Scheme: "http", PublicHost: host, ExternalURL: "http://" + host,
	})
	if err != nil {
		return nil, err
	}
	server.CreateBucketWithOpts(fakestorage.CreateBucketOpts{Name: bucketName})
	return gcsBackend{server.HTTPHandler(), server}, nil
}

func (g gcsBackend) put(key string, content []byte) error {
	g.server.CreateObject(fakestorage.Object{ObjectAttrs: fakestorage.ObjectAttrs{BucketName: bucketName, Name: key}, Content: content})
	return nil
}

func (g gcsBackend) objects() (map[string]string, error) {
	listing, err := g.server.ListObjectsWithOptionsPaginated(bucketName, fakestorage.ListOptions{})
	if err != nil {
		return nil, err
	}
	objects := map[string]string{}
	for _, listed := range listing.Objects {
		object, err := g.server.GetObject(bucketName, listed.Name)
		if err != nil {
			return nil, err
		}
		objects[listed.Name] = string(object.Content)
	}
	return objects, nil
}
