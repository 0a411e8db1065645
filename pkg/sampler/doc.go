// Package sampler draws networks from the ensemble that a [model.Params]
// describes. It does no I/O.
//
// Every pair of nodes belongs to one of its two ends, the focal node. Focal
// nodes are numbered in an order of the sampler's choosing, and a replicate is
// the union of the edges of all of them. Any range of focal nodes can be drawn
// alone, at any time and on any machine, and always gives the same edges: they
// are a function of the parameters, the [Options] and the replicate's number.
//
// The three algorithms draw from the same distribution. [Paper] follows Li,
// Wang and Kojaku, "Fast unbiased sampling of networks with given expected
// degrees and strengths" (arXiv:2509.13230), with its listing corrected; [Fast]
// tightens its bound and takes the logarithm out of its loop. docs/method.md
// shows why each is exact.
package sampler
