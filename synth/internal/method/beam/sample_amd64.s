//go:build !purego

#include "textflag.h"

// PRICE replaces 32 entries by the prices of their distances from Y4.
#define PRICE(row) \
	VPSUBB  Y4, row, row;  \
	VPABSB  row, row;      \
	VPMINUB Y13, row, row; \
	VPSHUFB row, Y14, row

// func priceQuadsAVX2(entries *byte, weights *[32]byte, quads *quad, count int, prices *[16]byte, sums *int32)
TEXT ·priceQuadsAVX2(SB), NOSPLIT, $0-48
	MOVQ entries+0(FP), SI
	MOVQ weights+8(FP), DX
	MOVQ quads+16(FP), BX
	MOVQ count+24(FP), CX
	MOVQ prices+32(FP), AX
	MOVQ sums+40(FP), DI

	VBROADCASTI128 (AX), Y14
	MOVL           $15, AX
	VMOVD          AX, X13
	VPBROADCASTB   X13, Y13 // the largest size with a price of its own
	MOVL           $128, AX
	VMOVD          AX, X12
	VPBROADCASTB   X12, Y12 // twice the bias
	VMOVDQU        (DX), Y11
	VPCMPEQW       Y10, Y10, Y10
	VPSRLW         $15, Y10, Y10 // a one in each word

quad:
	MOVWQZX 0(BX), R8
	MOVWQZX 2(BX), R9
	MOVWQZX 4(BX), R10
	MOVWQZX 6(BX), R11
	VMOVDQU (SI)(R8*1), Y0
	VMOVDQU (SI)(R9*1), Y1
	VMOVDQU (SI)(R10*1), Y2
	VMOVDQU (SI)(R11*1), Y3

	// The four biases wrap to zero and the sum is even, so a shift halves each byte.
	VPADDB Y0, Y1, Y4
	VPADDB Y2, Y3, Y6
	VPADDB Y12, Y4, Y4
	VPADDB Y6, Y4, Y4
	VPSRLW $1, Y4, Y4

	PRICE(Y0)
	PRICE(Y1)
	PRICE(Y2)
	PRICE(Y3)
	VPADDB  Y0, Y1, Y0
	VPADDB  Y2, Y3, Y2
	VPADDB  Y0, Y2, Y0

	VPMADDUBSW   Y11, Y0, Y0
	VPMADDWD     Y10, Y0, Y5
	VEXTRACTI128 $1, Y5, X6
	VPADDD       X6, X5, X5
	VPSHUFD      $0xee, X5, X6
	VPADDD       X6, X5, X5
	VPSHUFD      $0x55, X5, X6
	VPADDD       X6, X5, X5
	VMOVD        X5, (DI)
	ADDQ         $4, DI
	ADDQ         $8, BX
	DECQ         CX
	JNZ          quad

	VZEROUPPER
	RET
