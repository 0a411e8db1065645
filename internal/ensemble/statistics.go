package ensemble

import (
	"context"
	"math"

	"github.com/canonet/canonet/internal/ensemble/table"
)

type statisticRow struct {
	Replicate int32    `parquet:"replicate,delta"`
	Statistic string   `parquet:"statistic,dict"`
	Value     *float64 `parquet:"value"`
}

// EncodeStatistics returns the shard of statistics that belongs at path. Values
// holds the job's statistics, NaN where undefined, for one replicate after
// another from first. These have edges edges in all, and were drawn from params.
func (e *Ensemble) EncodeStatistics(path string, params Checksum, first int, edges int64, values []float64) ([]byte, error) {
	names := e.Job.Statistics
	return table.FromRows(e.stampShard(path, params, edges), len(values), func(i int) statisticRow {
		row := statisticRow{Replicate: int32(first + i/len(names)), Statistic: names[i%len(names)]}
		if !math.IsNaN(values[i]) {
			row.Value = &values[i]
		}
		return row
	})
}

// Statistics returns the stored statistics of a complete ensemble: for each of
// Job.Statistics a value for each replicate, with NaN where it is undefined.
func (e *Ensemble) Statistics(ctx context.Context, m *Manifest) ([][]float64, error) {
	columns := make([][]float64, len(e.Job.Statistics))
	var values []float64
	for _, shard := range m.StatsShards {
		f, _, err := e.load(ctx, shard.Path)
		if err != nil {
			return nil, err
		}
		r := f.All()
		if values = r.Float64s(values[:0], "value"); r.Err() != nil {
			return nil, damaged(shard.Path, r.Err())
		}
		for i, x := range values {
			columns[i%len(columns)] = append(columns[i%len(columns)], x)
		}
	}
	return columns, nil
}
