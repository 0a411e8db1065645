export CGO_ENABLED = 0

.PHONY: build example test lint

build:
	go build -o bin/ ./cmd/...

# The main job, on a network that the project generates.
example:
	go build -o bin/ ./cmd/submit ./cmd/ensemble
	mkdir -p out
	go run ./examples/holme-kim > out/holme-kim.txt
	bin/submit out/holme-kim.txt --model ubcm --replicates 1000 --seed 1 --stats --out out/example
	bin/ensemble stats out/example
	bin/ensemble report out/example -o out/example.html

# The end-to-end tests build the commands, so Go cannot know when their results
# are stale. They read the output with DuckDB, which needs cgo.
test:
	go test ./...
	CGO_ENABLED=1 go test -C e2e -count=1 -timeout 30m ./...

lint:
	go build -C tools/lint -o ../../bin/ tool
	! gofmt -l . | grep .
	go vet ./...
	bin/golangci-lint run ./...
	CGO_ENABLED=1 go vet -C e2e ./...
	cd e2e && CGO_ENABLED=1 ../bin/golangci-lint run ./...
