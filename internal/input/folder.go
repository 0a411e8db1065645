package input

import (
	"context"
	"errors"
	"fmt"
	"path"
	"strings"

	"github.com/canonet/canonet/pkg/storage"
)

// ReadFolder reads the Parquet files at the top of a store as one table, the way
// Spark writes one. Its errors are those of [Read].
func ReadFolder(ctx context.Context, folder storage.Store, o Options) (*Data, error) {
	return run(ctx, o, func(r *reading) (*Data, error) {
		entries, err := folder.List(ctx, "")
		if err != nil {
			r.failure = err
			return nil, err
		}
		p, parts := &parquetReader{reading: r}, 0
		var others []string
		for _, e := range entries {
			switch name := path.Base(e.Name); {
			case name == "job.json":
				return nil, errors.New("this is an ensemble; give its observed.parquet, or its params.parquet")
			case name[0] == '.' || name[0] == '_': // checksums and markers
			case !strings.HasSuffix(strings.ToLower(name), ".parquet"):
				others = append(others, name)
			default:
				parts++
				if err := p.readPart(folder, e.Name); err != nil {
					return nil, fmt.Errorf("part %s: %s", quote(e.Name), err.Error())
				}
			}
		}
		if parts == 0 {
			return nil, errors.New("this is a folder with no .parquet files at its top; give a file, or a folder of Parquet parts")
		}
		r.notef("read %s as one table", count(parts, "Parquet file"))
		if len(others) > 0 {
			r.notef("ignored %s", list(others))
		}
		return p.finish()
	})
}

func (p *parquetReader) readPart(folder storage.Store, name string) error {
	file, err := folder.Open(p.ctx, name)
	if err != nil {
		p.failure = err
		return err
	}
	defer file.Close()
	return p.readFile(file)
}
