package store

import (
	"context"
	"fmt"
	"io"
	"strings"

	"cloud.google.com/go/storage"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/gcsx"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/service/s3"
)

// The clients are configured as those of Beam's file systems are.

func bucketAndKey(url string) (bucket, key string) {
	_, path, _ := strings.Cut(url, "://")
	bucket, key, _ = strings.Cut(path, "/")
	return bucket, key
}

func newGCSReader(ctx context.Context) (rangeReader, error) {
	client, err := gcsx.NewClient(ctx, storage.ScopeReadOnly)
	if err != nil {
		client, err = gcsx.NewUnauthenticatedClient(ctx)
	}
	return func(ctx context.Context, name string, offset, n int64) (io.ReadCloser, error) {
		bucket, key := bucketAndKey(name)
		// The server ignores the range of an object that it decompresses.
		body, err := client.Bucket(bucket).Object(key).ReadCompressed(true).NewRangeReader(ctx, offset, n)
		if err != nil {
			return nil, err
		}
		return body, nil
	}, err
}

func newS3Reader(ctx context.Context) (rangeReader, error) {
	cfg, err := config.LoadDefaultConfig(ctx)
	if err != nil {
		return nil, err
	}
	// No range has a checksum, and each would earn a warning.
	client := s3.NewFromConfig(cfg, func(o *s3.Options) { o.DisableLogOutputChecksumValidationSkipped = true })
	return func(ctx context.Context, name string, offset, n int64) (io.ReadCloser, error) {
		bucket, key := bucketAndKey(name)
		span := fmt.Sprintf("bytes=%d-%d", offset, offset+n-1)
		object, err := client.GetObject(ctx, &s3.GetObjectInput{Bucket: &bucket, Key: &key, Range: &span})
		if err != nil {
			return nil, err
		}
		if object.ContentRange == nil && offset > 0 {
			object.Body.Close()
			return nil, fmt.Errorf("the server did not heed the request for %s", span)
		}
		return object.Body, nil
	}, nil
}
