package topk

import (
	"fmt"
	"slices"
	"testing"

	"github.com/revdb/revdb/internal/testkit"
)

func TestKeysAreTheLeastInAnyOrder(t *testing.T) {
	random := testkit.Rand(1)
	var list Keys
	for range 500 {
		size, keys := 1+random.IntN(20), make([]uint64, random.IntN(200))
		list.Reset(size)
		for i := range keys {
			keys[i] = random.Uint64N(100)
			list.Offer(keys[i])
		}
		slices.Sort(keys)
		if got, want := list.Sorted(), keys[:min(size, len(keys))]; !slices.Equal(got, want) {
			t.Fatalf("kept %v, want %v", got, want)
		}
	}
}

func TestListPrefersTheEarlierOfEquals(t *testing.T) {
	list := New[rune](3)
	for i, item := range "abcdefghij" {
		list.Offer([]int{5, 2, 7, 2, 9, 1, 2, 2, 8, 2}[i], item)
	}
	var got string
	for score, item := range list.Best() {
		got += fmt.Sprintf("%c%d ", item, score)
	}
	if got != "f1 b2 d2 " || list.Admits(2) || !list.Admits(1) {
		t.Errorf("kept %s", got)
	}
	if new(List[rune]).Admits(0) {
		t.Error("the zero value admits an item")
	}
}
