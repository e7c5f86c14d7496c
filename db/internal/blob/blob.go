// Package blob turns circuits and truth tables into the bytes of the store, and back.
//
// Every blob is one byte that says how the rest is packed, and the rest. The
// content is named by its SHA-256, which also shows any damage to it.
package blob

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"math"
	"sync"

	"github.com/klauspost/compress/zstd"
)

const (
	plainBlob = 0
	zstdBlob  = 1

	// Content shorter than this does not earn back the frame of zstd.
	worthCompressing = 64
	// maxContent bounds what a damaged frame can make us allocate.
	maxContent = 1 << 30
	// window is how far back zstd looks for repeats, and bounds the encoder's memory.
	window = 1 << 20
)

// The layouts of content, one of which is its first number.
const (
	numberedLayout = 1
	indexedLayout  = 2
	completeLayout = 3
	partialLayout  = 4
)

// ErrDamaged means that stored bytes are not the ones that were written.
var ErrDamaged = errors.New("its data is damaged")

// Making these fails only for options that are out of range.
var (
	compressor = sync.OnceValues(func() (*zstd.Encoder, error) {
		return zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(window),
			zstd.WithEncoderCRC(false), zstd.WithAllLitEntropyCompression(true))
	})
	decompressor = sync.OnceValues(func() (*zstd.Decoder, error) {
		return zstd.NewReader(nil, zstd.WithDecoderMaxMemory(maxContent))
	})
)

func Hash(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

// Pack returns the blob for some content, compressed if that is shorter.
func Pack(content []byte) []byte {
	if len(content) >= worthCompressing {
		encoder, _ := compressor()
		if blob := encoder.EncodeAll(content, []byte{zstdBlob}); len(blob) <= len(content) {
			return blob
		}
	}
	return append([]byte{plainBlob}, content...)
}

// Unpack returns the content of a blob, if it has that hash.
func Unpack(blob []byte, hash string) (content []byte, err error) {
	if len(blob) == 0 || blob[0] > zstdBlob {
		return nil, ErrDamaged
	}
	content = blob[1:]
	if blob[0] == zstdBlob {
		decoder, _ := decompressor()
		content, err = decoder.DecodeAll(content, nil)
	}
	if err != nil || Hash(content) != hash {
		return nil, ErrDamaged
	}
	return content, nil
}

func appendNumbers(content []byte, numbers ...int) []byte {
	for _, n := range numbers {
		content = binary.AppendUvarint(content, uint64(n))
	}
	return content
}

// numbers reads unsigned varints. After a bad one it gives zeros, so a decoder asks once, at its end.
type numbers struct {
	rest []byte
	bad  bool
}

// below reads a number that must be less than limit.
func (r *numbers) below(limit uint64) uint64 {
	n, size := binary.Uvarint(r.rest)
	if size <= 0 || n >= limit {
		r.rest, r.bad = nil, true
		return 0
	}
	r.rest = r.rest[size:]
	return n
}

// count reads how many items follow. Each takes a byte or more, which bounds what is allocated for them.
func (r *numbers) count() int { return int(r.below(min(uint64(len(r.rest)), math.MaxInt32))) }

// finished reports whether the content was well formed, and all of it read.
func (r *numbers) finished() bool { return !r.bad && len(r.rest) == 0 }
