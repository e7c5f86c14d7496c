package kcycle

import (
	"cmp"
	"context"
	"fmt"
	"sync"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/job"
)

// maxRemembered bounds the blocks that a run keeps in memory for their next use.
const maxRemembered = 1 << 16

// library hands out the circuits of canonical blocks: from memory, from the cache, or by a search.
type library struct {
	lines      int
	params     job.Params
	cached     bool // the blocks are loaded and saved: there is a cache, and it has not failed
	remembered map[string][]mct.Gate
	kernels    map[cycleType]func() []*kernel

	damaged int
	damage  error // the first
}

func newLibrary(lines int, p job.Params) *library {
	l := &library{lines: lines, params: p}
	l.remembered, l.kernels = map[string][]mct.Gate{}, map[cycleType]func() []*kernel{}
	// A cached block is priced on its own lines. One more line hardly changes
	// the prices, but several make other kernels the cheapest.
	if p.Lines <= lines+1 {
		l.params.Model, l.cached = p.Metric.On(lines), p.Blocks != nil
	}
	return l
}

// request is a block that is not in memory.
type request struct {
	block   block
	entry   job.Block // what the cache had, and in the end the answer
	cached  bool
	damage  error
	hit     bool
	fresh   bool // a search has ended, and the entry is to be saved
	kernels func() []*kernel
}

// circuits returns a circuit for each block. It calls done, from any goroutine, with the number of
// blocks just finished.
func (l *library) circuits(ctx context.Context, blocks []block, done func(int)) ([][]mct.Gate, error) {
	if len(l.remembered) > maxRemembered {
		clear(l.remembered)
	}
	forms, keys := make([]form, len(blocks)), make([]string, len(blocks))
	err := parallel.For(ctx, len(blocks), func(_, i int) error {
		forms[i] = canonicalForm(blocks[i], l.lines)
		keys[i] = forms[i].block.String()
		return nil
	})
	if err != nil {
		return nil, err
	}
	var requests []request
	for i, key := range keys {
		if _, known := l.remembered[key]; !known {
			l.remembered[key] = nil
			b := forms[i].block
			requests = append(requests, request{block: b, entry: job.Block{Cycles: key}, kernels: l.kernelsFor(b)})
		}
	}
	done(len(blocks) - len(requests))
	l.load(ctx, requests)
	err = parallel.For(ctx, len(requests), func(_, i int) error {
		defer done(1)
		return l.answer(ctx, &requests[i])
	})
	l.record(context.WithoutCancel(ctx), requests) // an interrupted run keeps what it has searched
	if err != nil {
		return nil, err
	}
	circuits := make([][]mct.Gate, len(blocks))
	return circuits, parallel.For(ctx, len(blocks), func(_, i int) error {
		circuits[i] = forms[i].restore(l.remembered[keys[i]])
		return nil
	})
}

// kernelsFor puts off making the kernels of the block's kind until a search needs them.
func (l *library) kernelsFor(b block) func() []*kernel {
	t := b.cycleType()
	if l.kernels[t] == nil {
		l.kernels[t] = sync.OnceValue(func() []*kernel { return kernelsFor(b, l.lines, l.params) })
	}
	return l.kernels[t]
}

func (l *library) load(ctx context.Context, requests []request) {
	if !l.cached || len(requests) == 0 {
		return
	}
	keys, byKey := make([]string, len(requests)), make(map[string]*request, len(requests))
	for i := range requests {
		keys[i] = requests[i].entry.Cycles
		byKey[keys[i]] = &requests[i]
	}
	entries, err := l.params.Blocks.Load(ctx, keys)
	if err != nil {
		if ctx.Err() == nil {
			l.abandonCache("read", err)
		}
		return
	}
	for _, entry := range entries {
		if r := byKey[entry.Cycles]; r != nil {
			r.entry, r.cached = entry, true
		}
	}
}

// answer keeps the cached circuit if it is right and had enough effort, and else searches.
func (l *library) answer(ctx context.Context, r *request) error {
	if r.cached {
		r.damage = cmp.Or(r.entry.Damage, r.block.checkEntry(r.entry.Kind, r.entry.Gates, l.lines))
		if r.damage == nil && r.entry.Effort >= l.params.Effort {
			r.hit = true
			return nil
		}
	}
	gates := searchBlock(ctx, r.block, r.kernels(), l.lines, l.params)
	if err := ctx.Err(); err != nil {
		return err // the search did not get its full effort, so it is not to be saved
	}
	// Sampling could not find a fault in so few rows of a wide function, so this check is the one that counts.
	if err := r.block.check(gates, l.lines); err != nil {
		return fmt.Errorf("internal error: block %v: %w", r.block, err)
	}
	if r.cached && r.damage == nil && !l.params.Better(gates, r.entry.Gates) {
		gates = r.entry.Gates
	}
	r.entry = job.Block{Cycles: r.entry.Cycles, Kind: r.block.kind(), Effort: l.params.Effort, Gates: gates}
	r.fresh = true
	return nil
}

// record counts and remembers the answered requests, and saves those that were searched.
func (l *library) record(ctx context.Context, requests []request) {
	var fresh []job.Block
	for _, r := range requests {
		if !r.hit && !r.fresh {
			continue
		}
		l.remembered[r.entry.Cycles] = r.entry.Gates
		if l.params.Blocks != nil {
			l.params.Blocks.Count(r.entry.Kind, r.hit)
		}
		if r.fresh {
			fresh = append(fresh, r.entry)
		}
		if r.damage != nil {
			l.damaged++
			l.damage = cmp.Or(l.damage, fmt.Errorf("%s on %d lines: %w", r.entry.Cycles, l.lines, r.damage))
		}
	}
	if l.cached && len(fresh) > 0 {
		if err := l.params.Blocks.Save(ctx, fresh); err != nil {
			l.abandonCache("written", err)
		}
	}
}

func (l *library) abandonCache(verb string, err error) {
	l.params.Blocks.Warn(fmt.Sprintf("the block cache could not be %s, so the run went on without it: %v", verb, err))
	l.cached = false
}

func (l *library) reportDamage() {
	switch {
	case l.damaged == 1:
		l.params.Blocks.Warn(fmt.Sprintf("a damaged block in the cache was rebuilt: %v", l.damage))
	case l.damaged > 1:
		l.params.Blocks.Warn(fmt.Sprintf("%d damaged blocks in the cache were rebuilt, first %v", l.damaged, l.damage))
	}
}
