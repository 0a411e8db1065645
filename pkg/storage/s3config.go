package storage

import (
	"cmp"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
	"github.com/minio/minio-go/v7/pkg/s3utils"
	"gopkg.in/ini.v1"
)

func isS3(location string) bool { return strings.HasPrefix(location, "s3://") }

// splitS3 returns a location's bucket and its prefix, which is empty or ends
// in a slash. Dots are refused, as some servers resolve them and some do not.
func splitS3(location string) (bucket, prefix string, err error) {
	bucket, prefix, _ = strings.Cut(strings.TrimPrefix(location, "s3://"), "/")
	// Such a location is not echoed, as it may hold a secret, and that may hold a slash.
	if strings.Contains(bucket, "@") || strings.Contains(bucket, ":") && strings.Contains(prefix, "@") {
		return "", "", fmt.Errorf("S3 credentials go in the environment, not in the location: %w", fs.ErrInvalid)
	}
	if err := s3utils.CheckValidBucketName(bucket); err != nil {
		return "", "", fmt.Errorf("%s: %w: %w", location, err, fs.ErrInvalid)
	}
	if prefix = strings.TrimRight(prefix, "/"); prefix == "" {
		return bucket, "", nil
	}
	if checkName("open", prefix) != nil {
		return "", "", fmt.Errorf(`%s: no part of a prefix may be empty, "." or "..": %w`, location, fs.ErrInvalid)
	}
	return bucket, prefix + "/", nil
}

func openS3(location string, opts Options) (Store, error) {
	bucket, prefix, err := splitS3(location)
	if err != nil {
		return nil, err
	}
	if opts.Within != "" {
		rootBucket, rootPrefix, err := splitS3(opts.Within)
		if err != nil {
			return nil, err
		}
		if bucket != rootBucket || !strings.HasPrefix(prefix, rootPrefix) {
			return nil, outside(location, opts.Within)
		}
	}
	client, err := newS3Client(opts.S3Role)
	if err != nil {
		return nil, err
	}
	return s3{minio.Core{Client: client}, bucket, prefix}, nil
}

// s3Transport is shared, so that a process which opens a store for every job
// keeps one pool of connections.
var s3Transport = sync.OnceValues(func() (*http.Transport, error) {
	t, err := minio.DefaultTransport(true)
	if err == nil {
		t.MaxIdleConnsPerHost = t.MaxIdleConns
	}
	return t, err
})

func newS3Client(role bool) (*minio.Client, error) {
	setting := profileSettings()
	endpoint, err := url.Parse(cmp.Or(os.Getenv("AWS_ENDPOINT_URL_S3"), os.Getenv("AWS_ENDPOINT_URL"),
		setting("endpoint_url"), "https://s3.amazonaws.com"))
	if err != nil || endpoint.Scheme != "http" && endpoint.Scheme != "https" ||
		endpoint.Host == "" || endpoint.User != nil || strings.Trim(endpoint.Path, "/") != "" {
		return nil, fmt.Errorf("AWS_ENDPOINT_URL must be http://HOST[:PORT] or https://HOST[:PORT]: %w", fs.ErrInvalid)
	}
	creds, err := s3Credentials(role)
	if err != nil {
		return nil, err
	}
	transport, err := s3Transport()
	if err != nil {
		return nil, err
	}
	return minio.New(endpoint.Host, &minio.Options{
		Creds:      creds,
		Secure:     endpoint.Scheme == "https",
		Region:     cmp.Or(os.Getenv("AWS_REGION"), os.Getenv("AWS_DEFAULT_REGION"), setting("region")),
		Transport:  transport,
		MaxRetries: 1, // one attempt: the rest is up to retrying
	})
}

// s3Credentials finds the first source that has keys. The library's own chain
// would go on anonymously, and leave the user to puzzle over "access denied".
func s3Credentials(role bool) (*credentials.Credentials, error) {
	var reason string
	for _, source := range []*credentials.Credentials{credentials.NewEnvAWS(), credentials.NewFileAWSCredentials("", "")} {
		keys, err := source.GetWithContext(nil)
		if err == nil && keys.AccessKeyID != "" && keys.SecretAccessKey != "" {
			return source, nil
		}
		// The error is not shown: one about a file's syntax quotes the line.
		if profile := os.Getenv("AWS_PROFILE"); profile != "" {
			reason = fmt.Sprintf(" (the profile %q gave none)", profile)
		}
	}
	if role {
		return credentials.NewIAM(""), nil
	}
	return nil, fmt.Errorf("no S3 credentials%s: set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE, or use --s3-role: %w",
		reason, fs.ErrPermission)
}

// profileSettings looks keys up in the current profile of AWS's config file.
func profileSettings() func(key string) string {
	home, _ := os.UserHomeDir()
	file, err := ini.LoadSources(ini.LoadOptions{AllowNestedValues: true},
		cmp.Or(os.Getenv("AWS_CONFIG_FILE"), filepath.Join(home, ".aws", "config")))
	if err != nil {
		file = ini.Empty()
	}
	section := "default"
	if profile := cmp.Or(os.Getenv("AWS_PROFILE"), section); profile != section {
		section = "profile " + profile
	}
	return func(key string) string { return file.Section(section).Key(key).String() }
}
