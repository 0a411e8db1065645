package storage_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"

	"github.com/canonet/canonet/pkg/storage"
)

func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "store")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	store, err := storage.Open(ctx, dir, storage.Options{}) // or "s3://bucket/prefix"
	if err != nil {
		log.Fatal(err)
	}
	for _, text := range []string{"first", "second"} {
		err := store.Create(ctx, "notes/a.txt", []byte(text))
		fmt.Println(text, "came too late:", errors.Is(err, fs.ErrExist))
	}
	fmt.Println(store.List(ctx, "notes"))
	// Output:
	// first came too late: false
	// second came too late: true
	// [{notes/a.txt 5}] <nil>
}
