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

// Entry is a searched block.
type Entry struct {
	Cycles string // the canonical form
	Kind   string
	Effort job.Effort
	Gates  []mct.Gate
	Damage error // why the cache could not read the entry
}

// Cache keeps searched blocks for one number of lines and one metric.
type Cache interface {
	// Load returns the entries that it has for these canonical forms, in any order.
	Load(ctx context.Context, cycles []string) ([]Entry, error)
	// Save adds the entries, in place of any with the same canonical form.
	Save(ctx context.Context, entries []Entry) error
}

// Use counts the different blocks that the cache had, and those that were searched for.
type Use struct {
	Hits, Misses int
}

// Stats says what a run asked of the cache.
type Stats struct {
	Blocks   map[string]Use // by kind, such as "(5,5)"
	Warnings []string       // damaged entries, and failures of the cache
}

// maxRemembered bounds the blocks that a run keeps in memory for their next use.
const maxRemembered = 1 << 16

// library hands out the circuits of canonical blocks: from memory, from the cache, or by a search.
type library struct {
	lines      int
	params     job.Params
	cache      Cache // nil if there is none, or once it has failed
	remembered map[string][]mct.Gate
	kernels    map[cycleType]func() []*kernel

	use      map[string]Use
	warnings []string
	damaged  int
	damage   error // the first
}

func newLibrary(lines int, p job.Params, cache Cache) *library {
	// A cached block is priced on its own lines. One spare line hardly changes
	// the prices, but more of them make other kernels the cheapest.
	if p.Lines <= lines+1 {
		p.Lines = lines
	} else {
		cache = nil
	}
	return &library{lines: lines, params: p, cache: cache, use: map[string]Use{},
		remembered: map[string][]mct.Gate{}, kernels: map[cycleType]func() []*kernel{}}
}

// request is a block that is not in memory.
type request struct {
	block   block
	entry   Entry // what the cache had, and in the end the answer
	cached  bool
	damage  error
	hit     bool
	fresh   bool // a search has ended, and the entry is to be saved
	kernels func() []*kernel
}

// circuits returns a circuit for each block. It calls done, from any goroutine, with the number of blocks just finished.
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
			requests = append(requests, request{block: b, entry: Entry{Cycles: key}, kernels: l.kernelsFor(b)})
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
	if l.cache == nil || len(requests) == 0 {
		return
	}
	keys, byKey := make([]string, len(requests)), make(map[string]*request, len(requests))
	for i := range requests {
		keys[i] = requests[i].entry.Cycles
		byKey[keys[i]] = &requests[i]
	}
	entries, err := l.cache.Load(ctx, keys)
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
	kind := r.block.kind()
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
	r.entry, r.fresh = Entry{Cycles: r.entry.Cycles, Kind: kind, Effort: l.params.Effort, Gates: gates}, true
	return nil
}

// record counts and remembers the answered requests, and saves those that were searched.
func (l *library) record(ctx context.Context, requests []request) {
	var fresh []Entry
	for _, r := range requests {
		use := l.use[r.entry.Kind]
		switch {
		case r.hit:
			use.Hits++
		case r.fresh:
			use.Misses++
			fresh = append(fresh, r.entry)
		default:
			continue
		}
		l.use[r.entry.Kind], l.remembered[r.entry.Cycles] = use, r.entry.Gates
		if r.damage != nil {
			if l.damaged++; l.damaged == 1 {
				l.damage = fmt.Errorf("%s on %d lines: %w", r.entry.Cycles, l.lines, r.damage)
			}
		}
	}
	if l.cache != nil && len(fresh) > 0 {
		if err := l.cache.Save(ctx, fresh); err != nil {
			l.abandonCache("written", err)
		}
	}
}

func (l *library) abandonCache(verb string, err error) {
	l.warnings = append(l.warnings, fmt.Sprintf("the block cache could not be %s, so the run went on without it: %v", verb, err))
	l.cache = nil
}

func (l *library) stats() Stats {
	stats := Stats{Blocks: l.use, Warnings: l.warnings}
	switch {
	case l.damaged == 1:
		stats.Warnings = append(stats.Warnings, fmt.Sprintf("a damaged block in the cache was rebuilt: %v", l.damage))
	case l.damaged > 1:
		stats.Warnings = append(stats.Warnings, fmt.Sprintf("%d damaged blocks in the cache were rebuilt, first %v", l.damaged, l.damage))
	}
	return stats
}
