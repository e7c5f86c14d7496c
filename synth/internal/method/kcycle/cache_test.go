package kcycle

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

var fast = job.Params{Effort: budget.Fast}

func TestADisguisedBlockIsAHit(t *testing.T) {
	random := testkit.Rand(1)
	for _, row := range table1 {
		for range scaled(1, 5, 50) {
			lines, cache := 7+random.IntN(5), mapCache{}
			b := randomBlock(random, lines, row.lengths)
			first, _ := synthesize(t, product(t, lines, b), job.Params{}, cache)
			second, stats := synthesize(t, product(t, lines, disguise(random, b, lines)), job.Params{}, cache)
			if !maps.Equal(stats.Blocks, map[string]Use{b.kind(): {Hits: 1}}) || synthtest.Cost(first, lines) != synthtest.Cost(second, lines) {
				t.Fatalf("%v: %v, costs %d and %d", b, stats.Blocks, synthtest.Cost(first, lines), synthtest.Cost(second, lines))
			}
		}
	}
}

func TestWarmAndColdRunsAgree(t *testing.T) {
	f, cache := synthtest.Random(testkit.Rand(1), 9), mapCache{}
	none, _ := synthesize(t, f, fast, nil)
	cold, before := synthesize(t, f, fast, cache)
	warm, after := synthesize(t, f, job.Params{Effort: budget.Fast, Seed: 7}, cache)
	if !slices.Equal(none, cold) || !slices.Equal(cold, warm) {
		t.Error("the circuits differ")
	}
	if before.sum() != (Use{Misses: len(cache)}) || after.sum() != (Use{Hits: len(cache)}) || len(after.Warnings) > 0 {
		t.Errorf("%d entries, cold %v, warm %v", len(cache), before, after)
	}
}

func TestHigherEffortReplacesOnlyByCheaper(t *testing.T) {
	b := canonicalForm(randomBlock(testkit.Rand(1), 8, []int{5, 5}), 8).block
	f, key, cache := product(t, 8, b), b.String(), mapCache{}
	quick, _ := synthesize(t, f, fast, cache)
	best, stats := synthesize(t, f, job.Params{Effort: budget.High}, cache)
	if stats.sum().Misses != 1 || synthtest.Cost(cache[key].Gates, 8) >= synthtest.Cost(quick, 8) || cache[key].Effort != budget.High {
		t.Fatalf("after a higher effort: %v, %v", stats, cache[key])
	}
	if again, stats := synthesize(t, f, fast, cache); stats.sum().Hits != 1 || !slices.Equal(again, best) {
		t.Errorf("a lower effort does not get the better block: %v", stats)
	}
	lucky := cache[key]
	lucky.Effort = budget.Fast
	cache[key] = lucky
	synthesize(t, f, job.Params{}, cache)
	if !slices.Equal(cache[key].Gates, lucky.Gates) || cache[key].Effort != budget.Normal {
		t.Errorf("the cheaper entry became %v", cache[key])
	}
}

func TestDamagedBlocksAreReportedAndRebuilt(t *testing.T) {
	f, sound := synthtest.Random(testkit.Rand(1), 7), mapCache{}
	want, _ := synthesize(t, f, fast, sound)
	for name, damage := range map[string]func(*job.Block){
		"no gates":     func(e *job.Block) { e.Gates = nil },
		"a gate short": func(e *job.Block) { e.Gates = e.Gates[1:] },
		"more cycles":  func(e *job.Block) { e.Gates = append(slices.Clone(e.Gates), mct.New(0b1111110, 0)) },
		"another line": func(e *job.Block) { e.Gates = append(slices.Clone(e.Gates), mct.Not(27), mct.Not(27)) },
		"wrong kind":   func(e *job.Block) { e.Kind = "(9)" },
		"unreadable":   func(e *job.Block) { e.Damage = errors.New("bad checksum") },
	} {
		cache := mapCache{}
		for key, entry := range sound {
			damage(&entry)
			cache[key] = entry
		}
		if got, stats := synthesize(t, f, fast, cache); !slices.Equal(got, want) || stats.sum().Hits != 0 ||
			len(stats.Warnings) != 1 || !strings.Contains(stats.Warnings[0], "damaged") {
			t.Errorf("%s: %v", name, stats)
		}
		if _, stats := synthesize(t, f, fast, cache); stats.sum().Misses != 0 || len(stats.Warnings) != 0 {
			t.Errorf("%s is not repaired: %v", name, stats)
		}
	}
}

type failingCache struct{ load, save error }

func (c failingCache) Load(context.Context, []string) ([]job.Block, error) { return nil, c.load }
func (c failingCache) Save(context.Context, []job.Block) error             { return c.save }

func TestAFailingCacheIsAWarning(t *testing.T) {
	failure := errors.New("disk full")
	for _, cache := range []failingCache{{load: failure}, {save: failure}} {
		_, stats := synthesize(t, synthtest.Random(testkit.Rand(1), 7), fast, cache)
		if len(stats.Warnings) != 1 || !strings.Contains(stats.Warnings[0], "disk full") {
			t.Errorf("warnings %q", stats.Warnings)
		}
	}
}

func TestOtherPricesBypassTheCache(t *testing.T) {
	f, cache := product(t, 12, block{{4092, 4093}, {4094, 4095}}), mapCache{}
	if gates, _ := synthesize(t, f, job.Params{Target: synthtest.On(20)}, cache); len(gates) != 1 || len(cache) != 0 {
		t.Errorf("%d gates and %d entries, where one wide gate is cheapest", len(gates), len(cache))
	}
}
