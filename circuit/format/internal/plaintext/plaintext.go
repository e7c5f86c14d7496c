// Package plaintext turns every input into plain text: decompressed, decoded to
// UTF-8, with "\n" between lines, and rid of the look-alike characters that word
// processors and web pages put in. Readers then slice one string.
package plaintext

import (
	"bufio"
	"io"
	"io/fs"
	"math"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/revdb/revdb/circuit/format/internal/fault"
)

const (
	maxBytes   = math.MaxInt32 // so that an offset fits an int32
	sniffBytes = 1024          // the start that tells compression, encoding and binary data
)

var errTooLarge = fault.New("the input is larger than the limit of 2 GiB")

// Read returns the text of an input. The error is a *fault.Error, or a failure of r.
func Read(r io.Reader) (string, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(sniffBytes)
	if err != nil && err != io.EOF {
		return "", err
	}
	open := decompressorFor(string(head))
	if _, err := encodingOf(string(head)); err != nil && open == nil {
		return "", err // before binary data takes any memory
	}
	data, err := readAll(buffered, sizeOf(r))
	if err == nil && open != nil {
		data, err = decompress(data, open)
	}
	if err != nil {
		return "", err
	}
	return decode(data)
}

// sizeOf is the size of a regular file, and 0 for any other reader.
func sizeOf(r io.Reader) int64 {
	if file, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func readAll(r io.Reader, expected int64) (string, error) {
	if expected > maxBytes {
		return "", errTooLarge
	}
	var data strings.Builder
	data.Grow(int(expected))
	n, err := io.Copy(&data, io.LimitReader(r, maxBytes+1))
	if n > maxBytes {
		return "", errTooLarge
	}
	return data.String(), err
}

// Compressed input is unpacked twice. The first pass keeps nothing and only
// measures, so a compression bomb is refused before it takes any memory.

const (
	// Compressed data may grow to freeExpansion bytes, and beyond that to
	// maxExpansion times its size. Real files grow 3 to 30 times.
	freeExpansion = 64 << 20
	maxExpansion  = 100
	maxZstdWindow = 128 << 20 // what the zstd command accepts without a flag

	gzipMagic      = "\x1f\x8b"
	zstdMagic      = "\x28\xb5\x2f\xfd"
	skippableMagic = "\x50\x2a\x4d\x18" // of the zstd frame that pzstd opens with
)

type decompressor func(io.Reader) (io.ReadCloser, error)

// decompressorFor returns nil for plain data.
func decompressorFor(head string) decompressor {
	switch {
	case strings.HasPrefix(head, gzipMagic):
		return func(r io.Reader) (io.ReadCloser, error) { return gzip.NewReader(r) }
	case strings.HasPrefix(head, zstdMagic), strings.HasPrefix(head, skippableMagic):
		return openZstd
	}
	return nil
}

func openZstd(r io.Reader) (io.ReadCloser, error) {
	decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

func decompress(compressed string, open decompressor) (string, error) {
	size, err := unpack(io.Discard, compressed, open)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	text.Grow(int(size))
	_, err = unpack(&text, compressed, open)
	return text.String(), err
}

func unpack(w io.Writer, compressed string, open decompressor) (size int64, err error) {
	const damaged = "the compressed data is damaged or cut short: %v"
	input := strings.NewReader(compressed)
	r, err := open(input)
	if err != nil {
		return 0, fault.New(damaged, err)
	}
	defer r.Close()
	buffer := make([]byte, 64<<10) // the step between checks of the limits
	for {
		n, err := r.Read(buffer)
		size += int64(n)
		consumed := input.Size() - int64(input.Len())
		switch {
		case size > max(freeExpansion, maxExpansion*consumed):
			return 0, fault.New("the data unpacks to more than the limit of %d MiB and %d times its size: "+
				"if that is meant, unpack it first", freeExpansion>>20, maxExpansion)
		case size > maxBytes:
			return 0, errTooLarge
		case err != nil && err != io.EOF:
			return 0, fault.New(damaged, err)
		}
		if _, failure := w.Write(buffer[:n]); failure != nil || err == io.EOF {
			return size, failure
		}
	}
}
