package four

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/optdb/internal/perm"
)

// A level is stored in chunks of chunkClasses classes, the last one shorter.
// A chunk is a big-endian CRC-32 and then one zstd frame. The CRC covers the
// chunk's Place as text and then the frame, so a chunk in the wrong place fails
// too. The frame holds a varint for each function without its low nibble: the
// difference from the one before, or from 0.
const chunkClasses = 1 << 16

// Place says which chunk of which table is meant.
type Place struct {
	Metric      *cost.Metric
	Size, Index int
}

func (p Place) checksum(frame []byte) uint32 {
	place := fmt.Appendf(nil, "%s %d %d", p.Metric.Name, p.Size, p.Index)
	return crc32.Update(crc32.ChecksumIEEE(place), crc32.IEEETable, frame)
}

// Chunks is the number of chunks of a level with that many classes.
func Chunks(classes int64) int { return int((classes + chunkClasses - 1) / chunkClasses) }

// Chunk is the part of the level that a chunk holds.
func (l Level) Chunk(index int) Level {
	return l[index*chunkClasses : min(len(l), (index+1)*chunkClasses)]
}

var (
	encoder = sync.OnceValues(func() (*zstd.Encoder, error) {
		return zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest),
			zstd.WithAllLitEntropyCompression(true), zstd.WithEncoderCRC(false))
	})
	decoder = sync.OnceValues(func() (*zstd.Decoder, error) {
		return zstd.NewReader(nil, zstd.WithDecoderMaxMemory(chunkClasses*binary.MaxVarintLen64))
	})
)

// Pack returns the chunks of the level of that size.
func (l Level) Pack(ctx context.Context, metric *cost.Metric, size int) ([][]byte, error) {
	compress, err := encoder()
	if err != nil {
		return nil, err
	}
	chunks := make([][]byte, Chunks(int64(len(l))))
	return chunks, parallel.For(ctx, len(chunks), func(_, i int) error {
		plain := make([]byte, 0, 6*len(l.Chunk(i)))
		var previous perm.Perm
		for _, f := range l.Chunk(i) {
			plain, previous = binary.AppendUvarint(plain, uint64(f>>4-previous>>4)), f
		}
		frame := compress.EncodeAll(plain, nil)
		chunks[i] = append(binary.BigEndian.AppendUint32(nil, Place{metric, size, i}.checksum(frame)), frame...)
		return nil
	})
}

// Unpack fills the level's part from a chunk, or says what is wrong with that.
func (l Level) Unpack(place Place, chunk []byte) error {
	if len(chunk) == 0 {
		return errors.New("it is missing")
	}
	if len(chunk) < crc32.Size || binary.BigEndian.Uint32(chunk) != place.checksum(chunk[crc32.Size:]) {
		return errors.New("its checksum is wrong")
	}
	decompress, err := decoder()
	if err != nil {
		return err
	}
	plain, err := decompress.DecodeAll(chunk[crc32.Size:], nil)
	if err != nil {
		return fmt.Errorf("it does not decompress: %w", err)
	}
	part := l.Chunk(place.Index)
	var previous perm.Perm
	for i := range part {
		difference, length := binary.Uvarint(plain)
		f := (previous + perm.Perm(difference)<<4).Restore()
		if length <= 0 || f.Short() <= previous.Short() {
			return errors.New("its functions are too few or out of order")
		}
		part[i], previous, plain = f, f, plain[length:]
	}
	if len(plain) > 0 {
		return errors.New("it has too many functions")
	}
	return nil
}
